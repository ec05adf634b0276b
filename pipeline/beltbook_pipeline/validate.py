"""The gate before publishing: pandera schemas, made from the table declarations."""

from collections.abc import Callable, Iterator

import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrors

from beltbook.schema import Column, Table
from beltbook.tables import CELLS, TABLES
from beltbook_pipeline.parquet import ARROW_TYPES, Tables
from beltbook_pipeline.records import key_text
from beltbook_pipeline.tabulate import ValidationError

Test = Callable[[pd.DataFrame], "pd.Series[bool]"]

_MOST_SHOWN = 10
_CHECKED = ("ok", "repaired")
# Each law has its own tolerance, applied by repair. This outer limit catches a fault in repair itself.
_FARTHEST_SHARE = 0.1
_FARTHEST_SMALL = 0.15

# Columns of one row that a checked reading never has out of order.
_ASCENDING = {
    "ratio_addons": ("ratio_from", "ratio_to"),
    "stock_drives": ("small_in", "large_in"),
    "sheaves": ("datum_in", "outside_in"),
    "variable_speed_drives": ("rpm_min", "rpm_max"),
}


def validate(tables: Tables) -> None:
    """Raise ValidationError, listing each fault with its place, unless every table meets its schema."""
    frames = {name: table.to_pandas(types_mapper=pd.ArrowDtype) for name, table in tables.items()}
    cells = frames.get(CELLS.name, pd.DataFrame(columns=["cell_id"]))
    cell_ids = set(cells["cell_id"].tolist())
    faults: list[str] = []
    for name, frame in frames.items():
        try:
            schema(TABLES[name], cell_ids).validate(frame, lazy=True, inplace=True)
        except SchemaErrors as errors:
            faults += _describe(TABLES[name], frame, errors, cells)
    if faults:
        more = [f"and {len(faults) - _MOST_SHOWN} more"] * (len(faults) > _MOST_SHOWN)
        raise ValidationError("\n  ".join(["these rows fail validation:", *faults[:_MOST_SHOWN], *more]))


def schema(table: Table, cell_ids: set[str]) -> pa.DataFrameSchema:
    """Types hold for every row. A suspect row keeps its values as read, so it is spared the rest."""
    columns = {
        column.name: pa.Column(pd.ArrowDtype(ARROW_TYPES[column.type]), nullable=True)
        for column in table.stored_columns
    }
    checks = [pa.Check(test, error=rule, ignore_na=False) for rule, test in _rules(table, cell_ids)]
    return pa.DataFrameSchema(columns, checks=checks, name=table.name, strict=True, ordered=True)


def _rules(table: Table, cell_ids: set[str]) -> Iterator[tuple[str, Test]]:
    key = ["catalog", "edition", *table.key]
    yield "its key must be unique", lambda rows: ~rows.duplicated([*key]) | _is_suspect(rows)
    for column in table.stored_columns:
        yield from _column_rules(column)
    links = [column.cell_column for column in table.columns if column.printed]
    for link in links:
        yield f"{link} must name a cell", _refers(link, cell_ids)
    if table.name in _ASCENDING:
        low, high = _ASCENDING[table.name]
        yield f"{low} must not exceed {high}", lambda rows: _if_checked(rows, rows[low] <= rows[high])
    if table is CELLS:
        yield "an ok or repaired value must be near its law's figure", _near_expected


def _column_rules(column: Column) -> Iterator[tuple[str, Test]]:
    name, choices = column.name, column.choices
    if column.required:
        yield f"{name} must be given", lambda rows: rows[name].notna() | _is_suspect(rows)
    if choices:
        yield (
            f"{name} must be one of {', '.join(choices)}",
            lambda rows: rows[name].isin(choices) | rows[name].isna(),
        )
    if column.bounds:
        low, high = column.bounds
        yield (
            f"{name} must be from {low:g} to {high:g}",
            lambda rows: rows[name].between(low, high).fillna(True) | _is_suspect(rows),
        )


def _refers(link: str, cell_ids: set[str]) -> Test:
    return lambda rows: pd.Series([cell in cell_ids for cell in rows[link].tolist()]) | rows[link].isna()


def _is_suspect(rows: pd.DataFrame) -> "pd.Series[bool]":
    return rows["status"] == "suspect"


def _if_checked(rows: pd.DataFrame, holds: "pd.Series[bool]") -> "pd.Series[bool]":
    return holds.fillna(True) | ~rows["status"].isin(_CHECKED)


def _near_expected(cells: pd.DataFrame) -> "pd.Series[bool]":
    distance = (cells["value"] - cells["expected"]).abs()
    return _if_checked(cells, distance <= cells["expected"].abs() * _FARTHEST_SHARE + _FARTHEST_SMALL)


def _describe(table: Table, frame: pd.DataFrame, errors: SchemaErrors, cells: pd.DataFrame) -> Iterator[str]:
    # A frame-wide check reports every column of a bad row.
    for case in errors.failure_cases.drop_duplicates(["check", "index"]).to_dict("records"):
        if pd.isna(case["index"]):
            yield f"{table.name}: {case['column']}: {case['check']}: {case['failure_case']}"
            continue
        row = {name: None if pd.isna(value) else value for name, value in frame.loc[case["index"]].items()}
        subject = "value" if table is CELLS else case["check"].split()[0]
        key = key_text(table.name, tuple(row[name] for name in table.key))
        cell_id = row.get(f"{subject}_cell") or row.get("cell_id")
        found = cells[cells["cell_id"] == cell_id].to_dict("records") if cell_id else []
        place = "".join(
            f" ({c['source_file']}, page {c['page']}, line {c['line']})" for c in found[:1] if c["line"]
        )
        value = f"; it is {row[subject]}" if row.get(subject) is not None else ""
        yield f"{row['catalog']}/{row['edition']} {table.name} {key}{place}: {case['check']}{value}"
