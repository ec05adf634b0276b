"""NEMA's smallest motor sheaves.

No formula gives them, but a motor frame keeps its sheave, and one frame serves the next larger motor at
the next higher speed. So each speed's row nearly repeats the slower row, one column along.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from beltbook_pipeline.extract.columnwise import read_blocks
from beltbook_pipeline.extract.lines import (
    fields_of,
    figures,
    is_blank,
    is_figure,
    tokens_of,
    with_mixed_numbers,
)
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.read.page import Line
from beltbook_pipeline.records import Cell
from beltbook_pipeline.repair import slips
from beltbook_pipeline.repair.fractions import judge_fraction, read_fraction
from beltbook_pipeline.repair.judge import Style, confirm, doubt, judge_alone
from beltbook_pipeline.repair.laws import Law
from beltbook_pipeline.repair.tokens import Token, read_number

_MOTOR_HP: tuple[float, ...] = (
    0.25,
    0.5,
    0.75,
    1,
    1.5,
    2,
    3,
    5,
    7.5,
    10,
    15,
    20,
    25,
    30,
    40,
    50,
    60,
    75,
    100,
    125,
    150,
)
_MOTOR_HP += (200, 250, 300, 350, 400, 450, 500)
_MOTOR = Law("motor_size", "the standard motor sizes")
_FRAME_RULE, _FRAME = "motor_frame", "the same motor frame at the next speed"
_STYLE = Style.fixed(1)
_LONGEST_FUSION = 24
_LABEL = re.compile(r"^\W*([0-9]{3,4})?\W*(Min|Max)[^0-9|\t…]*?(?=\s*(?:[0-9|\t…]|\.\.|$))", re.IGNORECASE)
_SHAPES = (re.compile(r"[0-9]{1,3}|(?:[0-9][- ])?[13]/[24]"), re.compile(r"[0-9]{1,2}[.,][0-9]"))


@dataclass
class _Row:
    """One speed's diameters or faces, from the column `first`."""

    rpm: Cell
    column: str
    tokens: list[Token | None]
    first: int | None = None
    doubt: str | None = None
    cells: dict[int, Cell] = field(default_factory=dict)


def extract_min_sheaves(region: Region) -> None:
    sizes, rows = _speeds_down(region)
    if not rows:
        sizes, rows = _speeds_across(region)
    motors = _motor_cells(sizes)
    _place(rows, len(motors))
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


def _rpm(region: Region, token: Token) -> Cell:
    return judge_alone(token, Style.fixed(0), (400, 4000), region.habits)


def _speeds_down(region: Region) -> tuple[list[Token], list[_Row]]:
    """Motor sizes head the columns, and each speed has a row of diameters and a row of faces."""
    sizes: list[Token] = []
    found: list[tuple[Line, re.Match[str]]] = []
    for line in region.lines:
        tokens = with_mixed_numbers(figures(tokens_of(line, fractions=True)))
        if (match := _LABEL.match(line.text)) and sizes and len(figures(tokens_of(line))) > 2:
            found.append((line, match))
        elif not found and len(tokens) > max(len(sizes), 5):
            sizes = tokens
    if found:
        region.headings.append(sizes[0].line)
    usual = {read_number(t.text).digits for line, m in found for t in tokens_of(line) if t.start >= m.end()}
    usual = {digits for digits in usual if len(digits) == 2 or (len(digits) == 3 and digits[0] == "1")}
    rows: list[_Row] = []
    for line, match in found:
        if match[1] or rows:
            is_new = match[1] and not (rows and rows[-1].rpm.raw_text == match[1])
            rpm = _rpm(region, Token(match[1], line, *match.span(1))) if is_new else rows[-1].rpm
            column = "min_diameter_in" if match[2].lower() == "min" else "max_face_in"
            fields = [token for token in fields_of(line) or [] if token.start >= match.end()][-len(sizes) :]
            tokens = (
                fields
                if len(fields) == len(sizes)
                else [t for t in tokens_of(line) if t.start >= match.end()]
            )
            rows.append(_Row(rpm, column, [piece for token in tokens for piece in _pieces(token, usual)]))
    return sizes, rows


def _pieces(token: Token, usual: set[str]) -> Sequence[Token | None]:
    """Cut fused cells into figures that the table uses elsewhere. OCR reads a rule between them as 1."""
    if not is_figure(token.text):
        return [None] if is_blank(token.text) and token.text != "." else []
    if len(read_number(token.text).digits) <= 3:
        return [token]
    ways = list(_cuts(token.text, 0, usual)) if len(token.text) <= _LONGEST_FUSION else []

    def jumps(spans: list[tuple[int, int]]) -> int:
        values = [int(read_number(token.text[a:b]).digits) for a, b in spans]
        return sum(abs(b - a) for a, b in pairwise(values))

    return [token.cut(*span) for span in min(ways, key=jumps)] if ways else [token]


def _cuts(text: str, start: int, usual: set[str]) -> Iterator[list[tuple[int, int]]]:
    if text[start:] in ("", "1", ","):
        yield []
    for first in (start, start + 1) if text[start : start + 1] in ("1", ",") else (start,):
        for end in range(first + 2, min(first + 4, len(text)) + 1):
            if re.fullmatch(r"[0-9]+\.?[0-9]", text[first:end]) and text[first:end].replace(".", "") in usual:
                yield from ([(first, end), *rest] for rest in _cuts(text, end, usual))


def _speeds_across(region: Region) -> tuple[list[Token], list[_Row]]:
    """Speeds head the columns, and the table is written a row or a column at a time."""
    speeds: list[Token] = []
    table: list[list[Token]] = []
    stream: list[Token] = []
    for line in region.lines:
        tokens = with_mixed_numbers(tokens_of(line, fractions=True))
        found = figures(tokens)
        if (
            len(found) > 1
            and all(re.fullmatch("[0-9]{3,4}", t.text) for t in found)
            and not table
            and not stream
        ):
            speeds = found
            region.headings.append(line)
        elif speeds and all(is_figure(token.text) or is_blank(token.text) for token in tokens):
            cells = fields_of(line) or tokens
            if len(tokens) == 1 and not fields_of(line):
                stream += tokens
            elif len(cells) == len(speeds) + 1:
                table.append(cells)
    shapes = [_SHAPES[0], *[_SHAPES[1]] * len(speeds)]
    table += [row for rows, _ in read_blocks(stream, shapes, ()) for row in rows if len(row) == len(shapes)]
    rows = [
        _Row(
            _rpm(region, speed),
            "min_diameter_in",
            [row[i] if is_figure(row[i].text) else None for row in table],
        )
        for i, speed in enumerate(speeds, 1)
    ]
    return [row[0] for row in table], rows


def _motor_cells(tokens: Sequence[Token]) -> list[Cell]:
    """Headings run through the standard sizes, which mends 12 for 1/2. A list that skips some is kept."""
    values = [read_fraction(token.text) for token in tokens]
    starts = Counter(_MOTOR_HP.index(v) - i for i, v in enumerate(values) if v in _MOTOR_HP)
    start, votes = starts.most_common(1)[0] if starts else (0, 0)
    if start < 0 or votes * 2 < len(tokens) or start + len(tokens) > len(_MOTOR_HP):
        return [judge_fraction(token, None, _MOTOR) for token in tokens]
    return [judge_fraction(token, hp, _MOTOR) for token, hp in zip(tokens, _MOTOR_HP[start:], strict=False)]


def _digits(row: _Row) -> dict[int, str]:
    return {i: read_number(t.text).digits for i, t in enumerate(row.tokens, row.first or 0) if t}


def _place(rows: Sequence[_Row], width: int) -> None:
    """Find the first column of each row whose blanks were dropped."""
    for row in rows:
        if len(row.tokens) == width:
            row.first = 0
    previous: _Row | None = None
    for row in (row for row in rows if row.column == "min_diameter_in"):
        partner = next((other for other in rows if other.rpm is row.rpm and other is not row), None)
        for loose in (r for r in (row, partner) if r and r.first is None):
            loose.tokens = list(filter(None, loose.tokens))
        if row.first is None and partner and partner.first is not None:
            row.first = min(_digits(partner), default=0)
        elif row.first is None:
            slower = {i + 1: digits for i, digits in _digits(previous).items()} if previous else {}
            own = _digits(row)
            agreement = [
                sum(slower.get(i + first) == digits for i, digits in own.items())
                for first in range(max(width - len(own), 0) + 1)
            ]
            row.first = agreement.index(max(agreement))
            if agreement.count(max(agreement)) > 1:
                row.doubt = "The row's blanks are lost, and nothing says where it starts."
        if partner and partner.first is None:
            partner.first, partner.doubt = min(_digits(row), default=0), row.doubt
        if (
            partner
            and _digits(partner).keys() != _digits(row).keys()
            and width not in (len(row.tokens), len(partner.tokens))
        ):
            row.doubt = partner.doubt = "The rows of diameters and faces differ in length, so a cell is lost."
        previous = row


def _check(rows: Sequence[_Row]) -> None:
    uses = Counter((row.column, cell.value) for row in rows for cell in row.cells.values())
    for row in rows:
        alike = [other for other in rows if other.column == row.column]
        at = alike.index(row)
        for index, cell in row.cells.items():
            near = [(at + way, index + way) for way in (-1, 1) if 0 <= at + way < len(alike)]
            twins = [
                t.value
                for i, k in near
                if (t := alike[i].cells.get(k)) and isinstance(t.value, float) and t.status != "suspect"
            ]
            sides = [
                c.value if (c := row.cells.get(index + way)) and isinstance(c.value, float) else None
                for way in (-1, 1)
            ]
            if row.doubt:
                doubt(cell, "column_unknown", row.doubt)
            elif cell.value in twins:
                confirm(cell, _FRAME_RULE, _FRAME)
            elif isinstance(cell.value, float) and twins:
                is_astray = cell.value < 0.9 * (sides[0] or 0) or cell.value > 1.1 * (
                    sides[1] or 1.4 * max(twins)
                )
                is_slip = any(
                    slips.explain(f"{cell.value:.1f}", f"{twin:.1f}").cost <= slips.MISREAD.cost
                    for twin in twins
                )
                if (is_astray and min(abs(cell.value / twin - 1) for twin in twins) > 0.1) or (
                    is_slip and uses[row.column, cell.value] == 1
                ):
                    doubt(cell, _FRAME_RULE, f"{cell.raw_text} is out of step with {_FRAME}.", twins[0])
