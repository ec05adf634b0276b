"""Curated rows, with each value spelled as a clean print would have it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeVar

import pyarrow.parquet as parquet

Record = dict[str, Any]
K = TypeVar("K", bound=Hashable)

_DECIMAL = re.compile(r"\d*(?:\.(\d+))?")


@dataclass(frozen=True, eq=False)
class Entry:
    row: Record
    cells: dict[str, Record]  # by column
    texts: dict[str, str]

    def __getitem__(self, column: str) -> str:
        """The printed text; empty for a blank."""
        return self.texts.get(column, "")

    def place(self, column: str) -> tuple[int, int, int]:
        cell = self.cells[column]
        return cell["page"], cell["line"], cell["char_start"]

    def fraction(self, column: str, joint: str = "-") -> str:
        if self.row[column] is None:
            return ""
        whole, part = divmod(abs(Fraction(self.row[column])), 1)
        text = f"{whole}{joint}{part}" if whole and part else str(part or whole)
        return f"-{text}" if self.row[column] < 0 else text


class Curated:
    """One catalog's rows in a curated folder."""

    def __init__(self, folder: Path, catalog: str) -> None:
        self._folder, self._catalog = folder, catalog
        self._cells = {cell["cell_id"]: cell for cell in self._records("cells")}
        self._styles: defaultdict[object, Counter[tuple[int, bool]]] = defaultdict(Counter)
        for cell in self._cells.values():
            if found := _as_printed(cell):
                self._styles[_kind(cell)][len(found[1] or ""), found[0].startswith(".")] += 1

    def __call__(self, table: str, by: str | None = None) -> list[Entry]:
        """The table's rows, in the printed order of column `by` if it is given."""
        entries = []
        for row in self._records(table):
            ids = {name.removesuffix("_cell"): row[name] for name in row if name.endswith("_cell")}
            cells = {column: self._cells[cell_id] for column, cell_id in ids.items() if cell_id}
            texts = {
                name: self._text(value, cells.get(name)) for name, value in row.items() if value is not None
            }
            entries.append(Entry(row, cells, texts))
        return sorted(entries, key=lambda entry: entry.place(by)) if by else entries

    def _records(self, table: str) -> list[Record]:
        path = self._folder / f"{table}.parquet"
        return list(parquet.read_table(path, filters=[("catalog", "=", self._catalog)]).to_pylist())

    def _text(self, value: object, cell: Record | None) -> str:
        if not isinstance(value, float):
            return str(value)
        if cell and cell["value"] == value and (found := _as_printed(cell)):
            return found[0]
        styles = self._styles[_kind(cell)].most_common(1) if cell else []
        decimals, is_bare = styles[0][0] if styles else (1, False)
        text = f"{value:.{max(decimals, len(f'{value:g}'.partition('.')[2]))}f}"
        return text.removeprefix("0") if is_bare else text


def _as_printed(cell: Record) -> re.Match[str] | None:
    found = _DECIMAL.match(cell["raw_text"] or "")
    is_clean = found and found[0] and cell["status"] != "repaired" and float(found[0]) == cell["value"]
    return found if is_clean else None


def _kind(cell: Record) -> object:
    """Cells that are printed alike: those of one column and section, with as many whole digits."""
    section = re.match("section=[^;]*|", cell["row_key"] or "")
    digits = len(str(int(cell["value"] or 0)).lstrip("0"))
    return cell["table_name"], cell["column_name"], section and section[0], digits


def grouped(entries: Iterable[Entry], key: Callable[[Entry], K]) -> dict[K, list[Entry]]:
    groups: dict[K, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return groups


def in_panels(rows: list[list[str]], panels: int) -> list[list[str]]:
    """A long list set in several columns."""
    height = -(-len(rows) // panels)
    rows = rows + [[""] * len(rows[0])] * (height * panels - len(rows))
    return [[cell for row in rows[line::height] for cell in row] for line in range(height)]
