"""Excel workbooks, each cell as the sheet shows it."""

import datetime
import math
import re
import warnings
from collections.abc import Generator, Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from beltbook.errors import SourceError

_NOT_DIGITS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_DENOMINATOR = re.compile(r"[?#0]\s*/\s*([?#]+|[1-9]\d*)")
_DECIMALS = re.compile(r"[0#?,]*(?:\.(0*)([#?]*))?")
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def is_workbook(path: Path) -> bool:
    if path.suffix.lower() in (".xls", ".ods", ".numbers"):
        raise SourceError(f"{path}: save it as .xlsx or .csv")
    return path.suffix.lower() in (".xlsx", ".xlsm")


def shown(value: object, number_format: str | None = None) -> str:
    """A cell's text under its number format, but with no thousands separator.

    >>> shown(1.1, "0.00"), shown(2.375, "# ?/?"), shown(1750.0), shown(0.125, "0.0%")
    ('1.10', '2 3/8', '1750', '12.5%')
    """
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        return str(value).strip().replace("\r\n", "\n")
    pattern = _NOT_DIGITS.sub("", number_format or "").split(";")[0].strip()
    if fraction := _DENOMINATOR.search(pattern):
        return _as_fraction(value, fraction[1])
    percent = "%" if pattern.endswith("%") else ""
    number = Decimal(f"{value:.15g}").scaleb(2 if percent else 0)
    digits = _DECIMALS.fullmatch(pattern.removesuffix("%"))
    if not digits or not digits[0]:
        return f"{number:f}{percent}"
    fixed, optional = (len(part or "") for part in digits.groups())
    whole, _, decimals = f"{number.quantize(Decimal(10) ** -(fixed + optional), context=_EXACT):f}".partition(
        "."
    )
    decimals = decimals[:fixed] + decimals[fixed:].rstrip("0")
    return f"{whole.zfill(pattern.count('0') if pattern.isdigit() else 0)}.{decimals}".rstrip(".") + percent


def _as_fraction(value: float, denominator: str) -> str:
    if denominator.isdigit():
        size = Fraction(round(abs(value) * int(denominator)), int(denominator))
    else:
        size = Fraction(abs(value)).limit_denominator(10 ** len(denominator) - 1)
    whole, part = divmod(size, 1)
    return "-" * (value < 0) + (" ".join(str(piece) for piece in (whole, part) if piece) or "0")


def workbook_rows(path: Path, *, formatted: bool = True) -> Generator[tuple[int, int, list[str]], None, None]:
    """The sheet number, row number and cells of each row that is not blank. Hidden sheets are passed over."""
    try:
        with path.open("rb") as file:
            yield from _rows(file, formatted)
    except Exception as error:  # openpyxl lets through whatever zip, zlib or XML raises
        cause = getattr(error, "strerror", None) or "it is damaged, has a password, or is not an .xlsx file"
        raise SourceError(f"{path}: {cause}") from error


def _rows(file: Any, formatted: bool) -> Iterator[tuple[int, int, list[str]]]:
    import openpyxl  # slow to import, and rarely needed

    with warnings.catch_warnings(action="ignore"):
        book: Any = openpyxl.load_workbook(file, read_only=True, data_only=True)
    for page, sheet in enumerate(book.worksheets, 1):
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some writers record a wrong size
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells = [shown(cell.value, cell.number_format if formatted else None) for cell in row]
            if any(cells):
                yield page, number, cells
