"""Results to standard output, and warnings to standard error. Text stays text in each format."""

import csv
import json
import sys
from collections.abc import Iterable, Sequence

from beltbook_app.options import Format


def warn(message: str) -> None:
    print(message, file=sys.stderr)


def print_text(text: str) -> None:
    print(text)


def print_json(result: object) -> None:
    print(json.dumps(result, indent=2, default=str))


def print_rows(columns: Sequence[str], rows: Iterable[Sequence[object]], format: Format) -> None:
    """Print rows as an aligned table, as CSV, or as a JSON list of objects."""
    if format is Format.json:
        print_json([dict(zip(columns, row, strict=True)) for row in rows])
    else:
        csv.writer(sys.stdout).writerows([columns, *rows])
