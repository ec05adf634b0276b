"""The curve of a column of length factors, from its figures as they were read."""

from collections.abc import Callable, Sequence

from beltbook_pipeline.model.token import Token
from beltbook_pipeline.repair.judge import Style
from beltbook_pipeline.repair.laws import Law, fit_length_factor
from beltbook_pipeline.repair.order import bounds_in_order
from beltbook_pipeline.repair.styles import guess_figure
from beltbook_pipeline.repair.tokens import Habits, read_number

Curve = Callable[[float], float]

# Published length factors wander up to 0.02 from a smooth curve.
LENGTH_FACTOR = Law("length_factor_law", "the smooth rise with length", 2.2, 0.6)
_FEWEST_POINTS = 4


def fit_curve(pairs: Sequence[tuple[Token, Token]], style: Style, habits: Habits) -> Curve | None:
    """Fit the law to (length, factor) pairs in rising order. Lengths that are out of order are left out."""
    lengths = [read_number(length.text).value or None for length, _ in pairs]
    points = [
        (length, guess_figure(factor, style, habits))
        for (_, factor), length, out_of_order in zip(pairs, lengths, bounds_in_order(lengths), strict=True)
        if length and not out_of_order
    ]
    return fit_length_factor(points, style.step) if len(points) >= _FEWEST_POINTS else None
