"""Learning from a table's own figures how finely it prints, how it rounds, and whether its law fits."""

from collections.abc import Sequence
from statistics import median

from beltbook_pipeline.repair.align import Slot
from beltbook_pipeline.repair.judge import Style
from beltbook_pipeline.repair.laws import Law
from beltbook_pipeline.repair.tokens import Habits, read_number

# A law fits if at least this share of a table's cells is near it, with no digit changed.
_FITTING_SHARE = 0.45
_NEAR_STEPS = 3.5
_LOOSEST_STEPS = 2.2
_FEWEST_CELLS = 6
_FEWEST_FINER = 8


def learn_column_style(slots: Sequence[Slot], habits: Habits) -> None:
    """Unlike its table, a column may be printed to whole numbers, or for a stretch to one more decimal."""
    filled = [(slot, read_number(slot.token.text)) for slot in slots if slot.token]
    whole = sum(
        read.decimals is None
        and not read.tail
        and abs((read.value or 0) - slot.expected) <= 1 <= slot.expected / 20
        for slot, read in filled
    )
    # Where zeros are trimmed, a whole number is no sign of a coarser column unless all are whole.
    if whole > len(filled) * (0.9 if habits.trims_zeros else 0.5):
        for slot in slots:
            slot.style = Style.fixed(0)
        return
    # Counted by digits, as some of these will have lost their point.
    misses = {
        index: int(read.digits[:15] or 0) / 10 - slot.expected * 10 ** max(slot.style.decimals)
        for index, (slot, read) in enumerate(filled)
    }
    finer = [index for index, miss in misses.items() if abs(miss) < 2 and len(filled[index][1].digits) > 2]
    if len(finer) < _FEWEST_FINER or habits.mark_digits:
        return
    # Digits that OCR added are scattered, and take the figures above the law by half a step.
    if finer[-1] - finer[0] < 1.6 * len(finer) and abs(median(misses[index] for index in finer)) < 0.25:
        for slot, _ in filled[finer[0] : finer[-1] + 1]:
            slot.style = Style(slot.style.step, (*slot.style.decimals, max(slot.style.decimals) + 1))


def calibrate(law: Law, slots: Sequence[Slot]) -> bool:
    """Give each slot the tolerance, spread and rounding of its table. False if the law does not fit."""
    misses = [_miss(slot) for slot in slots if slot.token]
    if len(misses) < _FEWEST_CELLS:
        return True
    near = sorted(miss for miss in misses if abs(miss) <= _NEAR_STEPS)
    if len(near) < _FITTING_SHARE * len(misses):
        return False
    # Some makers cut figures short, where most round them.
    bias = median(near) if len(near) > 100 and 0.25 < abs(median(near)) < 0.7 else 0.0
    sizes = sorted(abs(miss - bias) for miss in near)
    # Pure rounding puts the median at a quarter of a step, and nothing beyond a half.
    tolerance = max(law.tolerance, round(3.6 * median(sizes), 1))
    if tolerance > _LOOSEST_STEPS:
        return False
    within = [size for size in sizes if size <= tolerance + 1e-6]
    tolerance = max(tolerance, round(0.5 + 5 * (within[int(0.9 * len(within))] - 0.45), 1))
    spread = max(within[int(0.95 * len(within))] - 0.45, 0.06, len(within) ** -0.5)
    fitted = law._replace(tolerance=tolerance, spread=spread)
    for slot in slots:
        slot.law = fitted
        slot.expected += bias * slot.style.step
    return True


def _miss(slot: Slot) -> float:
    """Steps from the law to the figure, with its point put back if that is nearer."""
    assert slot.token is not None
    read = read_number(slot.token.text)
    if read.value is None:
        return 1e9
    miss = read.value - slot.expected
    if read.decimals is None:
        miss = min(miss, read.value / 10 ** slot.style.decimals[0] - slot.expected, key=abs)
    return miss / slot.style.step
