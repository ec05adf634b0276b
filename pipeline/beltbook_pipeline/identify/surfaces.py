"""A rating table as points on a surface: its level under a given basis, and how two tables compare."""

import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from beltbook.standards.levels import Level, Point, level_of
from beltbook_pipeline.identify import rating_grids
from beltbook_pipeline.identify.identity import Basis, Identified
from beltbook_pipeline.identify.list_laws import tooth_pitch_of
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.model.units import converted
from beltbook_pipeline.repair.tokens import read_number

# Size, speed and figure.
Points = Sequence[tuple[float, float, float]]

_MOST_POINTS = 80
_FEWEST_SHARED = 5
_NEIGHBORS = 9
# A plane through neighboring points, in logarithms, is trusted if it misses none of them by more than this.
_PLANE_MISS = 0.08
# A step in speed changes a rating about half as much as the same step in size does.
_SPEED_WEIGHT = 0.5


def printed_points(one: Identified) -> list[tuple[float, float, float]]:
    return [
        point for grid in one.grids if grid.sizes for point in rating_grids.points(grid) if min(point) > 0
    ]


def printed_sizes(one: Identified) -> list[float]:
    values = (read_number(token.text).value for grid in one.grids for token in grid.sizes)
    return sorted(set(filter(None, values)))


def printed_pitch_in(one: Identified) -> float | None:
    """Return the tooth pitch that a table's teeth and pitch diameters give, if it prints both."""
    grid = one.grids[0]
    teeth, diameters = ([read_number(t.text).value or 0 for t in own] for own in (grid.teeth, grid.diameters))
    found = tooth_pitch_of(list(zip(teeth, diameters, strict=True))) if len(teeth) == len(diameters) else None
    return found[0] if found else None


def level_under(points: Points, basis: Basis, sections: Sections, *, has_teeth: bool) -> Level | None:
    """Return the level that these points would have, if `basis` were theirs."""
    if not (basis.sections and basis.unit and (has_teeth or basis.size_unit)):
        return None
    rated = [
        Point(
            rpm,
            converted(figure, basis.unit, rpm),
            None if has_teeth else converted(size, basis.size_unit or "in"),
            size if has_teeth else None,
            basis.width_in,
        )
        for size, rpm, figure in points[:: len(points) // _MOST_POINTS + 1]
    ]
    return level_of(basis.sections[0], rated, sections[basis.sections[0]].profile)


def oddness(level: Level | None) -> float:
    """Return how far a level lies outside the usual range, in logarithms."""
    if level is None:
        return 0
    return max(math.log(level.ratio / level.usual[1]), math.log(level.usual[0] / level.ratio), 0)


def in_common_units(one: Identified) -> list[tuple[float, float, float]]:
    """Return a table's points in hp, and in teeth or inches."""
    unit, size_unit = one.basis.unit or "hp", "in" if one.grids[0].teeth else one.basis.size_unit or "in"
    return [
        (round(converted(size, size_unit), 2), rpm, converted(figure, unit, rpm))
        for size, rpm, figure in printed_points(one)
    ]


def shared_ratios(first: Points, second: Points) -> list[float]:
    """Return the second table's figures over the first's, where they share enough sizes and speeds."""
    known = {(size, rpm): figure for size, rpm, figure in first}
    ratios = [figure / known[size, rpm] for size, rpm, figure in second if (size, rpm) in known]
    return ratios if len(ratios) >= _FEWEST_SHARED else []


def step_between(first: Points, second: Points) -> float | None:
    """Return the second table's figures over what the first's run on to, or None if that cannot be told."""
    if min(len(first), len(second)) < _NEIGHBORS:
        return None
    known, others = (np.log(np.array(points)) for points in (first, second))
    gaps = known[None, :, :2] - others[:, None, :2]
    distances = np.hypot(gaps[..., 0], _SPEED_WEIGHT * gaps[..., 1])
    steps = []
    for index in np.argsort(distances.min(axis=1))[:_FEWEST_SHARED]:
        near = known[np.argsort(distances[index])[:_NEIGHBORS]]
        terms = np.column_stack([np.ones(len(near)), near[:, :2]])
        plane, _, rank, _ = np.linalg.lstsq(terms, near[:, 2])
        if rank == terms.shape[1] and np.abs(terms @ plane - near[:, 2]).max() < _PLANE_MISS:
            steps.append(math.exp(others[index, 2] - plane @ [1, *others[index, :2]]))
    return median(steps) if len(steps) > _FEWEST_SHARED // 2 else None
