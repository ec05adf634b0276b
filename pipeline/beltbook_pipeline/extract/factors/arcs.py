"""Factors that go by the difference of the diameters: arc factors, and the h of the center distance."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from beltbook_pipeline.extract.lists import plain_cell
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.model.records import Cell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.repair import laws
from beltbook_pipeline.repair.judge import Style, confirm, judge, judge_label
from beltbook_pipeline.repair.laws import Law
from beltbook_pipeline.repair.styles import guess_figure, usual_style
from beltbook_pipeline.repair.tokens import read_number

_ARC = Law("arc_of_contact", "180° − 2·asin((D − d)/2C)")
_ARC_FACTOR = Law("arc_factor_law", "the smooth fall with the arc of contact", 1.2, 0.3)
_H = Law("h_factor_law", "the belt-length formula", 1.0, 0.3)
# Some makers print the angle of a rougher formula, as a guide.
_ROUGH_ARC = _ARC._replace(tolerance=4.0)
# OCR reads a degree sign as 2, 0 or 9.
_DEGREE_MARKS = "029"
_FEWEST_POINTS = 4
_WITNESS = "the figures of its row"

Cells = dict[str, Token]


def extract_arc_factors(region: Region) -> None:
    region.headings += [record.cells["factor"].line for record in region.records]
    # More than half a turn of wrap needs an idler, which no selection has.
    rows = [r.cells for r in region.records if "spread" in r.cells or _angle(r.cells) <= 180]
    style = usual_style(row["factor"].text for row in rows)
    x_style = usual_style(row["spread"].text for row in rows if "spread" in row)
    spreads = [
        guess_figure(row["spread"], x_style, region.habits) if "spread" in row else _spread_at(_angle(row))
        for row in rows
    ]
    curve = None
    if len(rows) >= _FEWEST_POINTS:
        factors = np.array([guess_figure(row["factor"], style, region.habits) for row in rows])
        curve = laws.fit_arc_factor(np.array(spreads), factors, style.step)
    misses = [abs(_angle(r) - laws.arc_deg(x)) for r, x in zip(rows, spreads, strict=True) if "angle" in r]
    is_rough = sum(0.75 < miss <= _ROUGH_ARC.tolerance for miss in misses) > len(misses) / 4

    def misfits(row: Cells, x: float) -> list[float]:
        factor = guess_figure(row["factor"], style, region.habits)
        found = [abs(float(curve(np.array([x]))[0]) - factor) / style.step] if curve else []
        return found + ([abs(laws.arc_deg(x) - _angle(row))] if "angle" in row and not is_rough else [])

    labels = iter(_spread_cells(region, [row for row in rows if "spread" in row], misfits))
    degrees = replace(region.habits, mark_digits=_DEGREE_MARKS)
    for row, x in zip(rows, spreads, strict=True):
        cells = {"factor": plain_cell(region, row["factor"], "arc_factors", "factor")}
        if "spread" in row:
            cells["diff_over_center"] = label = next(labels)
            x = label.value if isinstance(label.value, float) else x
        if "spread" in row and "angle" in row:
            angle_style = Style.fixed(read_number(row["angle"].text).decimals or 0)
            law = _ROUGH_ARC if is_rough else _ARC
            cells["arc_deg"] = judge(row["angle"], laws.arc_deg(x), angle_style, law, degrees)
        elif "angle" in row:
            cells["arc_deg"] = plain_cell(region, row["angle"], "arc_factors", "arc_deg")
        if curve:
            cells["factor"] = judge(
                row["factor"], float(curve(np.array([x]))[0]), style, _ARC_FACTOR, region.habits
            )
            if "arc_deg" in cells and not cells["factor"].is_doubted:
                confirm(cells["arc_deg"], _ARC_FACTOR.rule, _ARC_FACTOR.name)
        region.add("arc_factors", **({"diff_over_center": x} | cells))


def _angle(row: Cells) -> float:
    """Return a row's angle. Beside a spread, a fourth digit is taken for a misread degree sign."""
    read = read_number(row["angle"].text)
    return float(read.digits[:3] or 0) if "spread" in row and read.decimals is None else read.value or 0


def _spread_at(arc_deg: float) -> float:
    return round(2 * math.cos(math.radians(arc_deg / 2)), 4)


def extract_h_factors(region: Region) -> None:
    rows = [record.cells for record in region.records]
    style = usual_style(row["h"].text for row in rows)

    def misfits(row: Cells, x: float) -> list[float]:
        return [abs(laws.h_factor(x) - guess_figure(row["h"], style, region.habits)) / style.step]

    for row, label in zip(rows, _spread_cells(region, rows, misfits), strict=True):
        expected = laws.h_factor(label.value if isinstance(label.value, float) else 0.0)
        region.add("h_factors", diff_over_a=label, h=judge(row["h"], expected, style, _H, region.habits))


def _spread_cells(
    region: Region, rows: Sequence[Cells], misfits: Callable[[Cells, float], list[float]]
) -> list[Cell]:
    """Judge each row's label by how many steps its figures miss their laws, and by the labels' own step."""
    style = usual_style(row["spread"].text for row in rows)
    guesses = [guess_figure(row["spread"], style, region.habits) for row in rows]
    steps = Counter(round(b - a, 6) for a, b in pairwise(sorted(set(guesses))))
    pitch = next((step for step, _ in steps.most_common(1) if step and _on_pitch(guesses, step) > 0.7), None)

    def judged(index: int, token: Token) -> Cell:
        def cost(x: float) -> float:
            is_odd = x > 2 or (pitch is not None and not _on_pitch([x], pitch))
            is_taken = x in guesses[:index] + guesses[index + 1 :]
            misses = sum(min(max(miss - 1.2, 0) * 4, 4) for miss in misfits(rows[index], x))
            return misses + 9 * is_odd + 2.5 * is_taken

        read = read_number(token.text)
        is_whole = read.decimals is not None or region.habits.trims_zeros or read.value in (0, 1)
        given = read.value if is_whole and not read.tail else None
        if given is not None and cost(given) == 0:
            return token.cell(given, "ok", "label_fits", f"Agrees with {_WITNESS}.")
        return judge_label(token, given, style.decimals, lambda xs: list(map(cost, xs)), _WITNESS, 8)

    return [judged(index, row["spread"]) for index, row in enumerate(rows)]


def _on_pitch(values: Sequence[float], pitch: float) -> float:
    return sum(abs(value / pitch - round(value / pitch)) < 1e-4 for value in values) / len(values)
