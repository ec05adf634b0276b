"""Stock sheaves, and the pairs that they make."""

from collections.abc import Mapping
from typing import NamedTuple

from beltbook.catalog import Section, Tables
from beltbook.cells import CellBook, Reading, Row

# Weight grows about so with diameter, and with face width (a fit to the stock sheaves of one maker).
WEIGHT_DIAMETER_POWER = 1.3
WEIGHT_FACE_POWER = 0.7
WEIGHT_LB = 0.55


class SheavePart(NamedTuple):
    part_number: str
    part_cell: str | None
    face: Reading | None
    bushing: str | None
    bushing_cell: str | None


class Sheave(NamedTuple):
    """One diameter. `parts` is by number of grooves, and is empty where the catalog lists no part numbers."""

    diameter_in: float
    pitch_in: float
    outside_in: float
    is_stock: bool
    cell_id: str | None = None
    outside_cell: str | None = None
    parts: Mapping[int, SheavePart] = {}


class Pair(NamedTuple):
    """`grooves` are the counts that both are stocked in, rising; empty if the catalog does not say."""

    ratio: float
    small: Sheave
    large: Sheave
    grooves: tuple[int, ...]
    addon_band: int
    weight_lb_per_face: float

    def ends(self, speeds_up: bool) -> tuple[Sheave, Sheave]:
        """The driver and the driven sheave."""
        return (self.large, self.small) if speeds_up else (self.small, self.large)

    def grooves_for(self, belts: int) -> int | None:
        """The fewest stock grooves that take so many belts."""
        for grooves in self.grooves:
            if grooves >= belts:
                return grooves
        return None if self.grooves else belts


def listed_sheaves(
    section: Section, pitch_offset_in: float, outside_offset_in: float, tables: Tables
) -> list[Sheave]:
    """The catalog's part-numbered sheaves that take this section. One of doubtful size is left out."""
    cells = tables.cells
    by_diameter: dict[float, list[tuple[Row, str]]] = {}
    for row in tables.rows("sheaves", section.edition):
        column = _datum_column(row, section)
        if column and cells.trusts(row, column, "grooves", "part_number"):
            by_diameter.setdefault(row[column], []).append((row, column))
    sheaves = []
    for diameter_in, listed in sorted(by_diameter.items()):
        outsides = [reading for row, _ in listed if (reading := cells.reading(row, "outside_in", safer=max))]
        outside = max(outsides, key=lambda r: r.value, default=Reading(diameter_in + outside_offset_in, None))
        parts = {row["grooves"]: _part(row, cells) for row, _ in listed}
        first, column = listed[0]
        pitch_in = diameter_in + pitch_offset_in
        sheaves.append(
            Sheave(
                diameter_in, pitch_in, outside.value, True, first[f"{column}_cell"], outside.cell_id, parts
            )
        )
    return sheaves


def _datum_column(row: Row, section: Section) -> str | None:
    if row["section"] in (section.profile, section.name):
        return "datum_in"
    return "datum_a_in" if section.profile == "A" else None


def _part(row: Row, cells: CellBook) -> SheavePart:
    face = cells.reading(row, "face_in", safer=max)
    return SheavePart(row["part_number"], row["part_number_cell"], face, row["bushing"], row["bushing_cell"])
