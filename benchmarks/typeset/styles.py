"""Other ways that a typesetter might arrange the same table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from benchmarks.typeset.pages import LEFT, UP, Item, Printed

Rows = Sequence[Sequence[str]]


def plain(table: Printed) -> Printed:
    """No merged cells, each heading on one line, and nothing in place of a missing figure."""
    head = [[cell.replace("\n", " ") for cell in row] for row in table.grid[: len(table.head)]]
    body = [[cell if cell.strip(".-") else "" for cell in row] for row in table.grid[len(table.head) :]]
    return replace(table, head=head, body=body)


def line_by_line(table: Printed) -> Printed:
    """Each line of a cell in a row of its own, shorter cells beside the middle of the longest.

    Figures stand beside the first of a list of labels, or nothing would show where the next list begins.
    """

    def spread(rows: Rows) -> Iterator[list[str]]:
        for row in rows:
            cells = [cell.split("\n") for cell in row]
            height = max(map(len, cells))
            is_list = table.has_labels and len(row) > 4
            padded = [
                [""] * (0 if is_list else (height - len(cell)) // 2) + cell + [""] * height for cell in cells
            ]
            yield from ([cell[line] for cell in padded] for line in range(height))

    grid = table.grid
    return replace(
        table, head=list(spread(grid[: len(table.head)])), body=list(spread(grid[len(table.head) :]))
    )


def repeated(table: Printed) -> Printed:
    """A spreadsheet's way: a short merged cell is repeated, and each machine of a group has its factors."""
    rows = table.rows
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            source = (
                row[x - 1] if cell == LEFT else rows[y - 1][x] if cell == UP and y >= len(table.head) else ""
            )
            row[x] = cell if cell not in (LEFT, UP) else source if len(source) < 6 else ""
    body = [
        [label, *row[1:]]
        for row in rows[len(table.head) :]
        for label in (row[0].split("\n") if table.has_labels and len(row) > 4 else [row[0]])
    ]
    return replace(table, head=rows[: len(table.head)], body=body)


def run_on(table: Printed) -> Printed:
    """The heading is not repeated where the table runs onto another page."""
    return replace(table, repeats_head=False)


STYLES: dict[str, Callable[[Printed], Printed]] = {
    "as-printed": lambda table: table,
    "plain": plain,
    "line-by-line": line_by_line,
    "repeated": repeated,
    "run-on": run_on,
}


def restyled(item: Item, style: str) -> Item:
    if isinstance(item, str):
        return item
    return STYLES[style](item) if isinstance(item, Printed) else tuple(map(STYLES[style], item))
