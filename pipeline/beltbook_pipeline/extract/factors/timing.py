"""The small tables of a timing-belt catalog: added service factors, belt widths and teeth in mesh."""

import math
import re

import numpy as np

from beltbook_pipeline.extract.bands import check_bands
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.model.records import Cell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import (
    figures,
    matched,
    tokens_of,
    with_mixed_numbers,
    with_split_figures,
)
from beltbook_pipeline.repair.fit import fit_robustly
from beltbook_pipeline.repair.fractions import judge_fraction, read_fraction
from beltbook_pipeline.repair.judge import Style, confirm, doubt, judge, judge_alone, label
from beltbook_pipeline.repair.laws import Law
from beltbook_pipeline.repair.order import check_row
from beltbook_pipeline.repair.styles import guess_figure
from beltbook_pipeline.repair.tokens import read_number

_TENTHS, _HUNDREDTHS = Style.fixed(1), Style.fixed(2)
_CONDITIONS = {"continuous": r"24\s*hour|continuous", "idler": "idler", "seasonal": "seasonal"}
_SPEED_UP = re.compile(
    r"(?:([0-9][0-9.,]*?)\s*t[o0]\s*([0-9lI][0-9.,]+)|over\s*([0-9][0-9.,]+))\s*ratio", re.IGNORECASE
)
_WIDTH_CODE = Law("width_code", "the width's code")
_WIDTH_FACTOR = Law("width_factor_law", "the steady rise with width", 2.0, 0.6)
_MESH = re.compile(
    r"(?<![0-9.,])([2-9])(?:\s*or\s*More)?[\s|]+(1[.,]?00|0?[.,]?[0-9]{2})(?![0-9])", re.IGNORECASE
)


def extract_additional_factors(region: Region) -> None:
    bands: list[tuple[Token, Token | None]] = []
    adders: list[Cell] = []
    seen = set()
    for line in region.lines:
        last = tokens_of(line)[-1:]
        adder = judge_alone(last[0], _TENTHS, (0, 1), region.habits) if figures(last) else None
        if (match := _SPEED_UP.search(line.text)) and adder:
            bands.append(
                (matched(line, match, 1 if match[1] else 3), matched(line, match, 2) if match[2] else None)
            )
            adders.append(adder)
            continue
        for condition, pattern in _CONDITIONS.items():
            if condition not in seen and last and re.search(pattern, line.text, re.IGNORECASE):
                if condition in region.spec.constants:
                    reason = "The table refers to a footnote, whose figure is in catalog.toml."
                    adder = last[0].cell(region.spec.constants[condition], "unchecked", "footnote", reason)
                if adder:
                    seen.add(condition)
                    region.add("additional_service_factors", condition=condition, adder=adder)
    check_row(
        adders, 1, lambda values: list(values) == sorted(set(values)), "adders_rise", "the rise with ratio"
    )
    for (start, end), adder in zip(check_bands(bands, region.habits), adders, strict=True):
        region.add(
            "additional_service_factors", condition="speed_up", ratio_from=start, ratio_to=end, adder=adder
        )


def extract_belt_widths(region: Region) -> None:
    """Three rows: factors, widths and codes. A code is its width in hundredths of an inch, cut short."""
    rows: dict[str, list[Token]] = {}
    for line in region.lines:
        if match := re.match(r"\W*(?:Belt\s*)?Width\s*(Factor|Code)?", line.text, re.IGNORECASE):
            tokens = with_mixed_numbers(figures(tokens_of(line, fractions=True)))
            tokens = with_split_figures(tokens) if (match[1] or "").lower() == "factor" else tokens
            if len(tokens) > 2:
                rows[(match[1] or "width").lower()] = tokens
        if len(rows) == 3:
            if len({len(tokens) for tokens in rows.values()}) == 1:
                _add_widths(region, rows["factor"], rows["width"], rows["code"])
            rows = {}


def _add_widths(region: Region, factors: list[Token], widths: list[Token], codes: list[Token]) -> None:
    coded = [math.ceil((read_number(code.text).value or 0) * 16 / 100) / 16 for code in codes]
    printed = np.array([guess_figure(t, _HUNDREDTHS, region.habits) for t in factors])
    terms = np.array([(1, width) for width in coded])
    start, slope = fit_robustly(terms, printed, np.full(len(coded), 0.02)).tolist()
    for factor, width, code, by_code in zip(factors, widths, codes, coded, strict=True):
        width_cell, code_cell = judge_fraction(width, by_code, _WIDTH_CODE), label(code)
        as_read = read_fraction(width.text)
        if (
            as_read
            and as_read != by_code
            and not judge(
                factor, start + slope * as_read, _HUNDREDTHS, _WIDTH_FACTOR, region.habits
            ).is_doubted
        ):
            width_cell, by_code = judge_fraction(width, as_read, _WIDTH_FACTOR), as_read
        if code.text.zfill(3) == f"{int(by_code * 100):03d}":
            code_cell.value = code.text.zfill(3)
            confirm(code_cell, _WIDTH_CODE.rule, "the width")
        else:
            doubt(code_cell, _WIDTH_CODE.rule, f"{code.text} is not the code of a {by_code:g} in belt.")
        factor_cell = judge(factor, start + slope * by_code, _HUNDREDTHS, _WIDTH_FACTOR, region.habits)
        region.add(
            "belt_widths",
            section=region.spec.sections[0],
            width_in=width_cell,
            factor=factor_cell,
            code=code_cell,
        )


def extract_teeth_in_mesh(region: Region) -> None:
    for line in region.lines:
        for match in _MESH.finditer(line.text) if len(figures(tokens_of(line))) <= 6 else ():
            teeth = judge_alone(matched(line, match, 1), Style.fixed(0), (2, 9), region.habits)
            factor = judge_alone(matched(line, match, 2), _HUNDREDTHS, (0.1, 1), region.habits)
            region.add("teeth_in_mesh", teeth=teeth, factor=factor)
