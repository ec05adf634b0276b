"""The extractor for each kind of table, and the tables that are extracted together."""

from collections.abc import Callable, Sequence
from itertools import groupby

from beltbook_pipeline.extract.factors import adders, arcs, widths
from beltbook_pipeline.extract.factors.driver_classes import extract_driver_classes
from beltbook_pipeline.extract.factors.lengths import extract_length_factors
from beltbook_pipeline.extract.factors.min_sheaves import extract_min_sheaves
from beltbook_pipeline.extract.factors.service import extract_service_factors
from beltbook_pipeline.extract.parts import grooves, wheels
from beltbook_pipeline.extract.parts.belts import extract_belts
from beltbook_pipeline.extract.parts.sheaves import extract_sheaves
from beltbook_pipeline.extract.parts.variable_speed import extract_variable_speed_drives
from beltbook_pipeline.extract.ratings.table import extract_ratings
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.extract.stock.drives import extract_stock_drives
from beltbook_pipeline.identify.entries import Entry
from beltbook_pipeline.identify.identity import Basis, Identified
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.table_spec import Kind

EXTRACTORS: dict[Kind, Callable[[Region], None]] = {
    "ratings": extract_ratings,
    "length_factors": extract_length_factors,
    "arc_factors": arcs.extract_arc_factors,
    "service_factors": extract_service_factors,
    "additional_service_factors": adders.extract_additional_factors,
    "belt_widths": widths.extract_belt_widths,
    "teeth_in_mesh": widths.extract_teeth_in_mesh,
    "min_sheaves": extract_min_sheaves,
    "sheaves": extract_sheaves,
    "sprockets": wheels.extract_sprockets,
    "standard_diameters": wheels.extract_standard_diameters,
    "belts": extract_belts,
    "driver_classes": extract_driver_classes,
    "grooves": grooves.extract_grooves,
    "variable_speed_drives": extract_variable_speed_drives,
    "h_factors": arcs.extract_h_factors,
    "idler_adders": adders.extract_idler_adders,
    "face_widths": grooves.extract_face_widths,
}


def extract_entry(entry: Entry, catalog: Catalog) -> list[Region]:
    """Extract an entry's settled tables. Stock drive pages are read from the lines under their title."""
    spec = entry.spec
    if spec.kind == "stock_drives":
        unit, size_unit = catalog.printed_units
        basis = Basis(spec.sections, spec.product, spec.unit or unit, spec.size_unit or size_unit)
        region = Region(catalog, spec, entry.lines, basis)
        extract_stock_drives(region)
        return [region] if region.result.rows else []
    regions = _regions([one for one in entry.found if one.kind and not one.doubts], entry, catalog)
    for region in regions:
        EXTRACTORS[spec.kind](region)
        left_over = {id(token.line): token for r in region.records if (token := r.cells.get("left_over"))}
        region.report_left_over(spec.kind, left_over.values())
    return regions


def _regions(found: Sequence[Identified], entry: Entry, catalog: Catalog) -> list[Region]:
    regions = []
    for _, run in groupby(found, key=_extracted_with):
        first, *others = parts = list(run)
        lines = list(first.table.lines)
        for table in dict.fromkeys(one.table for one in others if one.table is not first.table):
            lines += [*(cell.token.line for cell in table.title), *table.lines]
        regions.append(Region(catalog, entry.spec, lines, first.basis, parts))
    return regions


def _extracted_with(one: Identified) -> object:
    """Check the parts of a rating table or a sheave list together, and a table's length factors too."""
    if one.grids or one.kind == "sheaves":
        return one.basis
    return one.table if one.kind == "length_factors" else one
