"""A whole aligned table against its laws: shifted figures first, then each cell."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from beltbook_pipeline.repair.align import REQUIRED, Slot, fits
from beltbook_pipeline.repair.judge import Style, doubt, face_value, judge
from beltbook_pipeline.repair.laws import Law
from beltbook_pipeline.repair.tokens import Habits, Token, read_number

SHIFT_RULE = "shifted"
MISFIT_RULE = "table_misfit"
_SHORTEST_SHIFT = 3
_REACH_ROWS = 2
# A law fits if it explains this share of a table's cells with no digit changed.
_FITTING_SHARE = 0.45
_LOOSEST_TOLERANCE = 2.5


@dataclass(slots=True, eq=False)
class GridRow:
    slots: list[Slot]
    left_over: list[Token] = field(default_factory=list)


def settle(rows: Sequence[GridRow], habits: Habits) -> list[Law]:
    """Give every filled slot its cell. Returns the laws that do not fit, whose cells are all suspect."""
    by_law: dict[Law, list[Slot]] = defaultdict(list)
    columns: dict[Hashable, dict[int, Slot]] = defaultdict(dict)
    for index, row in enumerate(rows):
        for slot in row.slots:
            by_law[slot.law].append(slot)
            columns[slot.column][index] = slot
    for column in columns.values():
        _learn_style(list(column.values()), habits)
    misfitting = []
    for law, slots in by_law.items():
        if fitted := _as_printed(law, slots):
            for slot in slots:
                slot.law = fitted
        else:
            misfitting.append(law)
    for column in columns.values():
        if next(iter(column.values())).law not in misfitting:
            _undo_shift(column)
    for law, slots in by_law.items():
        for slot in slots:
            _judge(slot, habits, law in misfitting)
    _take_strays_home(rows, habits)
    for line in [*(row.slots for row in rows), *(list(column.values()) for column in columns.values())]:
        _distrust_repairs(line, habits)
    return misfitting


def _judge(slot: Slot, habits: Habits, is_misfit: bool = False) -> None:
    token = slot.token
    if token is None:
        slot.cell = None
    elif is_misfit:
        value = face_value(token.text, slot.style, None, habits)
        slot.cell = token.cell(value, "suspect", MISFIT_RULE, f"Its table does not follow {slot.law.name}.")
    else:
        cell = slot.cell = judge(token, slot.expected, slot.style, slot.law, habits)
        if slot.moved_rows and cell.status != "suspect":
            rows = "one row" if abs(slot.moved_rows) == 1 else f"{abs(slot.moved_rows)} rows"
            way = "high" if slot.moved_rows > 0 else "low"
            cell.status, cell.rule = "repaired", SHIFT_RULE
            cell.reason = f"{token.text} stands {rows} too {way}; only here does it fit {slot.law.name}."


def _learn_style(slots: Sequence[Slot], habits: Habits) -> None:
    """A column may be printed to whole numbers, or in part to one more decimal, unlike its table."""
    if habits.trims_zeros:
        return
    votes: Counter[str] = Counter()
    for slot in slots:
        if slot.token and (read := read_number(slot.token.text)).value is not None:
            miss = abs(read.value - slot.expected)
            votes["all"] += 1
            if read.decimals is None and slot.expected >= 20:
                votes["whole"] += miss <= 1
            elif read.decimals == max(slot.style.decimals) + 1:
                votes["finer"] += 1
                # A digit that OCR added takes a figure further from the law; a printed one, nearer.
                votes["nearer"] += miss < abs(
                    read.value - int(read.digits[-1]) / 10**read.decimals - slot.expected
                )
    is_finer = votes["finer"] >= 8 and votes["nearer"] >= 0.6 * votes["finer"]
    for slot in slots:
        if votes["whole"] * 2 > votes["all"]:
            slot.style = Style.fixed(0)
        elif is_finer and not habits.mark_digits:
            slot.style = Style(slot.style.step, (*slot.style.decimals, max(slot.style.decimals) + 1))


def _as_printed(law: Law, slots: Sequence[Slot]) -> Law | None:
    """The law with the tolerance and spread that this table shows. None if it does not fit."""
    misses = []
    for slot in slots:
        if slot.token:
            read = read_number(slot.token.text)
            values = [] if read.value is None else [read.value]
            if values and read.decimals is None:
                values += [values[0] / 10**places for places in slot.style.decimals]
            misses.append(min((abs(v - slot.expected) for v in values), default=1e9) / slot.style.step)
    near = [miss for miss in misses if miss <= _LOOSEST_TOLERANCE + law.tolerance]
    if len(misses) <= 5:
        return law
    if len(near) < _FITTING_SHARE * len(misses):
        return None
    # Pure rounding puts the median at a quarter of a step.
    tolerance = max(law.tolerance, round(3.6 * float(np.median(near)), 1))
    if tolerance > _LOOSEST_TOLERANCE + law.tolerance:
        return None
    within = [miss for miss in near if miss <= tolerance + 1e-6]
    spread = max(float(np.quantile(within, 0.95)) - 0.45, 0.06, 1 / len(within) ** 0.5)
    scatter = max(float(np.quantile(within, 0.9)) - 0.45, 0)
    return law._replace(tolerance=max(tolerance, round(0.5 + 5 * scatter, 1)), spread=spread)


def _belongs(token: Token | None, slot: Slot | None) -> bool:
    return token is not None and slot is not None and fits(token.text, slot, slot.law.tolerance + 1e-6)


def _undo_shift(column: dict[int, Slot]) -> None:
    """Move each run of figures that fit the column a row or two away, and not where they stand."""
    astray = {i for i, slot in column.items() if slot.token and not _belongs(slot.token, slot)}
    for offset in (1, -1, 2, -2):
        if len(astray) < _SHORTEST_SHIFT:
            return
        for run in _runs(column, astray, offset):
            tokens = [column[i].token for i in run]
            for i in run:
                column[i].token = None
            for i, token in zip(run, tokens, strict=True):
                target = column[i + offset]
                # At the end of a run the print repeats a figure to fill the gap.
                if not _belongs(target.token, target):
                    target.token, target.moved_rows = token, offset
            astray -= {*run, *(i + offset for i in run)}


def _runs(column: dict[int, Slot], astray: set[int], offset: int) -> list[list[int]]:
    """Runs may hold single figures that fit nowhere, since a shifted figure can be misread as well."""
    runs: list[list[int]] = []
    for i, slot in column.items():
        if not slot.moved_rows and _belongs(slot.token, column.get(i + offset)):
            gap = range(runs[-1][-1] + 1, i) if runs else range(9)
            if len(gap) <= 1 and all(k in astray and k + offset in column for k in gap):
                runs[-1] += [*gap, i]
            else:
                runs.append([i])
    found = []
    for run in runs:
        proof = [i for i in run if i in astray and _belongs(column[i].token, column[i + offset])]
        if len(proof) >= _SHORTEST_SHIFT:
            # Figures that fit in both places move only if they lie inside the run, or it lands on them.
            first, last = (proof[0], run[-1]) if offset > 0 else (run[0], proof[-1])
            found.append([i for i in run if first <= i <= last])
    return found


def _take_strays_home(rows: Sequence[GridRow], habits: Habits) -> None:
    """Move a figure that fits nowhere in its row to the one gap nearby that it does fit."""
    strays: list[tuple[int, Token, Slot | None]] = []
    for index, row in enumerate(rows):
        strays += [(index, token, None) for token in row.left_over]
        strays += [(index, s.token, s) for s in row.slots if s.token and _is_unexplained(s)]
    gaps: dict[int, list[Slot]] = {}
    for index, token, old in strays:
        near = [i for i in range(index - _REACH_ROWS, index + _REACH_ROWS + 1) if 0 <= i < len(rows)]
        for i in near:
            gaps.setdefault(i, _gaps(rows[i].slots))
        homes = [(i, s) for i in near for s in gaps[i] if i != index and _is_home(token, s, habits)]
        if len(homes) == 1:
            home_index, home = homes[0]
            if old is None:
                rows[index].left_over.remove(token)
            elif old.token is token:
                old.token = old.cell = None
            elif token in rows[index].left_over:
                rows[index].left_over.remove(token)
            if home.token is not None:
                rows[home_index].left_over.append(home.token)
            home.token, home.moved_rows = token, home_index - index
            gaps[home_index].remove(home)
            _judge(home, habits)


def _is_unexplained(slot: Slot) -> bool:
    return slot.cell is not None and slot.cell.status == "suspect" and slot.cell.rule != MISFIT_RULE


def _gaps(slots: Sequence[Slot]) -> list[Slot]:
    """Slots that lack a good figure, in a part of the row where one is to be expected."""
    return [s for s in slots if _is_unexplained(s) or (s.token is None and s.blank_cost >= REQUIRED / 4)]


def _is_home(token: Token, slot: Slot, habits: Habits) -> bool:
    # Two digits agree with an inexact law too often by chance.
    is_telling = len(read_number(token.text).digits) > 2 or slot.law.tolerance < 0.5
    if not is_telling or not fits(token.text, slot, 0.5 + 2 * slot.law.spread):
        return False
    return judge(token, slot.expected, slot.style, slot.law, habits).status != "suspect"


def _distrust_repairs(line: Sequence[Slot], habits: Habits) -> None:
    """In a row or column that mostly breaks the law, a figure one slip from it is a coincidence."""
    filled = [slot for slot in line if slot.cell and slot.token]
    if len(filled) < 4 or sum(map(_is_unexplained, filled)) * 2 <= len(filled):
        return
    for slot in filled:
        assert slot.cell is not None and slot.token is not None
        if slot.cell.status == "repaired" and not _belongs(slot.token, slot):
            slot.cell.value = face_value(slot.token.text, slot.style, slot.expected, habits)
            reason = f"Read as {slot.token.text}, in a row or column that mostly breaks {slot.law.name}."
            doubt(slot.cell, slot.law.rule, reason)
