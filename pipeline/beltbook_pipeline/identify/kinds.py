"""The kind of each table of a file, and its shape: grids, records or groups of machines."""

from collections.abc import Sequence
from typing import cast

from beltbook_pipeline.identify.identity import Identified
from beltbook_pipeline.identify.rating_tables import find_ratings
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.shapes import read_as, words_of
from beltbook_pipeline.identify.vocabulary import DRIVE_SELECTION, KINDS, SUBJECTS, WORDS
from beltbook_pipeline.identify.words import Words, says
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.model.table_spec import Kind
from beltbook_pipeline.recover.figures import STREAM
from beltbook_pipeline.repair.tokens import read_number

# A list of fewer records is more likely a scrap of something else.
_FEWEST_RECORDS = {"belt_widths": 2, "belts": 5}
_FEWEST_TEETH = 12
_FACTOR_KINDS: tuple[Kind, ...] = ("length_factors", "belt_widths")


def identify_kinds(tables: Sequence[Table], sections: Sections) -> list[Identified]:
    """Every table of one file, in order. Those of no known kind have none."""
    found = find_ratings(tables, sections)
    rest = _without(tables, found)
    others = [one for table in rest for one in _identify(table, sections)]
    return sorted(found + others, key=lambda one: one.table.place[:3])


def _without(tables: Sequence[Table], found: Sequence[Identified]) -> list[Table]:
    """The tables that are not mostly part of those found."""
    taken = {id(line) for one in found for line in one.table.lines}
    return [t for t in tables if sum(id(line) in taken for line in t.lines) * 2 <= len(t.lines)]


def _identify(table: Table, sections: Sections) -> list[Identified]:
    words = words_of(table, sections)
    subject = next(
        (
            name
            for name, pattern in SUBJECTS.items()
            if says(pattern, (*words.headings[:4], *words.title[:2]))
        ),
        None,
    )
    # Headings written a cell a line push the title far up.
    phrases = words.own if table.reader == STREAM else (*words.near, *words.title[:6])
    named = [cast(Kind, kind) for kind, known in KINDS.items() if says(known.title, phrases)]
    for kind in named if subject != DRIVE_SELECTION else ():
        found = read_as(kind, table, sections)
        is_long_enough = sum(len(one.records) for one in found) >= _FEWEST_RECORDS.get(kind, 3)
        if (is_long_enough or any(one.groups or one.doubts for one in found)) and _is_plausible(
            found[0], words
        ):
            return found
    if subject is None and table.reader != STREAM and (belts := _untitled_belts(table, sections)):
        return belts
    if says(WORDS["price"], words.near):
        subject = "a price list"
    for kind in (*_FACTOR_KINDS, "arc_factors", "service_factors") if subject is None else ():
        if (
            _holds_factors(table)
            and says(KINDS[kind].title, words.near)
            and says(WORDS["factor"], words.near)
        ):
            return [Identified(table, words, kind, doubts=["the meaning of its columns cannot be read"])]
    return [Identified(table, words, subject=subject)]


def _untitled_belts(table: Table, sections: Sections) -> list[Identified]:
    """A column of belts' names and one of their lengths need no title."""
    found = [] if _holds_factors(table) else read_as("belts", table, sections)
    records = [record for one in found for record in one.records]
    has_lengths = sum(any(role.endswith("length") for role in record.cells) for record in records)
    return found if has_lengths >= _FEWEST_RECORDS["belts"] else []


def _holds_factors(table: Table) -> bool:
    reads = [read_number(cell.text) for cell in table.cells()]
    factors = sum(bool(read.decimals) and 0.2 < (read.value or 0) < 5 for read in reads)
    return factors >= max(4, 0.25 * len(reads))


def _is_plausible(found: Identified, words: Words) -> bool:
    """A title's word and a column of figures are not always the table that they suggest."""
    factors = [read_number(r.cells["factor"].text).value or 0 for r in found.records if "factor" in r.cells]
    if found.kind in ("length_factors", "arc_factors"):
        return 0.6 < sorted(factors)[len(factors) // 2] < 1.4
    if found.kind == "sprockets":
        # A sheave has grooves too, but few.
        teeth = sorted(read_number(record.cells["teeth"].text).value or 0 for record in found.records)
        return teeth[len(teeth) // 2] >= _FEWEST_TEETH
    # Text that lost its columns keeps only scraps of a list of belts, and not whose they are.
    near = words.title[: found.table.width + 2]
    return found.kind != "belts" or found.table.reader != STREAM or says(KINDS["belts"].title, near)
