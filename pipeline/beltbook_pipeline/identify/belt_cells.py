"""A belt's name as a list prints it: perhaps a band of several, and perhaps misread."""

import re
from typing import NamedTuple

from beltbook_pipeline.identify.identity import Record
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.model.token import Token

_BAND = re.compile(r"(?:([1-9][0-9]?) ?/ ?)?")
# A raised fraction runs into the number before it: `A 231/2` is 23 and a half.
_FRACTION = re.compile(r"(?<=[A-Z]) ?[0-9]{2,3}([ -]?([13])/([24]))$")
_LETTERS_AS_DIGITS = str.maketrans("lIO\n", "110 ")


class PrintedBelt(NamedTuple):
    section: str
    number: Token
    strands: int
    fraction: float = 0


def is_bare(record: Record) -> bool:
    """Is the belt listed by its number alone, with a section that a heading gave it?"""
    return "sections" in record.facts and record.cells["belt"] is record.cells.get("pitch_length")


def whole_name(text: str) -> str:
    """Return a belt's name without the fraction at the end of its number.

    >>> whole_name("A 231/2"), whole_name("B43-1/4"), whole_name("3/C85")
    ('A 23', 'B43', '3/C85')
    """
    return text[: found.start(1)] if (found := _FRACTION.search(text)) else text


def read_belt(name: Token, sections: Sections) -> PrintedBelt | None:
    """Read a name such as `3/C85`. OCR may have put letters for digits of the number, as in `B1O5`."""
    fraction = _FRACTION.search(name.text)
    name = name.part(0, fraction.start(1)) if fraction else name
    band = _BAND.match(name.text)
    assert band
    text = re.sub(r"(?<=[0-9])[lIO]+|\n", lambda match: match[0].translate(_LETTERS_AS_DIGITS), name.text)
    if not (belt := sections.belt(text[band.end() :].upper())):
        return None
    digits = f"{belt.number:g}"
    start = max(text.rfind(digits), 0)
    share = int(fraction[2]) / int(fraction[3]) if fraction else 0
    return PrintedBelt(belt.section, name.part(start, start + len(digits)), int(band[1] or 1), share)
