"""Stock sheaves, and the pairs that they make."""

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from beltbook.catalog import Section, Tables
from beltbook.cells import CellBook, Reading, Row


class SheavePart(NamedTuple):
    part_number: str
    part_cell: str | None
    datum_cell: str | None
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

    def diameter_cell(self, grooves: int) -> str | None:
        part = self.parts.get(grooves) or next(iter(self.parts.values()), None)
        return part.datum_cell if part else self.cell_id


class Pair(NamedTuple):
    """Two sheaves, and what a search would otherwise work out for them each time.

    `grooves` are the counts that both are stocked in, rising; empty if the catalog does not say.
    `fpm_per_rpm` gives the higher of their rim speeds from the small one's rpm.
    A belt's length is 2C + `wrap_in` + `lean_in2`/C.
    """

    ratio: float
    small: Sheave
    large: Sheave
    grooves: tuple[int, ...]
    addon_band: int
    fpm_per_rpm: float
    wrap_in: float
    lean_in2: float
    weight_lb: float
    penalty: float

    def ends(self, speeds_up: bool) -> tuple[Sheave, Sheave]:
        """The driver and the driven sheave."""
        return (self.large, self.small) if speeds_up else (self.small, self.large)

    def grooves_for(self, belts: int) -> int | None:
        """The fewest stock grooves that take so many belts."""
        for grooves in self.grooves:
            if grooves >= belts:
                return grooves
        return None if self.grooves else belts


class Offsets(NamedTuple):
    """Pitch and outside diameter, less the listed diameter."""

    pitch_in: float
    outside_in: float

    @classmethod
    def of(cls, section: Row) -> "Offsets":
        pitch_in, outside_in = section["pitch_offset_in"] or 0.0, section["outside_offset_in"]
        return cls(pitch_in, max(pitch_in, 0) if outside_in is None else outside_in)

    def sheave(self, diameter_in: float, is_stock: bool = False, cell_id: str | None = None) -> Sheave:
        return Sheave(
            diameter_in, diameter_in + self.pitch_in, diameter_in + self.outside_in, is_stock, cell_id
        )


def stock_pairs(
    section: Section, offsets: Offsets, rated_in: Sequence[float], tables: Tables
) -> list[tuple[Sheave, Sheave]]:
    """Small and large: any two listed sheaves, else the stock drives' own, else any two rated diameters."""
    if listed := _listed_sheaves(section, offsets, tables):
        return list(combinations_with_replacement(listed, 2))
    printed = [
        (
            offsets.sheave(row["small_in"], True, row["small_in_cell"]),
            offsets.sheave(row["large_in"], True, row["large_in_cell"]),
        )
        for row in tables.rows("stock_drives", section.edition, section.stock_section)
        if tables.cells.trusts(row, "small_in", "large_in") and row["small_in"] <= row["large_in"]
    ]
    return printed or list(combinations_with_replacement(map(offsets.sheave, rated_in), 2))


def _listed_sheaves(section: Section, offsets: Offsets, tables: Tables) -> list[Sheave]:
    """The catalog's part-numbered sheaves that take this section. One of doubtful size is left out."""
    cells = tables.cells
    parts: dict[float, dict[int, SheavePart]] = {}
    outsides: dict[float, list[Reading]] = {}
    for row in tables.rows("sheaves", section.edition):
        column = _datum_column(row, section)
        if column and cells.trusts(row, column, "grooves", "part_number"):
            parts.setdefault(row[column], {})[row["grooves"]] = _part(row, column, cells)
            if outside := cells.reading(row, "outside_in", safer=max):
                outsides.setdefault(row[column], []).append(outside)
    sheaves = []
    for diameter_in in sorted(parts):
        sheave = offsets.sheave(diameter_in, True)._replace(parts=parts[diameter_in])
        if outside := max(outsides.get(diameter_in, []), key=lambda reading: reading.value, default=None):
            sheave = sheave._replace(outside_in=outside.value, outside_cell=outside.cell_id)
        sheaves.append(sheave)
    return sheaves


def _datum_column(row: Row, section: Section) -> str | None:
    if row["section"] in (section.profile, section.name):
        return "datum_in"
    return "datum_a_in" if section.profile == "A" else None


def _part(row: Row, datum_column: str, cells: CellBook) -> SheavePart:
    return SheavePart(
        row["part_number"],
        row["part_number_cell"],
        row[f"{datum_column}_cell"],
        cells.reading(row, "face_in", safer=max),
        row["bushing"],
        row["bushing_cell"],
    )
