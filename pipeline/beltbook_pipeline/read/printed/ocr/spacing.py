"""Tell the spaces between a scan's words from the gaps between its cells."""

import re
from collections.abc import Iterable
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from beltbook_pipeline.read.printed.layout.marks import Token
from beltbook_pipeline.read.printed.layout.phrases import by_baseline
from beltbook_pipeline.read.printed.ocr.segment import Patch, height, width

DIGIT_HEIGHT_EM = 0.72
# An ideograph nearly fills its em, and hangs below the baseline.
IDEOGRAPH = re.compile("[\u4e00-\u9fff]")
IDEOGRAPH_HEIGHT_EM, IDEOGRAPH_DROP_EM = 1.0, 0.12
# In heights of a digit.
TYPEWRITER_PITCH = 0.93
TALLEST_FIGURE = 1.2
FEWEST_STEPS = 6
# In pitches of a digit: a space, and what it may be over, in print and on a typewriter or in a sentence.
SPACE, TYPED_SPACE = 0.5, 1.05
SPACE_SLACK, TEXT_SLACK = 0.2, 0.35
# Words are up to this far apart; on a typewriter, four in five are further apart than this.
WIDEST_WORD_GAP, NARROWEST_TYPED_GAP = 1.5, 0.9


class Metrics(NamedTuple):
    """Of a page's type, in heights of a digit. Fonts give every digit one pitch, and a space half of it."""

    pitch: float = 0.78
    bearing: float = 0.05  # the white that a character brings with it on each side
    narrow_bearing: float = 0.17  # that of a 1 or a point

    def bearing_of(self, character: str) -> float:
        return self.narrow_bearing if character in "1.," else self.bearing


def measure(read: Iterable[tuple[Patch, str]], type_px: float) -> Metrics:
    """From the figures whose every digit is a patch of ink of its own."""
    steps = []
    ones: list[float] = []
    others: list[float] = []
    for patch, text in read:
        digits = text.replace(".", "")
        if (
            digits.isdigit()
            and len(digits) == len(patch.letters)
            and height(patch.box) < TALLEST_FIGURE * type_px
        ):
            for digit, box in zip(digits, patch.letters, strict=True):
                (ones if digit == "1" else others).append(width(box))
            for left, right in pairwise(patch.letters):
                if not any(left.x0 < point.x0 < right.x0 for point in patch.points):
                    steps.append((right.x0 + right.x1 - left.x0 - left.x1) / 2)
    if len(steps) < FEWEST_STEPS or not ones or not others:
        return Metrics()
    pitch = median(steps)
    return Metrics(pitch / type_px, *((pitch - median(widths)) / 2 / type_px for widths in (others, ones)))


def mark_spaces(tokens: list[Token], metrics: Metrics) -> None:
    """Widen each word from its ink to the room that its type takes, and note which gaps are one space."""
    for token in tokens:
        token.x0 -= metrics.bearing_of(token.text[0]) * DIGIT_HEIGHT_EM * token.size
        token.x1 += metrics.bearing_of(token.text[-1]) * DIGIT_HEIGHT_EM * token.size
    pitch_em = metrics.pitch * DIGIT_HEIGHT_EM
    pairs = [
        (left, right, (right.x0 - left.x1) / max(left.size, right.size) / pitch_em)
        for line in by_baseline(tokens)
        for left, right in pairwise(line)
    ]
    in_text = [
        gap
        for left, right, gap in pairs
        if gap < WIDEST_WORD_GAP and left.text.isalpha() and right.text.isalpha()
    ]
    is_typewriter = metrics.pitch > TYPEWRITER_PITCH or (
        len(in_text) > 2 and np.percentile(in_text, 20) > NARROWEST_TYPED_GAP
    )
    space = TYPED_SPACE if is_typewriter else SPACE
    for left, right, gap in pairs:
        is_text = any(len(token.text) > 1 and token.text[-2:].islower() for token in (left, right))
        right.spaces_fit = gap < space + (TEXT_SLACK if is_text or is_typewriter else SPACE_SLACK)
        # Justified text stretches its spaces.
        is_stretched = gap < 2 * space and right.text[0].islower()
        is_after_wide_stop = left.text[-1] in ",:;" and bool(IDEOGRAPH.match(right.text))
        right.spaces = int(right.spaces_fit or is_stretched or is_after_wide_stop)
