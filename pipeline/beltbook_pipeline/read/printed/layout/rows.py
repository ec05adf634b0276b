"""A table's strips to rows of cells: which lines are rows, and which are lines of one cell."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median

from beltbook_pipeline.read.page import Box
from beltbook_pipeline.read.printed.layout.columns import Columns
from beltbook_pipeline.read.printed.layout.marks import Marks, Rule, enclosing
from beltbook_pipeline.read.printed.layout.phrases import Phrase, Strip, by_baseline

# Lines of one cell stand closer than rows do, by at least this factor.
IN_CELL_PITCH = 0.9

Cell = list[Phrase]


@dataclass(slots=True, eq=False)
class Table:
    box: Box
    strips: list[Strip]
    rows: list[list[Cell]]
    spanning: int  # phrases that cross a border between columns

    @property
    def width(self) -> int:
        return len(self.rows[0])


@dataclass(slots=True, eq=False)
class _Line:
    strip: Strip
    placed: list[tuple[range, Phrase]]

    @property
    def columns(self) -> set[int]:
        return {span.start for span, _ in self.placed}

    @property
    def values(self) -> set[int]:
        return {span.start for span, phrase in self.placed if phrase.is_value}

    def heads(self, other: "_Line") -> bool:
        """Whether one of its phrases spans several of the other's."""
        columns = other.columns
        return any(len(columns.intersection(span)) > 1 for span, _ in self.placed if len(span) > 1)


def build_table(strips: list[Strip], marks: Marks) -> Table:
    box = enclosing(strip.box for strip in strips)
    columns = Columns(strips, marks.down)
    lines = [_Line(strip, columns.place(strip)) for strip in strips]
    middles = [strip.middle for strip in strips]
    # The rules above each line, by the line's number.
    dividers: dict[int, list[Rule]] = {}
    for rule in (*marks.across, *marks.shade_edges):
        number = bisect(middles, rule.at)
        if 0 < number < len(lines) and any(rule.covers(*core) > 0.7 for core in columns.cores):
            dividers.setdefault(number, []).append(rule)
    ruled = {
        number: {c for c, core in enumerate(columns.cores) if sum(r.covers(*core) for r in rules) > 0.7}
        for number, rules in dividers.items()
    }
    cuts = [0, *sorted(ruled), len(lines)]
    bands = [lines[start:end] for start, end in pairwise(cuts)]
    pitch = _row_pitch(lines)
    rows: list[list[Cell]] = []
    band_rows = []
    for band in bands:
        is_one_row = _is_one_row(band, bands, columns)
        groups = _at_spanning_heads(band) if is_one_row else _by_spacing(band, pitch)
        band_rows.append(len(rows))
        rows += [_cells(group, columns.count) for group in groups]
    if columns.is_ruled:
        _lift_merged_cells(rows, {row: ruled[cut] for row, cut in zip(band_rows[1:], cuts[1:], strict=False)})
    rows = [row for row in rows if any(row)]
    spanning = sum(len(columns.span(phrase)) > 1 for line in lines for _, phrase in line.placed)
    return Table(box, strips, rows, spanning)


def _cells(lines: Sequence[_Line], count: int) -> list[Cell]:
    row: list[Cell] = [[] for _ in range(count)]
    for line in lines:
        for span, phrase in line.placed:
            row[span.start].append(phrase)
    return row


def _is_one_row(band: list[_Line], bands: list[list[_Line]], columns: Columns) -> bool:
    """Whether the lines between two rules are one row of cells, as opposed to a run of rows."""
    if len(band) == 1:
        return True
    cells = [by_baseline(cell) for cell in _cells(band, columns.count) if cell]
    stacks = [
        len(lines)
        for lines in cells
        if sum(line[-1].is_value and line[0].text[0] != "(" for line in lines) >= max(2, 0.7 * len(lines))
        or sum(line[-1].is_value for line in lines) >= max(3, 0.7 * len(lines))
    ]
    if stacks and (2 * len(stacks) >= len(cells) or (len(stacks) > 1 and max(stacks) > 3)):
        return False
    is_first = band is bands[0]
    if len(bands) == 1 or (is_first and not columns.is_ruled and len(band) > 6):
        return False
    full_lines = sum(len(line.placed) > 1 for line in band)
    if columns.is_ruled:
        return is_first or len(bands) > 3 or full_lines < 3
    if is_first:
        return not any(line.strip.is_data for line in band) or len(bands) > 4
    return len(bands) > 4 and sum(line.strip.is_data for line in band) < 2


def _at_spanning_heads(band: list[_Line]) -> list[list[_Line]]:
    groups: list[list[_Line]] = [[]]
    for line in band:
        if any(above.heads(line) for above in groups[-1]):
            groups.append([])
        groups[-1].append(line)
    return groups


def _row_pitch(lines: Sequence[_Line]) -> float:
    """The usual step from one row's last line to the next row's first."""
    steps = [(below.strip.base - above.strip.base, above, below) for above, below in pairwise(lines)]
    between_values = [step for step, above, below in steps if len(above.values & below.values) > 1]
    between_labels = [step for step, _, below in steps if 0 in below.columns and below.strip.is_data]
    ordered = sorted(step for step, _, _ in steps)
    if len(between_values) > 1:
        return median(between_values)
    # Every row has several lines: rows part at the longer steps, if there are two kinds.
    jumps = [(high / low, high) for low, high in pairwise(ordered) if low >= 0.9 * lines[0].strip.size]
    ratio, longer = max(jumps, key=lambda jump: min(jump[0], 1.2), default=(1.0, 0.0))
    return longer if ratio > 1.12 else median(between_values or between_labels or ordered or [0.0])


def _by_spacing(band: list[_Line], pitch: float) -> list[list[_Line]]:
    """Join lines across the shortest steps first, while no column gets two values."""
    group_of = list(range(len(band)))
    groups = {number: [line] for number, line in enumerate(band)}
    steps = [(round(b.strip.base - a.strip.base, 1), n) for n, (a, b) in enumerate(pairwise(band))]
    for step, number in sorted(steps):
        above, below = groups[group_of[number]], groups[number + 1]
        is_close = step < IN_CELL_PITCH * pitch or (step < 1.1 * pitch and _runs_on(above, below))
        if is_close and _can_share_row(above, below):
            above += groups.pop(number + 1)
            group_of[number + 1 : number + 1 + len(below)] = [group_of[number]] * len(below)
    return [groups[number] for number in sorted(groups)]


def _runs_on(above: list[_Line], below: list[_Line]) -> bool:
    """Whether the lower line carries on the text of the upper one, in lower case."""
    texts = [phrase.text for _, phrase in below[0].placed if not phrase.is_value]
    is_part = not (above[-1].strip.is_data and below[0].strip.is_data)
    return is_part and bool(texts) and all(text[0].islower() for text in texts)


def _can_share_row(above: list[_Line], below: list[_Line]) -> bool:
    for upper in above:
        for lower in below:
            both_data = upper.strip.is_data and lower.strip.is_data
            if upper.heads(lower) or lower.heads(upper) or (both_data and upper.values & lower.values):
                return False
    return True


def _lift_merged_cells(rows: list[list[Cell]], ruled: dict[int, set[int]]) -> None:
    """Move a cell that spans rows to the first of them. `ruled` is the columns ruled above each row."""
    for column in range(len(rows[0])):
        starts = [0]
        for number in range(1, len(rows)):
            is_open = number in ruled and column not in ruled[number]
            starts.append(starts[-1] if is_open else number)
        for first, numbers in groupby(range(len(rows)), starts.__getitem__):
            spanned = [rows[number] for number in numbers]
            filled = [row for row in spanned if row[column]]
            is_own_rows = len(filled) > 1 and all(_lines_up(row, column) for row in filled)
            if len(spanned) > 1 and not is_own_rows:
                merged = [phrase for row in filled for phrase in row[column]]
                for row in filled:
                    row[column] = []
                rows[first][column] = merged


def _lines_up(row: list[Cell], column: int) -> bool:
    others = [phrase.base for number, cell in enumerate(row) if number != column for phrase in cell]
    return any(abs(own.base - base) < 0.12 * own.size for own in row[column] for base in others)
