"""Reading between the printed figures of a table. Nothing is ever read beyond its edges."""

from bisect import bisect_left
from collections.abc import Iterable

from beltbook.cells import CellBook, Reading, Row

# Keys this close are the same key: a metric size is rounded on its way to inches.
SAME_KEY = 1e-3


def _neighbors(keys: tuple[float, ...], key: float) -> range:
    """The positions of the key itself, or of the two on either side of it; none if it is outside."""
    above = bisect_left(keys, key - SAME_KEY)
    if above == len(keys):
        return range(0)
    if keys[above] <= key + SAME_KEY:
        return range(above, above + 1)
    return range(above - 1, above + 1) if above else range(0)


class Curve:
    """One `column` of a table's rows, by a rising `key`. `labels` are the other columns that place a row.

    A row with a doubtful key, or a value that nothing vouches for, is left out and so is read across.
    """

    __slots__ = ("_cells", "_column", "_labels", "_printed", "_rows", "_values", "keys")

    def __init__(self, rows: Iterable[Row], key: str, column: str, cells: CellBook, *labels: str) -> None:
        self._cells, self._column, self._labels = cells, column, (key, *labels)
        self._rows: dict[float, Row] = {}
        self._printed: dict[float, float] = {}
        for row in rows:
            value = row[column]
            if row["status"] == "suspect":
                is_usable = cells.trusts(row, key, *labels) and cells.has_safe_value(row, column)
                value = reading.value if is_usable and (reading := cells.reading(row, column)) else None
            if value is not None:
                self._rows[row[key]] = row
                self._printed[row[key]] = value
        self.keys = tuple(sorted(self._printed))
        self._values = tuple(map(self._printed.__getitem__, self.keys))

    def at(self, key: float) -> float | None:
        if key in self._printed:
            return self._printed[key]
        # `_neighbors` written out, since a search spends most of its time here.
        keys, values = self.keys, self._values
        above = bisect_left(keys, key - SAME_KEY)
        if above == len(keys):
            return None
        gap = keys[above] - key
        if gap <= SAME_KEY:
            return values[above]
        if not above:
            return None
        return values[above] - (values[above] - values[above - 1]) * gap / (keys[above] - keys[above - 1])

    def sources(self, key: float) -> list[tuple[float, Reading]]:
        """The one or two printed figures behind `at`, with their keys."""
        rows = ((self.keys[i], self._rows[self.keys[i]]) for i in _neighbors(self.keys, key))
        return [(at, r) for at, row in rows if (r := self._cells.reading(row, self._column, self._labels))]


class Grid:
    """A rating table: a curve over rpm for each size of small wheel."""

    __slots__ = ("_by_size", "_columns", "sizes")

    def __init__(self, rows: Iterable[Row], size: str, cells: CellBook) -> None:
        columns: dict[float, list[Row]] = {}
        for row in rows:
            if row["status"] != "suspect" or cells.trusts(row, size):
                columns.setdefault(row[size], []).append(row)
        self.sizes = tuple(sorted(columns))
        self._columns = tuple(Curve(columns[s], "rpm", "hp", cells, size) for s in self.sizes)
        self._by_size = dict(zip(self.sizes, self._columns, strict=True))

    def __bool__(self) -> bool:
        return bool(self.sizes)

    def spans(self, size: float) -> bool:
        return bool(_neighbors(self.sizes, size))

    def at(self, size: float, rpm: float) -> float | None:
        if column := self._by_size.get(size):
            return column.at(rpm)
        if not (near := _neighbors(self.sizes, size)):
            return None
        low, high = near[0], near[-1]
        low_hp, high_hp = self._columns[low].at(rpm), self._columns[high].at(rpm)
        if low_hp is None or high_hp is None:
            return None
        if low == high:
            return low_hp
        return low_hp + (high_hp - low_hp) * (size - self.sizes[low]) / (self.sizes[high] - self.sizes[low])

    def sources(self, size: float, rpm: float) -> list[tuple[float, float, Reading]]:
        """The printed figures behind `at`, each with its size and rpm."""
        near = _neighbors(self.sizes, size)
        return [(self.sizes[i], *source) for i in near for source in self._columns[i].sources(rpm)]

    def extent(self, size: float, unit: str) -> str:
        """What the table covers, in words, for a rating that lies outside it."""
        speeds = [keys for i in _neighbors(self.sizes, size) if (keys := self._columns[i].keys)]
        if not speeds:
            return f"{self.sizes[0]:g} to {self.sizes[-1]:g} {unit}"
        return f"{max(k[0] for k in speeds):g} to {min(k[-1] for k in speeds):g} rpm at {size:g} {unit}"
