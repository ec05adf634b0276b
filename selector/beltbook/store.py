"""Curated Parquet files as DuckDB views."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import duckdb

from beltbook.errors import DataError
from beltbook.tables import TABLES


def find_data(data_dir: str | os.PathLike[str] | None = None) -> Path:
    """The curated folder: the one given, `BELTBOOK_DATA`, `./curated`, or the copy in the package."""
    if chosen := data_dir or os.environ.get("BELTBOOK_DATA"):
        return Path(chosen)
    here = Path(__file__).parent
    for folder in (Path("curated"), here / "_curated", here.parents[1] / "curated"):
        if (folder / "manifest.json").is_file():
            return folder
    raise DataError("No curated data was found. Run `beltbook build`, or give --data.")


class Store:
    """A read-only view of one curated folder."""

    def __init__(self, data_dir: str | os.PathLike[str] | None = None) -> None:
        self.path = find_data(data_dir)
        self._connection = duckdb.connect()
        self._connection.execute("CREATE SCHEMA all_editions")
        for name in TABLES:
            path = str(self.path / f"{name}.parquet").replace("'", "''")
            self._connection.execute(f"CREATE VIEW all_editions.{name} AS FROM read_parquet('{path}')")
        for name in TABLES:
            self._connection.execute(
                f"CREATE VIEW {name} AS FROM all_editions.{name} SEMI JOIN "
                "(FROM all_editions.editions WHERE is_current) USING (catalog, edition)"
            )

    def rows(self, table: str) -> list[dict[str, Any]]:
        """Every row of one table's current editions."""
        return self.query(f"FROM {TABLES[table].name}")

    def query(self, sql: str, parameters: Sequence[object] = ()) -> list[dict[str, Any]]:
        with self._connection.cursor() as cursor:
            cursor.execute(sql, parameters)
            names = [column[0] for column in cursor.description]
            return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]
