"""The current editions, their belt sections, and their rows of each table."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TypeVar

from beltbook.cells import CellBook, Row
from beltbook.errors import InputError
from beltbook.store import Store

T = TypeVar("T")
U = TypeVar("U")

BELT_NUMBER = r"\d{1,5}(?:\.\d+)?"
KINDS = {"classical": "v-belt", "wedge": "v-belt", "timing": "timing", "variable_speed": "variable-speed"}


@dataclass(frozen=True)
class Edition:
    catalog: str
    edition: str
    maker: str
    title: str
    family: str
    units: str
    sheave_part: str | None

    @property
    def kind(self) -> str:
        return KINDS[self.family]


class Tables:
    """Reads each table once while the indexes are built, and is dropped afterwards."""

    def __init__(self, store: Store, cells: CellBook, editions: Sequence[Edition]) -> None:
        self.store = store
        self.cells = cells
        self.editions = editions
        self._rows: dict[str, dict[tuple[str, str | None], list[Row]]] = {}

    def rows(self, table: str, edition: Edition, section: str | None = None) -> list[Row]:
        """A catalog's rows; of one section, if that is given."""
        if table not in self._rows:
            grouped = self._rows.setdefault(table, defaultdict(list))
            for row in self.store.query(_QUERIES[table]) if table in _QUERIES else self.store.rows(table):
                grouped[row["catalog"], None].append(row)
                if row.get("section"):
                    grouped[row["catalog"], row["section"]].append(row)
        return self._rows[table].get((edition.catalog, section), [])

    def sections(
        self, build: Callable[[Edition, Row, Sequence["Section"], T, "Tables"], U], shared: Mapping[str, T]
    ) -> Iterator[U]:
        """Every section, built from its row, its catalog's other sections and what that catalog shares."""
        for edition in self.editions:
            rows = sorted(self.rows("sections", edition), key=lambda row: row["section"])
            siblings = [Section(edition, row) for row in rows]
            yield from (build(edition, row, siblings, shared[edition.catalog], self) for row in rows)


# Thousands of center distances name a few dozen belts, and only the belts are needed.
_QUERIES = {
    "center_distances": "SELECT catalog, section, belt, min(belt_cell) AS belt_cell, 'suspect' AS status "
    "FROM center_distances GROUP BY ALL ORDER BY ALL"
}


def read_editions(store: Store) -> tuple[Edition, ...]:
    editions = (Edition(*(row[field.name] for field in fields(Edition))) for row in store.rows("editions"))
    return tuple(sorted(editions, key=lambda edition: edition.catalog))


def squash(name: str) -> str:
    """A part's name without what people vary in typing it.

    >>> squash("5vx-1120"), squash(" C 144")
    ('5VX1120', 'C144')
    """
    return re.sub(r"[\s_-]", "", name).upper()


def pick_editions(editions: Sequence[Edition], catalog: str | None, kind: str) -> Sequence[Edition]:
    """The catalog named, or those whose name or maker holds the text, or else all."""
    if catalog is None:
        return editions
    wanted = re.sub(r"\W", "", squash(catalog))
    exact = [edition for edition in editions if squash(edition.catalog) == wanted]
    loose = [e for e in editions if wanted and wanted in re.sub(r"\W", "", squash(e.catalog + e.maker))]
    if not (exact or loose):
        known = ", ".join(edition.catalog for edition in editions) or "none"
        raise InputError(f"catalog {catalog!r} is not a {kind} catalog. There are: {known}", "catalog")
    return exact or loose


class Section:
    """What every kind of belt section has: a name, a catalog, and a way to name its belts."""

    def __init__(self, edition: Edition, row: Row) -> None:
        self.edition = edition
        self.name: str = row["section"]
        self.profile: str = row["profile"]
        self.stock_section: str = row["stock_section"]
        self.length_section: str = row["length_section"]
        self.caution: str | None = row["caution"]
        # The first table that a search needs and the catalog lacks.
        self.missing_table: str | None = None
        self._row = row
        self._belt_name: str = row["belt_name"] or self.name + "{number}"
        before, _, after = squash(self._belt_name).partition("{NUMBER}")
        self._belt_pattern = re.compile(rf"{re.escape(before)}({BELT_NUMBER}){re.escape(after)}")

    def belt_name(self, number: float) -> str:
        return self._belt_name.format(number=f"{number:g}")

    def belt_number(self, name: str) -> float | None:
        """The number in the name of one of this section's belts."""
        match = self._belt_pattern.fullmatch(squash(name))
        return float(match[1]) if match else None

    def belt_length_in(self, number: float) -> float:
        row = self._row
        is_long = row["long_above"] is not None and number > row["long_above"]
        offset_in = row["long_length_offset_in" if is_long else "length_offset_in"]
        return round(float(number * (row["length_per_number_in"] or 1) + (offset_in or 0)), 6)

    def number_of_length(self, length_in: float) -> float:
        """The inverse of `belt_length_in`, to the nearest whole number."""
        per_number_in = self._row["length_per_number_in"] or 1
        offsets_in = (self._row[name] or 0 for name in ("length_offset_in", "long_length_offset_in"))
        numbers = (round((length_in - offset_in) / per_number_in) for offset_in in offsets_in)
        return float(min(numbers, key=lambda number: abs(self.belt_length_in(number) - length_in)))


def first_missing(tables: Mapping[str, object]) -> str | None:
    return next((name for name, rows in tables.items() if not rows), None)


def numbers_in(listed: str | None) -> tuple[float, ...]:
    """A column of numbers parted by commas."""
    return tuple(float(number) for number in (listed or "").split(",") if number.strip())
