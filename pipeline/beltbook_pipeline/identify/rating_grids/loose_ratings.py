"""The axes of a rating table in lines that lost their columns."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

from beltbook_pipeline.identify.rating_grids.grid import RatingGrid
from beltbook_pipeline.identify.rating_grids.headings import TEETH, bare_teeth
from beltbook_pipeline.identify.vocabulary import WORDS
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import (
    fields_of,
    figures,
    is_blank,
    is_row_of_figures,
    matched,
    tokens_of,
    with_thousands,
)
from beltbook_pipeline.recover.ranges import bands_of
from beltbook_pipeline.repair.tokens import read_number, read_rpm

_BAND = re.compile(
    r"([0-9][0-9.,]+)\s*(?:(?:to|[-–])\s*([0-9][0-9.,]+)|(?:and|&)\s*(?:up|over))|(?:over|>)\s*([0-9][0-9.,]+)",
    re.IGNORECASE,
)
_RATIO = re.compile(r"[1-9][.,][0-9]{2}")
_PER_MINUTE = WORDS["rpm"]
_FEWEST_COLUMNS = 3
_LONGEST_BREAK = 25
_Cutter = Callable[[Line], list[Token]]


def loose_grids(lines: Sequence[Line], is_timing: bool, given: Line | None = None) -> list[RatingGrid]:
    """`given` holds headings from catalog.toml, for grids whose own cannot be read."""
    spare = _read_headings([given] if given else [], is_timing, _past_the_corner)
    grids = _row_by_row(lines, is_timing, spare)
    for grid in grids:
        if any(WORDS["belt_speed"].search(line.text) for line in grid.headings):
            grid.rows = [_without_belt_speed(row) for row in grid.rows]
        # A wide table may print its speeds again, at the right or before its add-ons.
        grid.rows = _without_repeated_speeds(grid.rows)
        if spare.bands and not grid.bands and max(map(len, grid.rows)) > len(grid.diameters) + 1:
            grid.bands = spare.bands
    return grids


def _without_repeated_speeds(rows: list[list[Token]]) -> list[list[Token]]:
    kept = [[*row[:2], *(token for token in row[2:] if token.text != row[0].text)] for row in rows]
    return kept if sum(len(a) < len(b) for a, b in zip(kept, rows, strict=True)) * 2 > len(rows) else rows


def _without_belt_speed(row: list[Token]) -> list[Token]:
    """A column of belt speeds ends a row of decimals with a whole number."""
    ends = [read_number(token.text).decimals for token in row[-3:]]
    return (
        row[:-1]
        if len(row) > 3 and all(ends[:2]) and row[-1].text.isdigit() and len(row[-1].text) < 3
        else row
    )


def _row_by_row(lines: Sequence[Line], is_timing: bool, spare: RatingGrid) -> list[RatingGrid]:
    """Rows with no headings of their own, as on a page that runs on, join the grid before them."""
    grids: list[RatingGrid] = []
    pending: list[Line] = []
    past_the_corner = _remembered(_past_the_corner)
    for line in lines:
        tokens = with_thousands(tokens_of(line))
        found = figures(tokens)
        grid = _read_headings(pending, is_timing, past_the_corner) if _is_row(tokens, found) else None
        if grid is None or (not (grids and not pending) and _is_heading(found, grid)):
            pending.append(line)
            continue
        if spare.diameters and (grid.diameters or not grids):
            grid.diameters = spare.diameters
        if grid.has_columns:
            grids.append(grid)
        if grid.has_columns or (grids and _runs_on(grids[-1], found, pending)):
            grids[-1].rows.append(found)
            pending = []
        else:
            pending.append(line)
    return grids


def _runs_on(grid: RatingGrid, found: Sequence[Token], pending: Sequence[Line]) -> bool:
    """After a break, a row of another width belongs to some other table."""
    widths = [len(row) for row in grid.rows]
    is_alike = 0.6 * min(widths[-2:]) <= len(found) <= max(widths) + 2
    return not pending or (len(pending) <= _LONGEST_BREAK and is_alike)


def _is_row(tokens: Sequence[Token], found: Sequence[Token]) -> bool:
    if not is_row_of_figures(tokens, found, 2) or sum(bool(TEETH.fullmatch(t.text)) for t in found) > 2:
        return False
    label = found[0].text
    return read_number(label).decimals is None or read_rpm(label) is not None


def _is_heading(found: Sequence[Token], above: RatingGrid) -> bool:
    """Whole-number headings, as in millimeters or teeth, look like a row; but they rise from the first."""
    if _are_diameters(found, above):
        return True
    if len(found) < _FEWEST_COLUMNS or above.has_columns:
        return False
    values = [read_number(token.text).value or 0 for token in found[: _FEWEST_COLUMNS + 1]]
    rises = all(a < b < 1.6 * a for a, b in pairwise(values)) or all(1 <= v < 1.5 for v in values[1:3])
    falls = all(b < a < 1.6 * b for a, b in pairwise(values))
    return (rises or falls) and values[0] < 2000


def _are_diameters(found: Sequence[Token], above: RatingGrid) -> bool:
    """Pitch diameters under their teeth, where `3.183` would pass for a speed."""
    pairs = zip(found, above.sizes, strict=False)
    shares = [(read_number(d.text).value or 0) / (read_number(n.text).value or 1) for d, n in pairs]
    return len(found) == len(above.sizes) and 0 < max(shares) < 1.02 * min(shares)


def _read_headings(lines: Sequence[Line], is_timing: bool, tokens_in: _Cutter) -> RatingGrid:
    grid = RatingGrid([])
    starts: list[Token] = []
    for line in lines[-12:]:
        tokens = tokens_in(line)
        teeth = [t.part(*m.span(1)) for t in tokens if (m := TEETH.fullmatch(t.text))]
        bands = [m for m in _BAND.finditer(line.text) if is_timing is False]
        bands = bands if len(bands) > 1 else []
        found = [t for t in figures(tokens) if not any(m.start() <= t.start < m.end() for m in bands)]
        if len(teeth) >= _FEWEST_COLUMNS:
            grid.teeth = teeth
        elif starts and not grid.bands and len(starts) - 1 <= len(found) <= len(starts):
            grid.bands = list(zip(starts, [*found, None], strict=False))
        elif bands or (len(found) >= _FEWEST_COLUMNS and len(found) * 2 >= len(tokens) - 4):
            if not is_timing:
                found, ratios = _part_ratios(found)
                # The line between a band's two ends holds only `to`, and perhaps the diameters.
                starts = ratios or (starts if any(token.text == "to" for token in tokens) else [])
                # A diameter that heads two sections may be printed over each.
                if len(found) > 3 and [t.text for t in found[::2]] == [t.text for t in found[1::2]]:
                    found = found[::2]
            if is_timing and not grid.teeth and all(t.text.isdigit() and len(t.text) < 3 for t in found):
                grid.teeth = found
            elif _are_sizes(found):
                if grid.diameters and not grid.teeth and _are_diameters(found, grid):
                    grid.teeth = grid.diameters if all(t.text.isdigit() for t in grid.diameters) else []
                grid.diameters = found
            elif not (bands or starts):
                continue
            grid.bands = [_band(line, match) for match in bands]
        else:
            continue
        grid.headings.append(line)
    if starts and not grid.bands:
        grid.bands = _paired(starts)
    return grid


def _remembered(cut: _Cutter) -> _Cutter:
    """A line is tried as a heading of each of the rows that follow it."""
    known: dict[int, list[Token]] = {}
    return lambda line: known[id(line)] if id(line) in known else known.setdefault(id(line), cut(line))


def _past_the_corner(line: Line) -> list[Token]:
    """A heading line's tokens, less its corner cell, where `n1` or `(1/min)` would pass for a size."""
    corner = next(iter(fields_of(line) or []), None)
    end = (
        corner.end
        if corner and re.search(r"[^\W\d]", corner.text) and not TEETH.fullmatch(corner.text)
        else 0
    )
    end = 0 if corner and _BAND.search(corner.text) else end
    units = {start for m in _PER_MINUTE.finditer(line.text) for start in range(*m.span())}
    tokens = (token for token in tokens_of(line) if token.start >= end and token.start not in units)
    return [token for token in tokens if not re.fullmatch(r"[ndD][0-9]", token.text)]


def _are_sizes(found: Sequence[Token]) -> bool:
    """Sizes rise gently, bar a misread or two. The numbers in a note do not."""
    values = [read_number(token.text).value or 0 for token in found]
    steps = [any(a < b * scale < 1.6 * a for scale in (1, 0.1, 10)) for a, b in pairwise(values)]
    falls = all(b < a < 1.6 * b for a, b in pairwise(values))
    return len(found) >= _FEWEST_COLUMNS and (len(steps) if falls else sum(steps)) >= max(
        0.55 * len(steps), 2
    )


def _band(line: Line, match: re.Match[str]) -> tuple[Token, Token | None]:
    return matched(line, match, 1 if match[1] else 3), matched(line, match, 2) if match[2] else None


def _part_ratios(found: list[Token]) -> tuple[list[Token], list[Token]]:
    """Ratio headings start again from about 1.0, which no V-belt sheave's diameter is."""
    for index, token in enumerate(found):
        read = read_number(token.text)
        is_last_rise = index == 0 or read.value is None or read.decimals is not None
        if read.digits.startswith("10") and len(read.digits) == 3 and read.decimals == 2 and is_last_rise:
            return found[:index], found[index:]
    return found, []


def _paired(edges: Sequence[Token]) -> list[tuple[Token, Token | None]]:
    """Edges on one line: a heading cell of two lines holds both ends of its band."""
    bands: list[tuple[Token, Token | None]] = []
    for edge in edges:
        if bands and bands[-1][1] is None and _share_a_cell(bands[-1][0], edge):
            bands[-1] = (bands[-1][0], edge)
        else:
            bands.append((edge, None))
    return bands


def _share_a_cell(one: Token, other: Token) -> bool:
    between = one.line.text[one.end : other.start]
    return between == "\n" or (between == " " and "\t" in one.line.text)


def headings_apart(
    title: Sequence[Line], above: list[list[Token]], body: list[list[Token]]
) -> RatingGrid | None:
    """The grid of rows whose headings are the rows `above` them, or else somewhere in the `title`."""
    runs: list[list[Token]] = []
    for is_single, lines in groupby(
        title, key=lambda line: len(tokens_of(line)) == len(figures(tokens_of(line))) == 1
    ):
        rows = [figures(tokens_of(line)) for line in lines]
        runs += [[row[0] for row in rows]] if is_single else rows
    width = max(map(len, body)) - 1
    series = [run for run in (*runs, *above) if len(run) <= width + 1 and _are_sizes(_bare(run))]
    longest = max(map(len, series), default=0)
    grid = RatingGrid(list({id(t.line): t.line for run in series for t in run}.values()), rows=body)
    for run in (run for run in series if len(run) == longest >= width / 2 - 2):
        is_whole = all(token.text.isdigit() for token in _bare(run))
        if is_whole and (
            _bare(run) != run or (grid.diameters and _are_diameters(grid.diameters, RatingGrid([], run)))
        ):
            grid.teeth = _bare(run)
        else:
            if grid.diameters and _are_diameters(run, grid) and all(t.text.isdigit() for t in grid.diameters):
                grid.teeth = grid.diameters
            grid.diameters = run
    if not grid.sizes:
        return None
    edges = [
        t for run in runs for t in run if _RATIO.fullmatch(t.text) and run not in (grid.diameters, grid.teeth)
    ]
    widths = sorted(len(row) - 1 - len(grid.sizes) for row in body)
    grid.bands = bands_of(edges, widths[len(widths) * 5 // 6])
    for number, row in enumerate(body):
        if any(is_blank(token.text) for token in row):
            if len(row) - 1 == len(grid.sizes) + len(grid.bands):
                grid.placed[number] = [None if is_blank(token.text) else token for token in row[1:]]
            row[:] = [token for token in row if not is_blank(token.text)]
    return grid


def _bare(tokens: Sequence[Token]) -> list[Token]:
    return [bare_teeth(token) for token in tokens]
