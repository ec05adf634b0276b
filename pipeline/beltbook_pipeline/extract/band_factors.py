"""The rows of combined arc and length factors in a stock table. Each serves the band of rows above it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from beltbook_pipeline.extract.lines import with_split_figures
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.records import Cell
from beltbook_pipeline.repair.align import REQUIRED, Slot, align
from beltbook_pipeline.repair.grid import GridRow
from beltbook_pipeline.repair.judge import Style, judge
from beltbook_pipeline.repair.laws import Law, fit_length_factor, usual_arc_factor
from beltbook_pipeline.repair.order import check_rise
from beltbook_pipeline.repair.styles import guess_value
from beltbook_pipeline.repair.tokens import Token

_STYLE = Style.fixed(2)
_FULL_ARC = Law("band_factor_law", "the arc and length factors of its band", 2.2)
# Makers do not say which row of a band its arc factor is taken from, and it shows as the arc shrinks.
_SHORT_ARC = _FULL_ARC._replace(tolerance=5.5)


@dataclass
class FactorBand:
    """`spreads` holds (D − d)/C of each center in the band, by column."""

    tokens: list[Token]
    lengths: list[float]
    spreads: dict[object, list[float]]
    cells: dict[object, Cell] = field(default_factory=dict)


def _guess(token: Token) -> float:
    return guess_value(token.text, lambda _: _STYLE) or 0.0


def looks_like_factors(tokens: Sequence[Token], share: float) -> bool:
    return sum(0.55 < _guess(token) < 1.35 for token in tokens) >= share * len(tokens)


def check_band_factors(region: Region, bands: Sequence[FactorBand]) -> None:
    """Fill each band's `cells`. A factor is the band's best arc factor times a smooth length factor."""
    points = []
    for band in bands:
        band.tokens = with_split_figures(band.tokens)
        used = [(length, s) for length, s in zip(band.lengths, band.spreads.values(), strict=True) if s]
        for token, (length, spreads) in zip(reversed(band.tokens), reversed(used), strict=False):
            points.append((length, _guess(token) / usual_arc_factor(min(spreads))))
    if not points:
        return
    length_factor = fit_length_factor(*np.array(points).T, _STYLE.step)
    rows = []
    for band in bands:
        slots = []
        for length, (column, spreads) in zip(band.lengths, band.spreads.items(), strict=True):
            arc = usual_arc_factor(min(spreads, default=1))
            law = _FULL_ARC if arc > 0.985 else _SHORT_ARC
            slots.append(Slot(column, length_factor(length) * arc, _STYLE, law, REQUIRED if spreads else 0))
        wanted = [slot for slot in slots if slot.blank_cost]
        left_over = []
        if len(band.tokens) in (len(wanted), len(slots)):
            for slot, token in zip(
                wanted if len(band.tokens) == len(wanted) else slots, band.tokens, strict=True
            ):
                slot.token = token
        else:
            left_over = align(band.tokens, slots)
        rows.append(GridRow(slots, left_over))
    for band, row in zip(bands, rows, strict=True):
        for slot in row.slots:
            slot.cell = slot.token and judge(slot.token, slot.expected, _STYLE, slot.law, region.habits)
        region.report_left_over("center_distances", row.left_over)
        check_rise(row.slots, region.habits)
        band.cells.update({slot.column: slot.cell for slot in row.slots if slot.cell})
