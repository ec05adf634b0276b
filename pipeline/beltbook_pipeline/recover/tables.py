"""Every table of a file, with the words that stand by it: the reader's, and those in the text between."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice, takewhile

from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.model.table import Table, TableCell, TableRow
from beltbook_pipeline.recover.damaged.whole import with_damaged
from beltbook_pipeline.recover.figures import tokens_of
from beltbook_pipeline.recover.labels_apart import labelled_tables
from beltbook_pipeline.recover.loose_rows import LOOSE, cells_of_row, loose_tables, parted_tables
from beltbook_pipeline.recover.stream import stream_tables

# PDF converters part pages with a rule.
_PAGE_BREAK = re.compile(r"\s*(?:-{3,}|_{3,}|<!--.*page.*-->)\s*", re.IGNORECASE)
# Text written a cell a line has each word of its headings on a line of its own.
_MOST_LINES_BY = 90
_LONGEST_PAGE_LINES = 150


def find_tables(pages: Iterable[Page]) -> list[Table]:
    tables: list[Table] = []
    for page in pages:
        own = list(tables_in(page.lines, page.found))
        if tables and tables[-1].lines[-1].page == page.number - 1:
            tables[-1] = _with_last_row(tables[-1], page, own)
        tables += own
    return tables


def _with_last_row(table: Table, page: Page, own: Sequence[Table]) -> Table:
    """One row that ran over to the top of the next page is too little to be found as a table there."""
    taken = {id(line) for other in own for line in other.lines}
    top = takewhile(lambda line: id(line) not in taken, (line for line in page.lines if line.text.strip()))
    rows = (cells for cells in map(cells_of_row, islice(top, 2)) if len(cells) == table.width > 3)
    return replace(table, rows=(*table.rows, *map(TableRow, rows)))


def tables_in(lines: Sequence[Line], known: Sequence[Table] = ()) -> Iterator[Table]:
    """The tables among some lines of one page. `known` are those whose cells a reader has found."""
    known = list(filter(_keeps_its_cells, known))
    for is_break, run in groupby(lines, key=lambda line: bool(_PAGE_BREAK.fullmatch(line.text))):
        if not is_break and (sheet := [line for line in run if line.text.strip()]):
            own = set(map(id, sheet))
            yield from _captioned(sheet, [t for t in known if not own.isdisjoint(map(id, t.lines))])


def _keeps_its_cells(table: Table) -> bool:
    """OCR reads some of a table's rules as bars, which only look like Markdown's."""
    if not table.lines or not table.is_placed:
        return False
    return (
        table.reader != "markdown" or table.heading_rows > 0 or table.lines[0].text.lstrip().startswith("|")
    )


def _captioned(lines: list[Line], known: list[Table]) -> Iterator[Table]:
    # A reader takes rows parted by tabs for a table, even where their labels stand apart.
    apart = list(
        labelled_tables([x for gap in _gaps(lines, [t for t in known if t.reader != "tabs"]) for x in gap])
    )
    claimed = {id(line) for table in apart for line in table.lines}
    tables = [*apart, *(table for table in known if claimed.isdisjoint(map(id, table.lines)))]
    for recover in (parted_tables, stream_tables, loose_tables):
        tables = [*tables, *(table for gap in _gaps(lines, tables) for table in recover(gap))]
    tables = with_damaged(lines, tables)
    index_of = {id(line): index for index, line in enumerate(lines)}

    def start(table: Table) -> int:
        return min(index_of.get(id(line), len(lines)) for line in table.lines)

    tables = sorted(tables, key=start)
    taken = {id(line) for table in tables for line in table.lines}
    captions = {id(cell.token.line) for table in tables for cell in (*table.title, *table.notes)}
    free = [line for line in lines if id(line) not in taken]
    for table in tables:
        rows = [index for line in table.lines if (index := index_of.get(id(line))) is not None]
        others = taken - set(map(id, table.lines))
        top = max(rows[0] - _MOST_LINES_BY, 0)
        above = _up_to(others, reversed(lines[top : rows[-1]]), taken, captions)[::-1]
        below = _up_to(others, lines[rows[-1] : rows[-1] + _MOST_LINES_BY], taken, captions)
        # Without page breaks, only what leads up to a table can be said to be on its page.
        around = (
            free
            if len(free) <= _LONGEST_PAGE_LINES
            else [x for x in lines[top : rows[0]] if id(x) not in taken]
        )
        yield replace(table, title=table.title or above, notes=table.notes or below, around=tuple(around))


def _up_to(others: set[int], lines: Iterable[Line], *left_out: set[int]) -> tuple[TableCell, ...]:
    """The lines before the first of another table."""
    cells = []
    for line in lines:
        if id(line) in others:
            break
        if not any(id(line) in ids for ids in left_out):
            cells.append(TableCell.at(line))
    return tuple(cells)


def _gaps(lines: Sequence[Line], tables: Sequence[Table]) -> Iterator[list[Line]]:
    """The runs of lines that are in no table."""
    taken = {id(line) for table in tables for line in table.lines}
    return (list(run) for is_taken, run in groupby(lines, key=lambda line: id(line) in taken) if not is_taken)


def loose_text(tables: Sequence[Table]) -> list[Line]:
    """The lines of some tables and of the text by them, for a reading that needs no columns."""
    beside = (cell.token.line for table in tables for cell in (*table.title, *table.notes))
    lines = (*beside, *(line for table in tables for line in table.lines))
    return sorted({id(line): line for line in lines}.values(), key=lambda line: (line.page, line.number))


def cut_out(title: Sequence[Line], lines: Sequence[Line], source: Sequence[Table] = ()) -> Table:
    """Lines of the `loose_text` of `source`, as a table of their own."""
    rows = (TableRow(tuple(map(TableCell, tokens_of(line))), is_placed=False) for line in lines)
    around = next((table.around for table in source if any(x is lines[-1] for x in table.lines)), ())
    above = tuple(map(TableCell.at, title[-_MOST_LINES_BY:]))
    return Table(tuple(row for row in rows if row.cells), LOOSE, title=above, around=around)
