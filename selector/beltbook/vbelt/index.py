"""The V-belt tables, arranged for searching. Nothing here changes once it is built."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from beltbook.catalog import Edition, Section, Tables, first_missing, numbers_in
from beltbook.cells import CellBook, Reading, Row
from beltbook.lookup import Curve, Grid
from beltbook.mechanics import FPM_PER_IN_RPM
from beltbook.service import ServiceTables
from beltbook.standards import GROOVES
from beltbook.stock import Belt, stock_belts
from beltbook.store import Store
from beltbook.units import KG_PER_LB, MM_PER_IN
from beltbook.vbelt import cost
from beltbook.vbelt.motors import MotorTables
from beltbook.vbelt.sheaves import Offsets, Pair, Sheave, stock_pairs

# A typed diameter this near a stock one is that sheave: 218 mm is the 8.6 in one.
_SAME_DIAMETER_IN = 0.02


class Shared:
    """The tables that all sections of one catalog use."""

    def __init__(self, edition: Edition, tables: Tables) -> None:
        cells = tables.cells
        self.arc_factors = Curve(tables.rows("arc_factors", edition), "diff_over_center", "factor", cells)
        self.idler_adders = {
            f"{row['side']}-{row['position']}": reading
            for row in tables.rows("idler_adders", edition)
            if (reading := cells.reading(row, "adder", safer=max))
        }


class StockFigures:
    """What the stock drive tables print for each pair. Few searches need it, so it is read on first use."""

    def __init__(self, store: Store, cells: CellBook) -> None:
        self._store = store
        self._cells = cells

    @cached_property
    def factors(self) -> dict[tuple[object, ...], Reading]:
        """By catalog, section, small and large diameter, and belt."""
        return self._read("center_distances", "belt", "arc_length_factor")

    @cached_property
    def ratings(self) -> dict[tuple[object, ...], Reading]:
        """By catalog, section, small and large diameter, and driver speed."""
        return self._read("stock_drive_ratings", "driver_rpm", "hp")

    def _read(self, table: str, last_key: str, column: str) -> dict[tuple[object, ...], Reading]:
        return {
            (row["catalog"], row["section"], row["small_in"], row["large_in"], row[last_key]): reading
            for row in self._store.rows(table)
            if self._cells.trusts(row, "small_in", "large_in", last_key)
            and (reading := self._cells.reading(row, column))
        }


class VSection(Section):
    """One V-belt section of one catalog, with its ratings, sheaves and belts."""

    def __init__(
        self, edition: Edition, row: Row, siblings: Sequence[Section], shared: Shared, tables: Tables
    ) -> None:
        super().__init__(edition, row)
        self.shared = shared
        self.is_aramid = bool(row["aramid"])
        self.groove = GROOVES.get(self.profile)
        self.ratings = Grid(tables.rows("ratings", edition, self.name), "diameter_in", tables.cells)
        addons = tables.rows("ratio_addons", edition, self.name)
        self._addon_ratios, self.addons = _addon_bands(addons, tables.cells)
        self._read_belts(siblings, tables)
        self.mass_kg_m = row["mass_kg_m"] or _mass_kg_m(self.belts) or (self.groove and self.groove.mass_kg_m)
        self._read_sheaves(row, tables)
        self.cost = cost.Cost(self.groove, self.mass_kg_m)
        self.missing_table = first_missing(
            {
                "rating table": self.ratings,
                "length factor table": self.rated_belts,
                "arc factor table": shared.arc_factors.keys,
            }
        )

    def sheave(self, diameter_in: float) -> Sheave:
        """The stock sheave of that diameter, or else one of unknown make."""
        nearest = min(self.sheaves, key=lambda sheave: abs(sheave.diameter_in - diameter_in), default=None)
        if nearest and abs(nearest.diameter_in - diameter_in) <= _SAME_DIAMETER_IN:
            return nearest
        return self._offsets.sheave(diameter_in)

    def pair(self, small: Sheave, large: Sheave) -> Pair:
        ratio = large.pitch_in / small.pitch_in
        if small.parts and large.parts:
            grooves = tuple(sorted(small.parts.keys() & large.parts.keys())) or (0,)
        else:
            grooves = tuple(sorted(small.parts or large.parts)) or self._stock_grooves
        penalty = cost.ARAMID_PENALTY if self.is_aramid else 1.0
        return Pair(
            ratio=ratio,
            small=small,
            large=large,
            grooves=grooves,
            # The bands are printed to two decimals, and leave no gap only when the ratio is too.
            addon_band=bisect_right(self._addon_ratios, round(ratio, 2) + 1e-9) - 1,
            fpm_per_rpm=FPM_PER_IN_RPM * max(small.outside_in, large.outside_in / ratio),
            wrap_in=1.57 * (small.diameter_in + large.diameter_in),
            lean_in2=(large.diameter_in - small.diameter_in) ** 2 / 4,
            weight_lb=cost.weight_lb(small.diameter_in, large.diameter_in),
            penalty=penalty if small.is_stock and large.is_stock else penalty * cost.NOT_STOCK_PENALTY,
        )

    def addon_hp(self, band: int, rpm: float) -> float:
        """Nothing is added below the first band, or at a speed that the table does not reach."""
        return (self.addons[band].at(rpm) or 0.0) if band >= 0 else 0.0

    def face_in(self, sheave: Sheave, grooves: int) -> float | None:
        if (part := sheave.parts.get(grooves)) and part.face:
            return part.face.value
        return self.groove.face_in(grooves) if self.groove else None

    def _read_belts(self, siblings: Sequence[Section], tables: Tables) -> None:
        lengths = tables.rows("length_factors", self.edition, self.length_section)
        self.length_factors = Curve(lengths, "length_in", "factor", tables.cells)
        self.belts = stock_belts(self, siblings, tables)
        factors = {belt: factor for belt in self.belts if (factor := self.length_factors.at(belt.length_in))}
        self.rated_belts = tuple(factors)
        self.rated_lengths_in = tuple(belt.length_in for belt in factors)
        # The highest length factor of each belt and all shorter ones.
        self.best_factors = tuple(accumulate(factors.values(), max))
        stock_section = next((other for other in siblings if other.name == self.stock_section), self)
        printed = stock_belts(stock_section, siblings, tables)
        self.stock_table_belts = {belt.length_in: belt.name for belt in printed}

    def _read_sheaves(self, row: Row, tables: Tables) -> None:
        self.has_stock_drives = bool(tables.rows("stock_drives", self.edition, self.stock_section))
        self._offsets = Offsets.of(row)
        self._stock_grooves = tuple(sorted(int(count) for count in numbers_in(row["stock_grooves"])))
        twos = stock_pairs(self, self._offsets, self.ratings.sizes, tables)
        # A diameter is printed once for each of its pairs, and a cleanly read one vouches for it best.
        ends = sorted(
            (end for two in twos for end in two), key=lambda s: not tables.cells.is_flagged(s.cell_id)
        )
        by_diameter = {sheave.diameter_in: sheave for sheave in ends}
        self.sheaves = tuple(by_diameter[diameter_in] for diameter_in in sorted(by_diameter))
        pairs = [self.pair(small, large) for small, large in twos if self.ratings.spans(small.diameter_in)]
        self.pairs = tuple(sorted(pairs, key=lambda pair: (pair.ratio, pair.small.diameter_in)))
        self.ratios = tuple(pair.ratio for pair in self.pairs)


def _addon_bands(rows: Sequence[Row], cells: CellBook) -> tuple[tuple[float, ...], tuple[Curve, ...]]:
    bands: dict[float, list[Row]] = {}
    for row in rows:
        if row["status"] != "suspect" or cells.trusts(row, "ratio_from"):
            bands.setdefault(row["ratio_from"], []).append(row)
    ratios = tuple(sorted(bands))
    return ratios, tuple(Curve(bands[ratio], "rpm", "hp", cells, "ratio_from") for ratio in ratios)


def _mass_kg_m(belts: Sequence[Belt]) -> float | None:
    masses = [b.weight_lb * KG_PER_LB / (b.length_in * MM_PER_IN / 1000) for b in belts if b.weight_lb]
    return sorted(masses)[len(masses) // 2] if masses else None


class VBeltIndex:
    """Every V-belt catalog."""

    def __init__(self, tables: Tables) -> None:
        self.editions = tables.editions
        self.cells = tables.cells
        self.services = ServiceTables(tables)
        self.motors = MotorTables(tables)
        self.stock_figures = StockFigures(tables.store, tables.cells)
        self.shared = {edition.catalog: Shared(edition, tables) for edition in tables.editions}
        self.sections = tuple(tables.sections(VSection, self.shared))
