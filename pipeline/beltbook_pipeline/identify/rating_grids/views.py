"""A table's grids, the best way round."""

from collections.abc import Sequence
from itertools import dropwhile, groupby, pairwise, permutations, takewhile

import numpy as np

from beltbook_pipeline.identify.headings import Rows
from beltbook_pipeline.identify.rating_grids.grid import RatingGrid
from beltbook_pipeline.identify.rating_grids.headings import first_size, value_of
from beltbook_pipeline.identify.rating_grids.loose_ratings import headings_apart, loose_grids
from beltbook_pipeline.identify.rating_grids.reading import pivoted, rating_grids, speeds_across
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.model.config import CONFIG_NAME
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.table import Table, TableCell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import is_blank, is_figure
from beltbook_pipeline.recover.loose_rows import LOOSE
from beltbook_pipeline.repair import laws
from beltbook_pipeline.repair.fit import fit_robustly
from beltbook_pipeline.repair.tokens import read_number, read_rpm

_FEWEST_RATINGS = 8
_SLOWEST_TOP_RPM = 300
_LARGEST_MM = 2000
# The law is only asked whether this is a rating table at all, so its pitch offset is not fitted.
_ROUGH_SHARE = 0.015
_FITTING_SHARE = 0.6


def heading_count(table: Table, grid: RatingGrid) -> int:
    """The rows above the first that holds a rating."""
    figure = grid.rows[0][1]
    holds = (
        any(c.token.line is figure.line and c.token.end > figure.start for c in row.cells)
        for row in table.rows
    )
    return next((index for index, is_body in enumerate(holds) if is_body), 0)


def _padded(table: Table) -> Rows:
    """Its rows at one width. Rows that lost their blanks are taken to have had them at the right."""
    return [
        [*row, *[TableCell.at(row[-1].token.line, 0, 0)] * (table.width - len(row))] for row in table.spread()
    ]


def _grids(table: Table, sections: Sections) -> list[RatingGrid]:
    if len(table.rows) < 3 or table.width < 3:
        return []
    is_placed = table.reader != LOOSE and table.is_placed
    rows = _padded(table)
    down = rating_grids(table, rows, sections) if is_placed else []
    if not down and any(
        len({cell.token.line.number for cell in row.cells if cell.text}) > 1 for row in table.rows
    ):
        down = _gathered(table)
    across = speeds_across(table, rows, sections) if is_placed else []
    if not across and not (is_placed and down):
        across = speeds_across(table, _under_speeds(table, sections), sections)
    if down and across:
        return _likelier(down, across)
    if across and not down and not _is_likelier_turned(across[0]):
        across = []
    return down or across or _listed(table, sections)


def _gathered(table: Table) -> list[RatingGrid]:
    """Rows that were gathered from many lines, whose headings may stand anywhere above them."""
    rows = [[cell.token for cell in row.cells if cell.text] for row in table.rows]
    body = [row for row in rows[table.heading_rows :] if read_rpm(row[0].text) and len(row) > 1]
    above = [row for row in rows if row not in body]
    grid = headings_apart([cell.token.line for cell in table.title], above, body) if len(body) > 2 else None
    return [grid] if grid else []


def _under_speeds(table: Table, sections: Sections) -> Rows:
    """Rows that lost their blanks, placed as if speeds headed them: labels at the left, blanks at the right.

    A row's labels are a section, its sizes and a speed ratio. It may leave out any that it shares.
    """
    rows = ([cell for cell in row.cells if cell.text] for row in table.rows)
    heading, *body = [*dropwhile(lambda row: len(_last_speeds(row)) < 3, rows)] or [[]]
    blank, speeds = TableCell.at(table.lines[0], 0, 0), _last_speeds(heading)
    body = [row for row in body if len(row) > 1 and (first_size(row[0]) or sections.only_names(row[0].text))]
    names = [row[0] if sections.only_names(row[0].text) else blank for row in body]
    body = [row[name is not blank :] for row, name in zip(body, names, strict=True)]
    labels = max(map(len, body), default=0) - len(speeds)
    if not (0 < labels <= 3 and speeds):
        return []
    last_labels = (row[labels - 1] for row in body if len(row) == labels + len(speeds))
    has_ratios = labels > 1 and all(map(_is_ratio, last_labels))
    corner = [*heading[: -len(speeds)], blank][0]
    placed = [[blank, corner, *[blank] * (labels - 1), *speeds]]
    for name, row in zip(names, body, strict=True):
        is_ratio_first = has_ratios and 0 < len(row) < labels + len(speeds) and _is_ratio(row[0])
        placed.append([name, *[blank] * (labels - 1) * is_ratio_first, *row, *[blank] * table.width])
    return [row[: len(placed[0])] for row in placed]


def _last_speeds(row: Sequence[TableCell]) -> list[TableCell]:
    return list(takewhile(lambda cell: read_rpm(cell.text), reversed(row)))[::-1]


def _is_ratio(cell: TableCell) -> bool:
    return 1 <= value_of(first_size(cell)) < 6


def _span(values: Sequence[float | None]) -> float:
    known = sorted(filter(None, values))
    return known[-1] / known[0] if known else 1.0


def _speed_excess(grid: RatingGrid) -> float:
    """Speeds range more widely than sizes do."""
    return _span([read_rpm(row[0].text) for row in grid.rows]) / _span(
        [read_number(t.text).value for t in grid.sizes]
    )


def _is_likelier_turned(grid: RatingGrid) -> bool:
    excess = _speed_excess(grid)
    return (
        bool(grid.sizes)
        and max(map(value_of, grid.sizes)) <= _LARGEST_MM
        and (excess > 2 or (excess > 0.5 and law_share(grid) > _FITTING_SHARE))
    )


def _likelier(down: list[RatingGrid], across: list[RatingGrid]) -> list[RatingGrid]:
    if not down[0].sizes or _speed_excess(down[0]) > 2:
        return down
    return max(down, across, key=lambda grids: _likelihood(grids[0]))


def _likelihood(grid: RatingGrid) -> tuple[bool, float, float]:
    """Axes of a possible size come first. The law fits a small table either way round."""
    fastest = max(read_rpm(row[0].text) or 0 for row in grid.rows)
    is_possible = fastest >= _SLOWEST_TOP_RPM and max(map(value_of, grid.sizes), default=0) <= _LARGEST_MM
    return is_possible, round(law_share(grid), 1), _speed_excess(grid)


def _listed(table: Table, sections: Sections) -> list[RatingGrid]:
    """A row for each rating. Without known headings, the two columns that repeat are its axes."""
    if table.width > 8 or len(table.rows) < 12:
        return []
    if table.width != 3:
        return []
    rows = [
        [cell.token for cell in row.cells] for row in table.rows if all(is_figure(c.text) for c in row.cells)
    ]
    triples = ([(r[a], r[b], r[c]) for r in rows if len(r) == 3] for a, b, c in permutations(range(3)))
    grids = [grid for some in triples if all(read_rpm(t[0].text) for t in some) for grid in pivoted(some)]
    return sorted(grids, key=_likelihood)[-1:]


def _points(grid: RatingGrid) -> list[tuple[float, float, Token]]:
    """Size, speed and figure, for the first of the columns under each size."""
    repeats = side_by_side_count(grid)
    sizes = list(map(value_of, grid.sizes))
    return [
        (size, rpm, token)
        for number, row in enumerate(grid.rows)
        if (rpm := read_rpm(row[0].text))
        for index, (size, token) in enumerate(
            zip(sizes, grid.placed.get(number, row[1:])[::repeats], strict=False)
        )
        if token and size and not is_blank(token.text) and grid.ratios[index : index + 1] in ([], [1])
    ]


def side_by_side_count(grid: RatingGrid) -> int:
    """The belts rated under each size, such as C and CX. Where no heading says, the rows' widths do."""
    if grid.side_by_side:
        return len(grid.side_by_side)
    widths = sorted(len(row) - 1 - len(grid.bands) for row in grid.rows)
    usual, sizes = widths[len(widths) * 5 // 6], len(grid.sizes)
    count = int(usual / sizes + 0.2) if sizes and not grid.placed else 1
    if count < 2:
        return 1
    # Add-ons are far smaller than the ratings before them. Digits are compared, as points may be lost.
    last = count * sizes - 2
    ends = [
        [int(read_number(row[i].text).digits[:9] or 0) for i in (1, last)]
        for row in grid.rows
        if len(row) > last
    ]
    return count if sum(later > first for first, later in ends) * 2 > len(ends) else 1


def _rises_with_size(grid: RatingGrid) -> bool:
    rows = groupby(_points(grid), key=lambda point: point[1])
    pairs = [pair for _, row in rows for pair in pairwise(row)]
    values = [(b[0] - a[0]) * (value_of(b[2]) - value_of(a[2])) for a, b in pairs]
    return sum(value > 0 for value in values) > 2 * sum(value < 0 for value in values)


def law_share(grid: RatingGrid) -> float:
    """The share of a grid's figures that roughly follow the rating law, in whatever units."""
    reads = [(size, rpm, read_number(token.text)) for size, rpm, token in _points(grid)]
    pointed = [found for found in reads if found[2].decimals]
    rows = [(size, rpm, r.value, 10.0 ** -(r.decimals or 0)) for size, rpm, r in pointed or reads if r.value]
    if len(rows) < _FEWEST_RATINGS:
        return 0.0
    size, rpm, power, steps = np.array(rows).T
    terms, slack = laws.v_rating_terms(size, rpm), np.maximum(1.5 * steps, _ROUGH_SHARE * power)
    return float(np.mean(np.abs(terms @ fit_robustly(terms, power, slack) - power) <= slack))


def grids_of(table: Table, sections: Sections, headings: Sequence[str] = ()) -> list[RatingGrid]:
    """Return the table's grids the best way round, or none if it has not the shape."""
    given = Line(CONFIG_NAME, 1, 1, "\t".join(headings)) if headings else None
    lines = [*(cell.token.line for cell in table.title), *table.lines]
    return ([] if given else _grids(table, sections)) or loose_grids(lines, False, given)


def why_no_grid(table: Table, sections: Sections) -> str:
    """Say what keeps a table from being a grid."""
    if min(len(table.rows), table.width) < 3:
        return "It has fewer than three rows or columns."
    return "No row or column of speeds has a line of sizes across it."


def points(grid: RatingGrid) -> list[tuple[float, float, float]]:
    """Return each rating's size, speed and value, as printed."""
    return [(size, rpm, value_of(token)) for size, rpm, token in _points(grid)]


def is_smooth(grid: RatingGrid) -> bool:
    """Tell whether the figures rise with size, as ratings do."""
    return _rises_with_size(grid) if grid.sizes else len(grid.bands) > 1
