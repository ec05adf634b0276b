"""NEMA's smallest motor sheaves.

No formula gives them, but a motor frame keeps its sheave, and one frame serves the next larger motor at
the next higher speed. So each speed's row nearly repeats the slower row, one column along.
"""

from collections import Counter
from collections.abc import Sequence

from beltbook_pipeline.extract.factors.min_sheave_layout import SpeedRow, find_speed_rows
from beltbook_pipeline.extract.lists import extract_list, number_in
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.model.records import Cell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.repair import slips
from beltbook_pipeline.repair.fractions import judge_fraction, read_fraction
from beltbook_pipeline.repair.judge import Style, confirm, doubt, judge_alone
from beltbook_pipeline.repair.laws import Law

_SMALL_MOTORS_HP = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125)
_MOTOR_HP = (*_SMALL_MOTORS_HP, *range(150, 501, 50))
_MOTOR = Law("motor_size", "the standard motor sizes")
_FRAME_RULE, _FRAME = "motor_frame", "the same motor frame at the next speed"
_STYLE = Style.fixed(1)


def extract_motor_grid(region: Region) -> None:
    columns = {"power": "motor_hp", "speed": "motor_rpm", "diameter": "min_diameter_in"}
    rows = extract_list(region, "min_sheaves", columns)
    # A speed may head one column at 60 Hz and the next at 50 Hz. The larger wheel is the safe one.
    largest = {row.key: row for row in sorted(rows, key=lambda row: number_in(row, "min_diameter_in") or 0)}
    region.result.rows = [row for row in rows if largest[row.key] is row]


def extract_min_sheaves(region: Region) -> None:
    sizes, rows = find_speed_rows(region)
    motors = _motor_cells(sizes)
    for row in rows:
        for index, token in enumerate(row.tokens, row.first or 0):
            if token and index < len(motors):
                row.cells[index] = judge_alone(token, _STYLE, (1.5, 30), region.habits)
            elif token:
                region.report_left_over("min_sheaves", [token])
    _check(rows)
    for rpm in dict.fromkeys(row.rpm for row in rows):
        for index, motor in enumerate(motors):
            if cells := {
                row.column: row.cells[index] for row in rows if row.rpm is rpm and index in row.cells
            }:
                region.add("min_sheaves", motor_hp=motor, motor_rpm=rpm, **cells)


def _motor_cells(tokens: Sequence[Token]) -> list[Cell]:
    """Headings run through the standard sizes, which mends 12 for 1/2. A list that skips some is kept."""
    values = [read_fraction(token.text) for token in tokens]
    starts = Counter(_MOTOR_HP.index(v) - i for i, v in enumerate(values) if v in _MOTOR_HP)
    start, votes = starts.most_common(1)[0] if starts else (0, 0)
    if start < 0 or votes * 2 < len(tokens) or start + len(tokens) > len(_MOTOR_HP):
        return [judge_fraction(token, None, _MOTOR) for token in tokens]
    return [judge_fraction(token, hp, _MOTOR) for token, hp in zip(tokens, _MOTOR_HP[start:], strict=False)]


def _check(rows: Sequence[SpeedRow]) -> None:
    uses = Counter((row.column, cell.value) for row in rows for cell in row.cells.values())
    for row in rows:
        alike = [other for other in rows if other.column == row.column]
        at = alike.index(row)
        for index, cell in row.cells.items():
            frames = [_value(alike[at + way], index + way) for way in (-1, 1) if 0 <= at + way < len(alike)]
            twins = [value for value in frames if value]
            if row.doubt:
                doubt(cell, "column_unknown", row.doubt)
            elif cell.value in twins:
                confirm(cell, _FRAME_RULE, _FRAME)
            elif twins and (value := _value(row, index)):
                is_new = uses[row.column, value] == 1
                if _is_astray(row, index, value, twins) or (is_new and _is_a_slip_from(value, twins)):
                    doubt(cell, _FRAME_RULE, f"{cell.raw_text} is out of step with {_FRAME}.", twins[0])


def _value(row: SpeedRow, index: int) -> float | None:
    cell = row.cells.get(index)
    return cell.value if cell and not cell.is_doubted and isinstance(cell.value, float) else None


def _is_astray(row: SpeedRow, index: int, value: float, twins: Sequence[float]) -> bool:
    """More than a tenth out of its row's order, and as far from its frame's other figures."""
    before, after = _value(row, index - 1) or 0, _value(row, index + 1) or 1.4 * max(twins)
    return not 0.9 * before <= value <= 1.1 * after and all(abs(value / twin - 1) > 0.1 for twin in twins)


def _is_a_slip_from(value: float, twins: Sequence[float]) -> bool:
    return any(slips.explain(f"{value:.1f}", f"{twin:.1f}").cost <= slips.MISREAD.cost for twin in twins)
