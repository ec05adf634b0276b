"""The tables in the lines that follow an entry's `title`."""

from collections.abc import Sequence
from dataclasses import replace

from beltbook_pipeline.identify.driver_classes import classes_in
from beltbook_pipeline.identify.identity import Identified
from beltbook_pipeline.identify.loose_pairs import loose_pairs
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.service_columns import stated_columns
from beltbook_pipeline.identify.service_tables import loose_service_table
from beltbook_pipeline.identify.shapes import read_drivers, read_stated
from beltbook_pipeline.identify.words import Words
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.format_1 import IMPLIED_GROOVE_COLUMNS, implied_service_columns
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.model.table_spec import TableSpec
from beltbook_pipeline.recover.tables import cut_out
from beltbook_pipeline.recover.tall_rows import tall_rows


def under_title(
    spec: TableSpec, lines: list[Line], tables: Sequence[Table], catalog: Catalog, sections: Sections
) -> list[Identified]:
    own = set(map(id, lines))
    inside = [_within(table, own) for table in tables if any(id(line) in own for line in table.lines)]
    if spec.kind == "ratings" and not inside:
        inside = [cut_out([], lines)]
    if spec.kind == "driver_classes":
        classes = spec.columns or classes_in(lines) or implied_service_columns(catalog)
        found = read_drivers(cut_out(lines[:1], lines), classes)
    else:
        found = read_stated(spec, [table for table in inside if table.rows], sections)
    if spec.kind == "grooves":
        found = _grooves(spec, found, tall_rows(lines), catalog, sections)
    if spec.kind == "service_factors":
        implied = stated_columns(implied_service_columns(catalog))
        loose = loose_service_table(lines, stated_columns(spec.columns), implied, spec.machines)
        placed = sum(len(one.groups) for one in found if one.columns)
        is_unclear = any(one.doubts and one.columns for one in found)
        # The reader may have found the cells of only a part of it.
        if not found or (len(loose.groups) > 2 * placed and not is_unclear):
            found = [loose]
    pairs = list(loose_pairs(lines)) if spec.kind == "variable_speed_drives" else []
    if len(pairs) > sum(len(one.records) for one in found):
        table = cut_out(lines[:1], lines)
        found = [Identified(table, Words.of(table, 0), spec.kind, records=pairs)]
    return found


def _grooves(
    spec: TableSpec, found: list[Identified], tall: Table | None, catalog: Catalog, sections: Sections
) -> list[Identified]:
    if not found and tall:
        return read_stated(spec, [tall], sections)
    has_letters = any(role.startswith("dimension") for one in found for r in one.records for role in r.cells)
    if has_letters or catalog.format > 1:
        return found
    implied = spec.model_copy(update={"columns": IMPLIED_GROOVE_COLUMNS})
    return read_stated(implied, [one.table for one in found], sections)


def _within(table: Table, lines: set[int]) -> Table:
    """The part of a table that stands in these lines. A reader may have joined two, or a title to one."""
    rows = tuple(row for row in table.rows if all(id(c.token.line) in lines for c in row.cells if c.text))
    title = tuple(cell for cell in table.title if id(cell.token.line) in lines)
    notes = tuple(cell for cell in table.notes if id(cell.token.line) in lines)
    return replace(table, rows=rows, title=title, notes=notes)
