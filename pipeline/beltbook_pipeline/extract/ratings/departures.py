"""Whether a clean table's misses of its law are the maker's own figures, or slips that the law can mend."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import median

from beltbook_pipeline.extract.ratings.columns import Column
from beltbook_pipeline.extract.ratings.rows import column_of
from beltbook_pipeline.repair.align import Slot, fits
from beltbook_pipeline.repair.tokens import read_number

_MISS_STEPS, _FEWEST_MISSES = 1.5, 4
_MOST_OF_THEM = 0.75
_FEWEST_OWN_ROWS, _OWN_ROW_SHARE = 3, 0.035

Rows = Sequence[Sequence[Slot]]


def has_rows_of_its_own(rows: Rows, is_mislabelled: Callable[[int], bool]) -> bool:
    """Tell whether several rows miss the law by a little throughout, though their speeds are read right."""
    count = 0
    for number, slots in enumerate(rows):
        own = [(slot.token.text, slot) for slot in slots if slot.token and column_of(slot).size]
        shares = [(read_number(text).value or 0) / slot.expected - 1 for text, slot in own]
        misses = sum(not fits(text, slot, _MISS_STEPS) for text, slot in own)
        if misses > max(_MOST_OF_THEM * len(own), _FEWEST_MISSES):
            count += abs(median(shares)) < _OWN_ROW_SHARE and not is_mislabelled(number)
    return count >= _FEWEST_OWN_ROWS


def has_shifted_column(rows: Rows) -> bool:
    """Tell whether most misses of some column are the law's figures for the row above, or the row below."""
    columns: dict[Column, list[Slot]] = defaultdict(list)
    for slot in (slot for slots in rows for slot in slots if column_of(slot).size):
        columns[column_of(slot)].append(slot)
    for slots in columns.values():
        misses = {
            n: s.token.text for n, s in enumerate(slots) if s.token and not fits(s.token.text, s, _MISS_STEPS)
        }
        for step in (-1, 1):
            moved = sum(
                0 <= n + step < len(slots) and fits(misses[n], slots[n + step], _MISS_STEPS) for n in misses
            )
            if moved > max(_MOST_OF_THEM * len(misses), _FEWEST_MISSES):
                return True
    return False
