"""Find a level scan's rules, and take them out so that they are not read as letters."""

from typing import Literal

import cv2
import numpy as np
from camelot.image_processing import find_lines

from beltbook_pipeline.read.printed.layout.marks import Rule
from beltbook_pipeline.read.printed.ocr.clean import INK, Pixels, blobs

# A hairline is paler than type.
FAINT_INK = 205
# Lengths in heights of the type.
SHORTEST_RULE = 1.5
SURE_RULE = 4.0
THICKEST_RULE = 0.6
THICKEST_HAIRLINE = 0.3


def lift_rules(gray: Pixels, type_px: float) -> tuple[Pixels, list[Rule], list[Rule]]:
    """The picture without its rules, and the horizontal and vertical ones."""
    across, down = _candidates(gray, type_px, "horizontal"), _candidates(gray, type_px, "vertical")
    # A short stroke may be a dagger or part of a large letter, unless it joins two long rules.
    sure = [[rule for rule, _ in found if _is_long(rule, type_px)] for found in (across, down)]
    across, down = (
        [(rule, width) for rule, width in found if _is_long(rule, type_px) or _joins(rule, other, type_px)]
        for found, other in ((across, sure[1]), (down, sure[0]))
    )
    bare = gray.copy()
    for view, found in ((bare, across), (bare.T, down)):
        for rule, (low, high) in found:
            view[low:high, max(0, int(rule.start) - 2) : int(rule.end) + 2] = 255
    return bare, [rule for rule, _ in across], [rule for rule, _ in down]


def _is_long(rule: Rule, type_px: float) -> bool:
    return rule.end - rule.start >= SURE_RULE * type_px


def _joins(rule: Rule, crossing: list[Rule], type_px: float) -> bool:
    reach = 0.3 * type_px
    met = [other.at for other in crossing if other.start - reach < rule.at < other.end + reach]
    return all(any(abs(at - end) < reach for at in met) for end in (rule.start, rule.end))


def _candidates(
    gray: Pixels, type_px: float, direction: Literal["horizontal", "vertical"]
) -> list[tuple[Rule, tuple[int, int]]]:
    """Thin straight runs of ink with paper beside them, and the rows or columns of pixels that each takes."""
    is_level = direction == "horizontal"
    smooth = cv2.blur(gray, (5, 1) if is_level else (1, 5))
    extent = gray.shape[1] if is_level else gray.shape[0]
    line_scale = max(1, int(extent / (SHORTEST_RULE * type_px)))
    ink = (smooth < FAINT_INK).view(np.uint8)
    mask, _ = find_lines(ink, direction=direction, line_scale=line_scale)  # type: ignore[no-untyped-call]
    view, mask = (gray, mask) if is_level else (gray.T, np.ascontiguousarray(mask.T))
    found = []
    for left, top, length, height, _ in blobs(mask):
        # Letters that touch a rule thicken its patch, so take only the rows that it fills.
        filled = np.flatnonzero(mask[top : top + height, left : left + length].mean(axis=1) > 0.35) + top
        for rows in np.split(filled, np.flatnonzero(np.diff(filled) > 1) + 1) if len(filled) else ():
            low, high = max(int(rows[0]) - 1, 0), int(rows[-1]) + 2
            flanks = view[[max(low - 1, 0), min(high, len(view) - 1)], left : left + length] < INK
            most_ink = 0.45 if length > 4 * SURE_RULE * type_px else 0.25
            # A bold word blurs into a band too, but not into a solid one.
            is_solid = (view[rows, left : left + length] < INK).mean(axis=1).max() > 0.97
            thickest = THICKEST_RULE if is_solid else THICKEST_HAIRLINE
            if len(rows) <= thickest * type_px and flanks.mean(axis=1).max() < most_ink:
                found.append((Rule(float(rows.mean()), float(left), float(left + length)), (low, high)))
    return found
