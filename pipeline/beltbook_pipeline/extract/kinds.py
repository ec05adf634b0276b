"""The extractor for each kind of table, and the choice between two readings of one entry."""

from collections.abc import Callable, Sequence
from itertools import groupby

from beltbook_pipeline.extract.factors import arcs, curves, lengths, min_sheaves, service, timing, widths
from beltbook_pipeline.extract.factors.driver_classes import extract_driver_classes
from beltbook_pipeline.extract.parts import belt_lists, face_widths, grooves, wheels
from beltbook_pipeline.extract.parts.belts import extract_belts
from beltbook_pipeline.extract.parts.sheaves import extract_sheaves
from beltbook_pipeline.extract.parts.variable_speed import extract_variable_speed_drives
from beltbook_pipeline.extract.ratings.table import extract_ratings
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.extract.stock.drives import extract_stock_drives
from beltbook_pipeline.identify.entries import Entry
from beltbook_pipeline.identify.identity import Basis, Identified
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.records import Cell
from beltbook_pipeline.model.table_spec import Kind
from beltbook_pipeline.repair.slips import CHANGES_A_DIGIT

Extractor = Callable[[Region], None]

EXTRACTORS: dict[Kind, Extractor] = {
    "ratings": extract_ratings,
    "length_factors": lengths.extract_length_factors,
    "arc_factors": arcs.extract_arc_factors,
    "service_factors": service.extract_service_factors,
    "additional_service_factors": service.extract_speed_up_adders,
    "belt_widths": widths.extract_belt_widths,
    "teeth_in_mesh": widths.extract_teeth_in_mesh,
    "min_sheaves": min_sheaves.extract_motor_grid,
    "sheaves": wheels.extract_sheaves,
    "sprockets": wheels.extract_sprockets,
    "standard_diameters": wheels.extract_standard_diameters,
    "belts": belt_lists.extract_belts,
    "driver_classes": extract_driver_classes,
    "grooves": grooves.extract_grooves,
    "variable_speed_drives": extract_variable_speed_drives,
}
# For text that lost its columns so badly that only the law can place its figures.
FROM_LINES: dict[Kind, Extractor] = {
    "stock_drives": extract_stock_drives,
    "length_factors": lengths.extract_loose_lengths,
    "arc_factors": curves.extract_arc_factors,
    "h_factors": curves.extract_h_factors,
    "idler_adders": service.extract_idler_adders,
    "additional_service_factors": timing.extract_additional_factors,
    "belt_widths": timing.extract_belt_widths,
    "teeth_in_mesh": timing.extract_teeth_in_mesh,
    "min_sheaves": min_sheaves.extract_min_sheaves,
    "sheaves": extract_sheaves,
    "belts": extract_belts,
    "face_widths": face_widths.extract_face_widths,
}


def extract_entry(entry: Entry, catalog: Catalog) -> list[Region]:
    """The entry's settled tables, extracted. Of two ways to read its lines, the one with more sound cells."""
    spec = entry.spec
    regions = _regions([one for one in entry.found if one.kind and not one.doubts], entry, catalog)
    for region in regions:
        EXTRACTORS[spec.kind](region)
    if entry.lines and spec.kind in FROM_LINES:
        unit, size_unit = catalog.printed_units
        basis = Basis(spec.sections, spec.product, spec.unit or unit, spec.size_unit or size_unit)
        loose = Region(catalog, spec, entry.lines, basis)
        FROM_LINES[spec.kind](loose)
        if loose.result.rows and _merit([loose]) >= _merit(regions):
            entry.found, regions = [], [loose]
    return regions


def _regions(found: Sequence[Identified], entry: Entry, catalog: Catalog) -> list[Region]:
    """The parts of one rating table are fitted together. Any other table stands alone."""
    regions = []
    for _, run in groupby(found, key=lambda one: one.basis if one.grids else one):
        parts = list(run)
        lines = list(parts[0].table.lines)
        for one in parts[1:]:
            lines += [*(cell.token.line for cell in one.table.title), *one.table.lines]
        regions.append(Region(catalog, entry.spec, lines, parts[0].basis, parts))
    return regions


def _merit(regions: Sequence[Region]) -> float:
    cells = {
        cell
        for region in regions
        for row in region.result.rows
        for cell in row.fields.values()
        if isinstance(cell, Cell)
    }
    doubtful = sum(cell.is_doubted or cell.rule in CHANGES_A_DIGIT for cell in cells)
    tested = sum(cell.status == "ok" for cell in cells)
    return len(cells) - 2 * doubtful + tested / 2 - sum(len(region.result.findings) for region in regions)
