"""The timing-belt tables, arranged for searching. Nothing here changes once it is built."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from beltbook.catalog import Edition, Section, Tables, first_missing, numbers_in
from beltbook.cells import Reading, Row
from beltbook.lookup import Curve, Grid
from beltbook.service import ServiceTables
from beltbook.standards import TIMING_WIDTHS
from beltbook.stock import stock_belts

# With no table of its own, a catalog is taken to need the usual six teeth in mesh.
_FULL_MESH_TEETH = 6


class Pulley(NamedTuple):
    teeth: int
    pitch_in: float
    is_stock: bool
    cell_id: str | None = None


class Pair(NamedTuple):
    ratio: float
    small: Pulley
    large: Pulley

    def ends(self, speeds_up: bool) -> tuple[Pulley, Pulley]:
        """The driver and the driven pulley."""
        return (self.large, self.small) if speeds_up else (self.small, self.large)


class Width(NamedTuple):
    """A width from outside the catalog has a `factor` with no cell."""

    width_in: float
    factor: Reading
    code: str
    is_stock: bool


class Adder(NamedTuple):
    ratio_from: float
    is_open_ended: bool
    reading: Reading


class Shared:
    """The tables that all sections of one catalog use."""

    def __init__(self, edition: Edition, tables: Tables) -> None:
        cells = tables.cells
        self.driver_classes = tables.rows("driver_classes", edition)
        self._mesh_factors = Curve(tables.rows("teeth_in_mesh", edition), "teeth", "factor", cells)
        self.adders: dict[str, list[Adder]] = {}
        for row in tables.rows("additional_service_factors", edition):
            if reading := cells.reading(row, "adder", safer=max):
                start = cells.reading(row, "ratio_from")
                adder = Adder(start.value if start else 0, row["ratio_to"] is None, reading)
                self.adders.setdefault(row["condition"], []).append(adder)

    def adder(self, condition: str, ratio: float = 1) -> Reading | None:
        """What a condition adds; for a speed-up, the highest band that the ratio has reached."""
        ratio = round(ratio, 2)
        reached = [
            adder.reading
            for adder in self.adders.get(condition, [])
            if (ratio > adder.ratio_from if adder.is_open_ended else ratio >= adder.ratio_from)
        ]
        return max(reached, key=lambda reading: reading.value, default=None)

    def mesh_factor(self, teeth: int) -> Reading | None:
        """None with fewer teeth in mesh than the table allows."""
        if not self._mesh_factors.keys:
            return Reading(1.0, None) if teeth >= _FULL_MESH_TEETH else None
        listed = [key for key in self._mesh_factors.keys if key <= teeth]
        return self._mesh_factors.sources(listed[-1])[0][1] if listed else None


class TimingSection(Section):
    """One pitch of one catalog, with its ratings, pulleys, belts and widths."""

    def __init__(
        self, edition: Edition, row: Row, siblings: Sequence[Section], shared: Shared, tables: Tables
    ) -> None:
        super().__init__(edition, row)
        self.shared = shared
        self.tooth_pitch_in: float = row["tooth_pitch_in"] or 0.0
        ratings = tables.rows("ratings", edition, self.name) if self.tooth_pitch_in else []
        self.ratings = Grid(ratings, "teeth", tables.cells)
        self._undersized = frozenset(rating["hp_cell"] for rating in ratings if rating["below_minimum"])
        self.belts = stock_belts(self, siblings, tables)
        self.lengths_in = tuple(belt.length_in for belt in self.belts)
        self.widths = self._read_widths(numbers_in(row["stock_widths_in"]), tables)
        self.pairs = tuple(sorted(self._read_pairs(tables), key=lambda pair: (pair.ratio, pair.small.teeth)))
        self.ratios = tuple(pair.ratio for pair in self.pairs)
        self.pulleys = {pulley.teeth: pulley for pair in self.pairs for pulley in (pair.small, pair.large)}
        needed = {"rating table": self.ratings, "belt list": self.belts, "belt width table": self.widths}
        self.missing_table = first_missing(needed)

    def pulley(self, teeth: int) -> Pulley:
        """The stock pulley with so many teeth, or else one of unknown make."""
        return self.pulleys.get(teeth) or self._pulley(teeth, False)

    def is_undersized(self, teeth: int, rpm: float) -> bool:
        """Does the print mark any rating that this one is read from as below the recommended minimum?"""
        return any(reading.cell_id in self._undersized for _, _, reading in self.ratings.sources(teeth, rpm))

    def _pulley(self, teeth: int, is_stock: bool, cell_id: str | None = None) -> Pulley:
        return Pulley(teeth, teeth * self.tooth_pitch_in / math.pi, is_stock, cell_id)

    def _read_pairs(self, tables: Tables) -> list[Pair]:
        """The stock drives' own pairs, else any two of the rating table's columns."""
        ends = ("small_teeth", "large_teeth")
        rows = tables.rows("stock_drives", self.edition, self.stock_section)
        stock = [
            pair_of(*(self._pulley(row[end], True, row[f"{end}_cell"]) for end in ends))
            for row in rows
            if tables.cells.trusts(row, *ends)
        ]
        rated = [self._pulley(int(teeth), False) for teeth in self.ratings.sizes]
        return stock or [pair_of(*two) for two in combinations_with_replacement(rated, 2)]

    def _read_widths(self, stock_in: Sequence[float], tables: Tables) -> tuple[Width, ...]:
        printed = [
            (row["width_in"], factor, row["code"])
            for row in tables.rows("belt_widths", self.edition, self.name)
            if tables.cells.trusts(row, "width_in")
            and (factor := tables.cells.reading(row, "factor", ("width_in",)))
        ]
        standard = [
            (w, Reading(factor, None), None) for w, factor in TIMING_WIDTHS.get(self.profile, {}).items()
        ]
        return tuple(
            Width(
                width_in, factor, code or f"{int(width_in * 100 + 1e-6):03d}", _is_among(width_in, stock_in)
            )
            for width_in, factor, code in sorted(printed or standard, key=lambda width: width[0])
        )


def _is_among(width_in: float, stock_in: Sequence[float]) -> bool:
    """Where the catalog names no stock widths, every listed width is one."""
    return not stock_in or any(abs(width_in - stock) < 1e-3 for stock in stock_in)


def pair_of(one: Pulley, other: Pulley) -> Pair:
    small, large = (one, other) if one.teeth <= other.teeth else (other, one)
    return Pair(large.teeth / small.teeth, small, large)


class TimingIndex:
    """Every timing-belt catalog."""

    def __init__(self, tables: Tables) -> None:
        self.editions = tables.editions
        self.cells = tables.cells
        self.services = ServiceTables(tables)
        self.shared = {edition.catalog: Shared(edition, tables) for edition in tables.editions}
        self.sections = tuple(tables.sections(TimingSection, self.shared))
