"""Group a scan's patches of ink into the phrases that are read one at a time."""

from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

import cv2
import numpy as np

from beltbook_pipeline.model.line import Box
from beltbook_pipeline.read.printed.layout.marks import UNREADABLE, Rule, enclosing, overlap
from beltbook_pipeline.read.printed.layout.phrases import rule_between
from beltbook_pipeline.read.printed.ocr.pixels import INK, Pixels, blobs

# Lengths in heights of the type.
SHORTEST_LETTER = 0.45
TALLEST_LETTER = 8.0
PHRASE_GAP = 0.74
POINT_REACH = 0.55
# A decimal point may be as wide as a digit or an ideograph, so the gap after one may be wider by this.
AFTER_POINT = 0.6
# In heights of the digits beside a raised point: how far it is from their middle, and from each of them.
RAISED_POINT_LEVEL, RAISED_POINT_GAP = 0.2, 1.0
DUST = 0.09
LEVEL = 0.1
# A taller patch that fills little of its box is a drawing; a solid one between these sizes is a blot.
TALLEST_THIN_LETTER, THIN_FILL = 2, 0.08
SMALLEST_BLOT, WIDEST_BLOT, SOLID_FILL = (1.5, 0.8), 10, 0.97
# Letters chain through a band about their middles. Large type reaches less far for its size; a short patch,
# such as a raised mark or a heavy comma, reaches further up and down.
CHAIN_BAND, TALLEST_BAND = 0.22, 1.3
LARGE_TYPE_REACH = 0.75
SHORT_PATCH, SHORT_REACH = 0.88, 0.15
# How far above or below a phrase a point may lie: beside it, and over it.
POINT_BESIDE, POINT_OVER = 0.15, 0.4
# A dash is this long, and this many times as wide as it is high. The strokes of an equals sign are this near.
DASH_LENGTH, DASH_ASPECT = (0.25, 3), 1.35
EQUALS_OFFSET = (0.2, 0.5)
# A leader's dots: how wide, how level, how far apart, and how far above them a letter breaks the row.
WIDEST_DOT, DOT_LEVEL, DOT_GAP, OVER_DOTS = 0.4, 0.12, 0.85, 0.3
# A fraction's bar: its length, the share of a digit's width that it covers, and the gap to that digit.
BAR_LENGTH, BAR_COVER, BAR_GAP = (0.3, 2), 0.7, 0.35
TALLEST_TERM = 1.5


def height(box: Box) -> float:
    return box.bottom - box.top


def width(box: Box) -> float:
    return box.x1 - box.x0


@dataclass(slots=True, eq=False)
class Patch:
    """A phrase's letters, and the points and dashes among them. `text` is set if its shape tells it."""

    letters: list[Box]
    points: list[Box] = field(default_factory=list)
    text: str | None = None

    @property
    def box(self) -> Box:
        return enclosing(self.letters + self.points)

    @property
    def base(self) -> float:
        """Where most of its letters stand; in a tie, where the first of them does."""
        reach = LEVEL * height(self.letters[0])
        bottoms = [letter.bottom for letter in self.letters[:30]]
        level = max(([b for b in bottoms if abs(b - a) <= reach] for a in bottoms), key=len)
        return median(level)

    @property
    def ends_in_point(self) -> bool:
        last = self.letters[-1]
        return any(point.x0 >= last.x1 and point.top > last.top + height(last) / 2 for point in self.points)

    @property
    def raised_points(self) -> list[Box]:
        """The round dots that stand at mid-height between two of its letters."""
        return [point for point in self.points if _around_raised_point(point, self.letters)]

    def gaps(self) -> list[tuple[float, float]]:
        """The white stretches inside it, left to right."""
        ordered = sorted(self.letters + self.points)
        found, reach = [], ordered[0].x1
        for box in ordered[1:]:
            if box.x0 >= reach:
                found.append((reach, box.x0))
            reach = max(reach, box.x1)
        return found

    def parted(self, cuts: list[float]) -> list["Patch"]:
        parts = []
        for low, high in pairwise([-np.inf, *cuts, np.inf]):
            letters, points = (
                [box for box in boxes if low <= (box.x0 + box.x1) / 2 < high]
                for boxes in (self.letters, self.points)
            )
            if letters or points:
                parts.append(Patch(letters, points) if letters else Patch(points))
        return parts


@dataclass(slots=True)
class Segments:
    patches: list[Patch]
    bars: list[Rule]  # of stacked fractions
    drawings: list[Box]


def segment(gray: Pixels, type_px: float, down: list[Rule]) -> Segments:
    letters, small = [], []
    blots: list[Box] = []
    drawings: list[Box] = []
    for left, top, wide, high, area in blobs(gray < INK).tolist():
        box = Box(left, top, left + wide, top + high)
        if high > TALLEST_LETTER * type_px or (
            high > TALLEST_THIN_LETTER * type_px and area < THIN_FILL * wide * high
        ):
            drawings.append(box)
        elif wide > SMALLEST_BLOT[0] * type_px and high > SMALLEST_BLOT[1] * type_px and _is_solid(gray, box):
            (blots if wide < WIDEST_BLOT * type_px else drawings).append(box)
        elif high >= SHORTEST_LETTER * type_px:
            letters.append(box)
        elif area >= (DUST * type_px) ** 2:
            small.append(box)
    bars, terms = _stacked_fractions(letters, small, type_px)
    in_terms = {digit for term in terms for digit in term.letters}
    letters = [box for box in letters if box not in in_terms]
    small = [box for box in small if box not in bars]
    dotted = _dotted_lines(small, letters, type_px)
    in_lines = {dot for patch in dotted for dot in patch.letters}
    small = [box for box in small if box not in in_lines]
    raised = _raised_points(small, letters, type_px, down)
    patches = _chained([*raised.values(), *(Patch([box]) for box in letters)], gray.shape, type_px, down)
    loose = _attach([box for box in small if box not in raised], patches, type_px)
    patches = _chained(patches, gray.shape, type_px, down)
    patches += terms + [Patch([blot], text=UNREADABLE) for blot in blots]
    rules = [Rule((bar.top + bar.bottom) / 2, bar.x0, bar.x1) for bar in bars]
    return Segments(patches + dotted + _dashes(loose, type_px), rules, drawings)


def _is_solid(gray: Pixels, box: Box) -> bool:
    """Bold letters that ran together still have paper in their bowls; a blot has none."""
    x0, top, x1, bottom = (int(side) for side in box)
    across, down = (x1 - x0) // 6, (bottom - top) // 5
    return bool((gray[top + down : bottom - down, x0 + across : x1 - across] < INK / 2).mean() > SOLID_FILL)


def _chained(patches: list[Patch], shape: tuple[int, ...], type_px: float, down: list[Rule]) -> list[Patch]:
    """Join patches that are side by side and close, unless a rule runs between them."""
    canvas = np.zeros(shape, np.uint8)
    centers = []
    for patch in patches:
        box, tallest = patch.box, max(patch.letters, key=height)
        reach = PHRASE_GAP / 2 * max(type_px, LARGE_TYPE_REACH * height(tallest))
        y, half = (
            (tallest.top + tallest.bottom) / 2,
            CHAIN_BAND * min(height(tallest), TALLEST_BAND * type_px),
        )
        if height(tallest) < SHORT_PATCH * type_px:
            half = height(tallest) / 2 + SHORT_REACH * type_px
        x0, x1 = box.x0 - reach, box.x1 + reach + (AFTER_POINT * type_px if patch.ends_in_point else 0)
        canvas[max(0, int(y - half)) : int(y + half) + 1, max(0, round(x0)) : round(x1)] = 1
        centers.append((int(y), int((tallest.x0 + tallest.x1) / 2)))
    for rule in down:
        canvas[int(rule.start) : int(rule.end), int(rule.at)] = 0
    labels = cv2.connectedComponents(canvas, connectivity=4)[1]
    joined: dict[int, Patch] = {}
    for number, (patch, center) in enumerate(zip(patches, centers, strict=True)):
        whole = joined.setdefault(int(labels[center]) or -1 - number, Patch([]))
        whole.letters = sorted({*whole.letters, *patch.letters})
        whole.points += patch.points
    return list(joined.values())


def _raised_points(
    small: list[Box], letters: list[Box], type_px: float, down: list[Rule]
) -> dict[Box, Patch]:
    """Tie each dot at mid-height to the letters on its two sides, which may be too far apart to chain."""
    x0, top, x1, bottom = np.array(letters).reshape(-1, 4).T
    reach, rules, found = RAISED_POINT_GAP * type_px, sorted(down), {}
    for dot in small:
        near = np.flatnonzero(
            (top < dot.top) & (bottom > dot.bottom) & (x1 > dot.x0 - reach) & (x0 < dot.x1 + reach)
        )
        sides = _around_raised_point(dot, [letters[number] for number in near])
        if sides and not rule_between(rules, sides[0].x1, sides[1].x0, dot.top):
            found[dot] = Patch(sides, [dot])
    return found


def _around_raised_point(dot: Box, letters: list[Box]) -> list[Box]:
    """Return the letters before and after a round dot that is level with their middles, or none."""
    before, after = [box for box in letters if box.x1 <= dot.x0], [box for box in letters if box.x0 >= dot.x1]
    if (
        not before
        or not after
        or len(before + after) < len(letters)
        or width(dot) > DASH_ASPECT * height(dot)
    ):
        return []
    sides = [max(before), min(after)]
    is_level = all(
        abs(dot.top + dot.bottom - box.top - box.bottom) / 2 < RAISED_POINT_LEVEL * height(box)
        for box in sides
    )
    return sides if is_level else []


def _attach(small: list[Box], patches: list[Patch], type_px: float) -> list[Box]:
    """Give each point, comma or hyphen to the phrase that it stands in. Returns those that stand alone."""
    if not patches:
        return small
    x0, top, x1, bottom = np.array([patch.box for patch in patches]).T
    loose = []
    for box in small:
        y = (box.top + box.bottom) / 2
        apart = np.maximum(np.maximum(x0 - box.x1, box.x0 - x1), 0)
        outside = np.maximum(np.maximum(top - y, y - bottom), 0)
        distance = np.where(
            outside < np.where(apart > 0, POINT_BESIDE, POINT_OVER) * type_px, apart + 2 * outside, np.inf
        )
        nearest = int(distance.argmin())
        if distance[nearest] <= POINT_REACH * type_px:
            patches[nearest].points.append(box)
        else:
            loose.append(box)
    return loose


def _dashes(loose: list[Box], type_px: float) -> list[Patch]:
    """Strokes that stand alone: a dash, or two that make an equals sign."""
    patches: list[Patch] = []
    for box in sorted(loose):
        if (
            not max(DASH_LENGTH[0] * type_px, DASH_ASPECT * height(box))
            < width(box)
            < DASH_LENGTH[1] * type_px
        ):
            continue
        near = (p for p in patches[-60:] if abs(p.box.x0 - box.x0) < EQUALS_OFFSET[0] * type_px)
        if twin := next((p for p in near if abs(p.box.top - box.top) < EQUALS_OFFSET[1] * type_px), None):
            twin.letters.append(box)
            twin.text = "="
        else:
            patches.append(Patch([box], text="—" if width(box) > type_px else "-"))
    return patches


def _dotted_lines(small: list[Box], letters: list[Box], type_px: float) -> list[Patch]:
    """Three or more dots in a row, with no letter between: a leader, or the sign for a blank."""
    if not letters:
        return []
    x0, top, x1, bottom = np.array(letters).T
    rows: list[list[Box]] = []
    for dot in sorted(
        box for box in small if width(box) < min(WIDEST_DOT * type_px, DASH_ASPECT * height(box))
    ):
        for row in reversed(rows[-150:]):
            last = row[-1]
            if (
                abs(last.bottom - dot.bottom) < DOT_LEVEL * type_px
                and dot.x0 - last.x1 < DOT_GAP * type_px
                and not (
                    (x1 > last.x1)
                    & (x0 < dot.x0)
                    & (top < dot.top)
                    & (bottom > dot.top - OVER_DOTS * type_px)
                ).any()
            ):
                row.append(dot)
                break
        else:
            rows.append([dot])
    return [Patch(row, text="." * len(row)) for row in rows if len(row) > 2]


def _stacked_fractions(letters: list[Box], small: list[Box], type_px: float) -> tuple[list[Box], list[Patch]]:
    """Dashes with a digit hard above and below: the bars, and those digits."""
    bars, terms = [], []
    for bar in small:
        if not max(BAR_LENGTH[0] * type_px, 2 * height(bar)) < width(bar) < BAR_LENGTH[1] * type_px:
            continue
        near = [
            box
            for box in letters
            if abs(box.top - bar.top) < TALLEST_TERM * type_px
            and overlap(box.x0, box.x1, bar.x0, bar.x1) > BAR_COVER * width(box)
        ]
        above = [box for box in near if 0 <= bar.top - box.bottom < BAR_GAP * type_px]
        below = [box for box in near if 0 <= box.top - bar.bottom < BAR_GAP * type_px]
        if above and below:
            bars.append(bar)
            terms += [Patch(sorted(above)), Patch(sorted(below))]
    return bars, terms
