"""A table read as one kind: its records, or its groups of machines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from beltbook_pipeline.identify.driver_classes import classes_in, driver_records
from beltbook_pipeline.identify.headings import heading_count, is_data
from beltbook_pipeline.identify.identity import Basis, Identified, Record
from beltbook_pipeline.identify.lists import read_list
from beltbook_pipeline.identify.motor_tables import motor_grid
from beltbook_pipeline.identify.rating_tables import find_ratings
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.series import by_section, rising_runs, standard_diameters
from beltbook_pipeline.identify.service_columns import stated_columns
from beltbook_pipeline.identify.service_tables import service_table
from beltbook_pipeline.identify.vocabulary import KINDS
from beltbook_pipeline.identify.words import Words, plain
from beltbook_pipeline.model.config import CONFIG_NAME
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.model.table_spec import Kind, TableSpec


def words_of(table: Table, sections: Sections) -> Words:
    rows = table.spread()
    count = max(heading_count(rows, sections), table.heading_rows)
    words = Words.of(table, min(count, 6))
    # A list on its side has its headings at the left, and a grid's corner may run down beside figures.
    cells = (cell for row in rows[count : 8 if len(rows) < 8 else count + 2] for cell in row[:3])
    labels = (
        plain(cell.text)
        for cell in cells
        if sum(map(str.isalpha, cell.text)) > 3 and not is_data(cell.text, sections)
    )
    return replace(words, headings=tuple(dict.fromkeys((*words.headings, *labels))))


def read_as(kind: Kind, table: Table, sections: Sections, stated: Sequence[str] = ()) -> list[Identified]:
    """A table as one of this kind, once for each of its series; nothing if it has not the shape."""
    words = words_of(table, sections)
    if kind == "service_factors":
        return list(filter(None, [service_table(table)]))
    if kind == "min_sheaves":
        records = motor_grid(table, words)
    elif kind == "standard_diameters":
        records = standard_diameters(table, words)
    else:
        records = read_list(table, KINDS[kind], sections, stated) if kind in KINDS else []
    series = list(_series(kind, records, sections))
    return [Identified(table, words, kind, Basis(names), records=own) for names, own in series if own]


def _series(
    kind: Kind, records: list[Record], sections: Sections
) -> Iterator[tuple[tuple[str, ...], list[Record]]]:
    for names, own in by_section(records, sections):
        if kind == "length_factors" and not names:
            yield from ((names, run) for run in rising_runs(own))
        elif names != ("?",):
            yield names, own


def read_stated(spec: TableSpec, tables: Sequence[Table], sections: Sections) -> list[Identified]:
    if spec.kind == "ratings":
        given = Line(CONFIG_NAME, 1, 1, "\t".join(spec.columns)) if spec.columns else None
        own = Sections({name: sections[name] for name in spec.sections})
        return find_ratings(tables, own, is_stated=True, given=given)
    if spec.kind == "service_factors":
        columns = stated_columns(spec.columns)
        return [one for table in tables if (one := service_table(table, columns, spec.machines))]
    if spec.kind == "driver_classes":
        return [one for t in tables for one in read_drivers(t, spec.columns or classes_in(t.lines))]
    return [one for table in tables for one in read_as(spec.kind, table, sections, spec.columns)]


def read_drivers(table: Table, classes: Sequence[str]) -> list[Identified]:
    records = list(driver_records(table.lines, classes))
    return [Identified(table, Words.of(table, 0), "driver_classes", records=records)] if records else []
