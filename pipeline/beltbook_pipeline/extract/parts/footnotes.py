"""What a footnote says of the parts that bear its mark."""

import re
from collections.abc import Iterable

from beltbook.standards.sections import named_sections
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.identify.identity import Record
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.vocabulary import WORDS
from beltbook_pipeline.identify.words import lengths_in

_NOTE = re.compile(r"([*∗†‡#§]+|\S(?=\s))\s*(.+)", re.DOTALL)
_ONLY = re.compile(r"\bonly\b", re.IGNORECASE)
_FIGURE = r"(?:[0-9]+[ -])?[0-9]+/[0-9]+|[0-9]*\.?[0-9]+"
_UNIT = r" ?(?:mm|inch(?:es)?|in\b\.?|[\"”″])"
_LISTED_WIDTHS = re.compile(
    rf"((?:(?:{_FIGURE})(?:{_UNIT})?(?:,? (?:and|or|&) |, ?))*(?:{_FIGURE}))({_UNIT})", re.IGNORECASE
)


def take_footnotes(region: Region, records: Iterable[Record]) -> list[tuple[Record, list[str]]]:
    """Return each record without the marks that its table's footnotes explain, and those footnotes."""
    lines = (cell.text for one in region.found for cell in one.table.notes)
    notes = {found[1]: found[2] for found in map(_NOTE.fullmatch, lines) if found and not found[1].isdigit()}
    taken = []
    for record in records:
        cells, own = dict(record.cells), []
        for role, token in record.cells.items():
            for mark, note in notes.items():
                bare = token.text.removesuffix(mark).rstrip()
                # A letter is a mark only after a plain figure, since it may end a part's number.
                is_mark = bare.replace(".", "").isdigit() if mark.isalpha() else bare[-1:].isalnum()
                if token.text.endswith(mark) and is_mark and (role != "part_number" or not mark.isalpha()):
                    cells[role] = token.part(0, len(bare))
                    own.append(note)
        taken.append((Record(cells, record.units, record.facts, record.is_placed), own))
    return taken


def says_non_stock(notes: Iterable[str]) -> bool:
    return any(map(WORDS["non_stock"].search, notes))


def only_widths_in(notes: Iterable[str]) -> list[float]:
    """Return the only widths that a belt is made in, if a footnote lists them.

    >>> only_widths_in(['Available in 1/2, 3/4 and 1" widths only']), only_widths_in(["Only 25.4 mm wide"])
    ([0.5, 0.75, 1.0], [1.0])
    >>> only_widths_in(["Not made 25.4 mm wide"])
    []
    """
    for note in notes:
        if _ONLY.search(note) and WORDS["width"].search(note) and (found := _LISTED_WIDTHS.search(note)):
            return [x for figure in re.findall(_FIGURE, found[1]) for x in lengths_in(figure + found[2])]
    return []


def only_section(notes: Iterable[str], sections: Sections) -> str | None:
    """Return the only section that a sheave may be used for. A footnote may name it by its top width.

    >>> only_section(["for Section 13 only"], Sections()), only_section(["Section XPZ only"], Sections())
    ('A', 'XPZ')
    """
    by_width = {str(s.facts.get("top_width_mm")): s.profile for s in named_sections().values()}
    for note in filter(_ONLY.search, notes):
        cued = re.findall(rf"(?i:{WORDS['section_before'].pattern}) ([0-9]+)\b", note)
        if len(named := sections.named_in(note) or [by_width[n] for n in cued if n in by_width]) == 1:
            return named[0]
    return None
