"""Hold a reading against its ink, for the few shapes that are surer to measure than to recognize."""

import re
from bisect import bisect

import cv2
import numpy as np

from beltbook_pipeline.model.line import Box
from beltbook_pipeline.read.printed.ocr.pixels import INK, Pixels
from beltbook_pipeline.read.printed.ocr.segment import Patch, height, width

# A character, and its x on the page.
Placed = list[tuple[str, float]]

# How far a slash runs to the right for each unit that it rises, and its edge when it touches a digit.
SLASH_LEAN, JOINED_LEAN = 0.24, 0.144
# In heights of a digit.
PLACE_SLACK = 0.5
JOINED_WIDTH = (0.9, 1.35)
POINT_SIZE, POINT_LEVEL, COMMA_DROP = (0.11, 0.36), 0.12, 0.06
BAR_HEIGHT, BAR_ASPECT = 1.2, 0.2
SMALLEST_DIAMOND = 0.45
# A diamond's width to its height, and that of the broad kind. It is nearly all inked within the first reach
# from its center, and hardly at all beyond the second.
DIAMOND_ASPECT, BROAD_DIAMOND = (0.55, 1.2), 0.87
DIAMOND_REACH, DIAMOND_FILL = (0.8, 1.3), (0.97, 0.12)

_TWO_NUMBERS = re.compile(r"([(<>≤≥]?\d+)([ •.]+)(\d+[)*]?)")
_L_IN_A_WORD = re.compile(r"(?<=[A-Za-z][a-z'’])[I1](?![A-Z\d])")


def proofread(placed: Placed, patch: Patch, gray: Pixels) -> Placed:
    text = _L_IN_A_WORD.sub("l", "".join(char for char, _ in placed))
    placed = [(char, x) for char, (_, x) in zip(text, placed, strict=True)]
    inked = [number for number, char in enumerate(text) if char not in " .,-•"]
    pairs = list(zip(inked, patch.letters, strict=False))
    # Letters that ran together and one that broke apart can leave the count right by chance.
    is_matched = all(
        abs(placed[n][1] - (box.x0 + box.x1) / 2) < PLACE_SLACK * height(box) for n, box in pairs
    )
    if is_matched and len(inked) == len(patch.letters):
        for number, box in pairs:
            # A fraction's slash is often read as a 1, which leans less even in italics.
            is_slash = text[number] == "1" and number in inked[1:-1] and _lean(_ink(gray, box)) > SLASH_LEAN
            placed[number] = "/" if is_slash else text[number], (box.x0 + box.x1) / 2
    else:
        placed = [
            ("/" if _is_joined_slash(placed, n, patch, gray) else c, x) for n, (c, x) in enumerate(placed)
        ]
    return _with_points(placed, patch)


def _is_joined_slash(placed: Placed, number: int, patch: Patch, gray: Pixels) -> bool:
    """A slash that touches a digit: their patch's edge on its side leans, where a 1's is upright."""
    char, x = placed[number]
    box = next((box for box in patch.letters if box.x0 <= x < box.x1), None)
    if (
        char != "1"
        or not 0 < number < len(placed) - 1
        or box is None
        or not JOINED_WIDTH[0] < width(box) / height(box) < JOINED_WIDTH[1]
    ):
        return False
    ink, side = _ink(gray, box), 0 if x < (box.x0 + box.x1) / 2 else -1
    high, low = (np.flatnonzero(ink[int(share * len(ink))])[side] for share in (0.2, 0.8))
    return bool(high - low > JOINED_LEAN * len(ink))


def _with_points(placed: Placed, patch: Patch) -> Placed:
    """The recognizer drops decimal points, above all a leading one, and takes some for commas."""
    digit_px = height(patch.letters[0])
    for point in patch.points:
        x = (point.x0 + point.x1) / 2
        is_point = all(
            POINT_SIZE[0] < side / digit_px < POINT_SIZE[1] for side in (width(point), height(point))
        )
        is_free = not any(letter.x0 < x < letter.x1 for letter in patch.letters)
        if not is_point or not is_free or abs(point.bottom - patch.base) > POINT_LEVEL * digit_px:
            continue
        at = bisect([place for _, place in placed], x)
        text = "".join(char for char, _ in placed)
        for near in (at - 1, at):
            sign = text[near : near + 1]
            is_on_line = point.bottom - patch.base < COMMA_DROP * digit_px  # a comma would hang below it
            if sign == "." or (sign == "," and is_on_line):
                placed[near] = ".", x
        before, after = re.split("[ •]", text[:at])[-1], re.split("[ •]", text[at:])[0]
        if re.fullmatch(r"\d*", before) and re.match(r"\d+(?![\d.,])", after):
            placed.insert(at, (".", x))
    return placed


def one_figure(text: str, patch: Patch) -> str | None:
    """Return the figure that is all of a patch, however wide its point, and though it be at mid-height."""
    found = _TWO_NUMBERS.fullmatch(text)
    if not found:
        return None
    whole, between, decimals = found.groups()
    # A point that stands nearer to the second number is that one's own, as in `870 .24`.
    gaps = [x1 - x0 for x0, x1 in patch.gaps() if any(x1 == p.x0 or x0 == p.x1 for p in patch.points)]
    ends_first = between.startswith(".") and len(patch.points) == 1 and gaps == sorted(gaps)
    return f"{whole}.{decimals}" if ends_first or len(patch.raised_points) == 1 else None


def is_upright_bar(box: Box, type_px: float) -> bool:
    """A typed bar or a scrap of a rule, which the recognizer would read as a 1."""
    return height(box) > BAR_HEIGHT * type_px and width(box) < BAR_ASPECT * height(box)


def diamond(gray: Pixels, box: Box, type_px: float) -> str | None:
    """The footnote mark that a patch of ink is, if it is a solid diamond."""
    if (
        min(width(box), height(box)) < SMALLEST_DIAMOND * type_px
        or not DIAMOND_ASPECT[0] < width(box) / height(box) < DIAMOND_ASPECT[1]
    ):
        return None
    ink = _ink(gray, box).astype(bool)
    y, x = (np.abs(np.linspace(-1, 1, side)) for side in ink.shape)
    reach = y[:, np.newaxis] + x
    if (
        ink[reach < DIAMOND_REACH[0]].mean() < DIAMOND_FILL[0]
        or ink[reach > DIAMOND_REACH[1]].mean() > DIAMOND_FILL[1]
    ):
        return None
    return "◆" if width(box) > BROAD_DIAMOND * height(box) else "♦"


def _ink(gray: Pixels, box: Box) -> Pixels:
    x0, top, x1, bottom = (int(side) for side in box)
    return np.less(gray[top:bottom, x0:x1], INK).view(np.uint8)


def _lean(ink: Pixels) -> float:
    """How far a stroke runs to the right for each unit that it rises."""
    moments = cv2.moments(ink)
    return -moments["mu11"] / max(moments["mu02"], 1)
