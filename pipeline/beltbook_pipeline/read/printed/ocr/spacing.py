"""Tell the spaces between a scan's words from the gaps between its cells."""

from itertools import pairwise

import numpy as np

from beltbook_pipeline.read.printed.layout.marks import Token
from beltbook_pipeline.read.printed.layout.phrases import by_baseline

USUAL_SPACE_EM = 0.3
# From a condensed font to a typewriter's.
SPACE_RANGE_EM = (0.2, 0.95)
BEARING_EM, NARROW_BEARING_EM = 0.04, 0.12


def mark_spaces(tokens: list[Token]) -> None:
    """Widen each word from its ink to the room that its type takes, and note which gaps are one space."""
    for token in tokens:
        token.x0 -= _bearing_em(token.text[0]) * token.size
        token.x1 += _bearing_em(token.text[-1]) * token.size
    pairs = [
        (left, right, (right.x0 - left.x1) / max(left.size, right.size))
        for line in by_baseline(tokens)
        for left, right in pairwise(line)
    ]
    in_text = [
        gap_em
        for left, right, gap_em in pairs
        if gap_em < SPACE_RANGE_EM[1] and left.text.isalpha() and len(left.text + right.text) > 5
    ]
    space_em = (
        max(float(np.percentile(in_text, 35)), SPACE_RANGE_EM[0]) if len(in_text) > 2 else USUAL_SPACE_EM
    )
    for _, right, gap_em in pairs:
        right.typed = gap_em < 1.15 * space_em + 0.06
        # Justified text stretches its spaces, and a heading's may be wider than the body's.
        right.spaces = int(right.typed or (gap_em < 2 * space_em and right.text[0].islower()))


def _bearing_em(character: str) -> float:
    return NARROW_BEARING_EM if character == "1" else BEARING_EM
