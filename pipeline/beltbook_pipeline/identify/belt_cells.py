"""A belt's name as a list prints it: perhaps a band of several, and perhaps misread."""

import re
from typing import NamedTuple

from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.model.token import Token

_BAND = re.compile(r"(?:([1-9][0-9]?) ?/ ?)?")
_LETTERS_AS_DIGITS = str.maketrans("lIO\n", "110 ")


class PrintedBelt(NamedTuple):
    section: str
    number: Token
    strands: int


def read_belt(name: Token, sections: Sections) -> PrintedBelt | None:
    """Read a name such as `3/C85`. OCR may have put letters for digits of the number, as in `B1O5`."""
    band = _BAND.match(name.text)
    assert band
    text = re.sub(r"(?<=[0-9])[lIO]+|\n", lambda match: match[0].translate(_LETTERS_AS_DIGITS), name.text)
    if not (belt := sections.belt(text[band.end() :].upper())):
        return None
    digits = f"{belt.number:g}"
    start = max(text.rfind(digits), 0)
    return PrintedBelt(belt.section, name.part(start, start + len(digits)), int(band[1] or 1))
