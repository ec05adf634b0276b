"""Lists of sizes that take their section from a heading: over their column, or somewhere on their page."""

from collections.abc import Sequence
from itertools import pairwise

from beltbook.standards.sections import TradeSection, trade_section
from beltbook.standards.signs import is_bushing
from beltbook_pipeline.identify.identity import Record
from beltbook_pipeline.identify.list_columns import column_views, figure_of
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.vocabulary import KINDS, ROLES
from beltbook_pipeline.identify.words import Words, says, sole
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.recover.stock_lists import STOCK_LIST

_FEWEST_SIZES = 5
_BUSHED_SHARE = 0.6
# A list may go a little beyond the lengths that the trade is known to make.
_RANGE_MARGIN = 1.25


def by_headed_columns(table: Table, sections: Sections, *roles: str) -> list[Record]:
    """Read a table that has a rising column of sizes under each section's name. A size takes all `roles`."""
    for columns in column_views(table, sections, KINDS["belts"]):
        records = []
        for column in (c for c in columns if c.sections and c.is_numeric and len(c.filled) >= _FEWEST_SIZES):
            sizes = [figure_of(token) or 0 for token in column.filled]
            if column.has_shape("length") and sizes == sorted(set(sizes)):
                units = dict.fromkeys(roles, column.unit) if column.unit else {}
                facts = {"sections": ",".join(column.sections)}
                records += [Record(dict.fromkeys(roles, token), {**units}, facts) for token in column.filled]
        if records:
            return records
    return []


def bare_belts(table: Table, words: Words, sections: Sections) -> list[Record]:
    """Read belts that are listed by their datum length in mm alone, which is also their number."""
    phrases = (*words.own, *words.page)
    if not says(ROLES["pitch_length"].words, phrases):
        return []
    if table.reader == STOCK_LIST:
        records = _runs_by_section(table, words, sections)
    else:
        is_titled = says(ROLES["pitch_length"].words, words.near) and says(KINDS["belts"].title, words.near)
        records = by_headed_columns(table, sections, "belt", "pitch_length") if is_titled else []
    return records if all(map(is_made, records)) else []


def is_made(record: Record) -> bool:
    """Is a bare length one that its section, which is numbered in mm, may be made in?"""
    known = trade_section(record.facts["sections"].split(",")[0])
    if not (known and known.is_metric) or known.tooth_pitch_in:
        return False
    low, high = known.facts.get("numbers", (0, float("inf")))
    return bool(low / _RANGE_MARGIN <= (figure_of(record.cells["belt"]) or 0) <= high * _RANGE_MARGIN)


def _runs_by_section(table: Table, words: Words, sections: Sections) -> list[Record]:
    """Give each run of lengths one of the sections in the title: the larger section has the longer belts.

    A converter may write the runs in any order. Of two lengths in a row, the shorter is the inside length.
    """
    phrases = (*words.own, *words.page)
    is_inside = says(ROLES["inside_length"].words, phrases) > says(ROLES["outside_length"].words, phrases)
    rows = [[cell.token for cell in row.cells] for row in table.rows]
    if table.width > 1 + is_inside or not all(t.text.rstrip("*∗†‡").isdigit() for row in rows for t in row):
        return []
    rows = [sorted(row, key=lambda token: -(figure_of(token) or 0)) for row in rows]
    lengths = [figure_of(row[0]) or 0 for row in rows]
    starts = [index for index, length in enumerate(lengths) if not index or length <= lengths[index - 1]]
    runs = sorted((lengths[a], lengths[b - 1], a, b) for a, b in pairwise([*starts, len(rows)]))
    named = dict.fromkeys(name for text in words.title for name in sections.named_in(text))
    known = sorted((own for own in map(trade_section, named) if own and own.is_metric), key=_size)
    if len(known) != len(runs) or any(a[0] == b[0] or a[1] > b[1] for a, b in pairwise(runs)):
        return []
    roles = ("belt", "pitch_length", "inside_length")
    return [
        Record(dict(zip(roles, (row[0], *row), strict=False)), facts={"sections": section.name})
        for section, (_, _, start, end) in zip(known, runs, strict=True)
        for row in rows[start:end]
    ]


def _size(section: TradeSection) -> tuple[float, Sequence[float]]:
    return section.size_in("first_pulley") or 0, section.facts.get("numbers", ())


def bushed_sheaves(table: Table, words: Words, sections: Sections) -> list[Record]:
    """Read a recovered list whose rows have a diameter, a rising number of grooves, and later a bushing."""
    rows = [[cell.token for cell in row.cells] for row in table.rows]
    named = sole(sections.named_in, words.title) if table.reader == STOCK_LIST else None
    for index in range(2, table.width) if named and rows[0][1].text[0].isdigit() else ():
        if sum(is_bushing(row[index].text) for row in rows) > _BUSHED_SHARE * len(rows):
            facts = {"sections": ",".join(named or ())}
            return [Record({"datum": r[0], "grooves": r[1], "bushing": r[index]}, facts=facts) for r in rows]
    return []
