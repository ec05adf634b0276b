"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
DataOption = Annotated[
    Path | None,
    typer.Option("--data", help="Curated folder. Default: BELTBOOK_DATA, ./curated, then the built-in copy."),
]
RawOption = Annotated[
    Path | None, typer.Option("--raw", help="Folder of raw catalogs. Default: ./raw_catalogs.")
]
CellArgument = Annotated[str, typer.Argument(help="A cell_id, or the id of a finding about a cell.")]
