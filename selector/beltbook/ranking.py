"""The order of the drives found, and the reasons when there are none."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush, merge
from itertools import islice
from typing import NamedTuple, Protocol, TypeVar

from beltbook.catalog import Section
from beltbook.requests import AnyRequest, BeltJob
from beltbook.results import BeltDrive, Drive, Reason, Selection, TimingDrive, VBeltDrive
from beltbook.service import Service, notes_on
from beltbook.units import Units

T = TypeVar("T")
U = TypeVar("U")
D = TypeVar("D", bound=Drive)
B = TypeVar("B", bound=BeltDrive)

# A drive's score is its rough cost, raised by these shares for each 1% that it misses the job by.
SPEED_PENALTY = 0.06
CENTER_PENALTY = 0.015
FREE_CENTER_PENALTY = 0.003
# Each drive listed raises the scores of the rest of its section, so that the list shows real alternatives.
REPEAT_PENALTY = 1.2


class Geared(Protocol):
    @property
    def ratio(self) -> float: ...


P = TypeVar("P", bound=Geared)


def pairs_in_range(job: BeltJob, pairs: Sequence[P], ratios: Sequence[float]) -> list[tuple[P, bool]]:
    """The pairs that give the driven speed, each with whether its large wheel drives. `ratios` rise."""
    tolerance = job.speed_tolerance / 100
    slowest, fastest = max(job.driven_rpm * (1 - tolerance), 1e-6), job.driven_rpm * (1 + tolerance)
    start, stop = bisect_left(ratios, job.rpm / fastest), bisect_right(ratios, job.rpm / slowest)
    found = [(pair, False) for pair in pairs[start:stop]]
    if fastest > job.rpm:
        start = max(bisect_left(ratios, slowest / job.rpm), bisect_right(ratios, 1.0))
        found += [(pair, True) for pair in pairs[start : bisect_right(ratios, fastest / job.rpm)]]
    return found


def center_penalty(job: BeltJob, center_in: float, wanted_in: float) -> float:
    return 1 + (CENTER_PENALTY if job.center else FREE_CENTER_PENALTY) * 100 * abs(center_in / wanted_in - 1)


def ascending(
    bounded: list[tuple[float, int, T]], evaluate: Callable[[T], tuple[float, U] | None]
) -> Iterator[tuple[float, U]]:
    """Candidates by rising score. Each is evaluated only once its lower bound could put it next.

    >>> scores = {"a": 5.0, "b": 3.0, "c": 9.0}
    >>> list(ascending([(1, 0, "a"), (2, 1, "b"), (8, 2, "c")], lambda name: (scores[name], name)))
    [(3.0, 'b'), (5.0, 'a'), (9.0, 'c')]
    """
    bounded.sort()
    scored: list[tuple[float, int, U]] = []
    for bound, order, candidate in bounded:
        while scored and scored[0][0] < bound:
            yield heappop(scored)[::2]
        if result := evaluate(candidate):
            heappush(scored, (result[0], order, result[1]))
    while scored:
        yield heappop(scored)[::2]


def rank(
    job: BeltJob, sections: Iterable[Iterator[tuple[float, U]]], build: Callable[[U], B]
) -> tuple[B, ...]:
    """The job's `limit` drives in its order, from each section's candidates by rising score."""
    merged = merge(*[_with_repeats(order, candidates) for order, candidates in enumerate(sections)])
    if job.sort == "best":
        return tuple([build(candidate) for _, _, candidate in islice(merged, job.limit)])
    drives = [build(candidate) for _, _, candidate in merged]
    return tuple(sorted(drives, key=lambda drive: _sort_key(job, drive))[: job.limit])


def _with_repeats(order: int, candidates: Iterator[tuple[float, U]]) -> Iterator[tuple[float, int, U]]:
    penalty = 1.0
    for score, candidate in candidates:
        yield score * penalty, order, candidate
        penalty *= REPEAT_PENALTY


def _sort_key(job: BeltJob, drive: BeltDrive) -> float:
    match job.sort, drive:
        case "speed", _:
            return abs(drive.driven_rpm - job.driven_rpm)
        case "center", _:
            return abs(drive.center_in - (job.center or 0))
        case "size", _:
            return max(drive.driver_in, drive.driven_in)
        case "belts", VBeltDrive(belts=belts):
            return belts
        case "belts", TimingDrive(width_in=width_in):
            return width_in
    return -drive.actual_service_factor


class Limit(NamedTuple):
    """How to word a limit that rules candidates out, from the figures by which they missed it."""

    field: str | None
    describe: Callable[[Sequence[float]], str]


class Tally(defaultdict[str, list[float]]):
    """For each limit, the figure by which each candidate broke it. A candidate counts at its first."""

    def __init__(self) -> None:
        super().__init__(list)

    def reasons(self, limits: Mapping[str, Limit]) -> list[Reason]:
        reasons = [
            Reason(name, len(figures), limits[name].describe(figures), limits[name].field)
            for name, figures in self.items()
        ]
        return sorted(reasons, key=lambda reason: (-reason.count, reason.limit))

    def add_first(self, faults: Sequence[tuple[str, float]]) -> None:
        """One candidate's faults on the belts tried. A belt too short for the wheels says the least."""
        limit, figure = next((fault for fault in faults if fault[0] != "clearance"), faults[0])
        self[limit].append(figure)

    def add_speeds(self, job: BeltJob, ratios: Iterable[float]) -> None:
        """Most pairs miss any one speed, so this is a reason only when all of them do."""
        speeds_up = job.driven_rpm > job.rpm
        if not self and (speeds := [job.rpm * r if speeds_up else job.rpm / r for r in ratios]):
            self["speed"] = speeds


def belt_limits(job: BeltJob, wheels: str) -> dict[str, Limit]:
    """The limits that V-belts and timing belts share."""
    units = Units(job.units)

    def speed(speeds: Sequence[float]) -> str:
        nearest = min(speeds, key=lambda rpm: abs(rpm - job.driven_rpm))
        advice = "Widen the speed tolerance" if abs(nearest / job.driven_rpm - 1) < 0.25 else "Use two stages"
        return (
            f"No pair of stock {wheels} comes within {job.speed_tolerance:g}% of {job.driven_rpm:g} rpm; "
            f"the nearest gives {nearest:.0f} rpm. {advice}."
        )

    def center(centers_in: Sequence[float]) -> str:
        wanted_in = job.center or 0
        nearest_in = min(centers_in, key=lambda center_in: abs(center_in - wanted_in))
        return (
            f"No stock belt gives a center distance within {job.center_tolerance:g}% of "
            f"{units.length(wanted_in)}; the nearest is {units.length(nearest_in)}. Move the shafts, or "
            "widen the center tolerance."
        )

    return {
        "speed": Limit("speed_tolerance", speed),
        "center": Limit("center_tolerance", center),
        "clearance": Limit(
            "center",
            lambda needs: (
                f"The {wheels} would touch. Allow a center distance above {units.length(min(needs))}."
            ),
        ),
        "max_diameter": Limit(
            "max_diameter", lambda sizes: f"The {wheels} are too large. Allow {units.length(min(sizes))}."
        ),
        "rating_table": Limit(
            "rpm",
            lambda speeds: (
                f"The rating tables do not reach these small {wheels} at {min(speeds):.0f} rpm, and "
                "no rating is extrapolated. Change the speed, or check a drive with the maker's own rating."
            ),
        ),
    }


def missing_tables(sections: Sequence[Section], table: str, field: str) -> Reason:
    names = ", ".join(f"{section.edition.catalog} {section.name}" for section in sections)
    message = f"The data has no {table} for {names}. `check` takes your own rating ({field})."
    return Reason("missing_table", len(sections), message, "section")


def selection(
    request: AnyRequest,
    power_hp: float,
    services: Mapping[str, Service],
    drives: tuple[D, ...],
    reasons: Iterable[Reason] = (),
) -> Selection[D]:
    factor = drives[0].service_factor if drives else max(service.factor for service in services.values())
    notes = notes_on(request, services)
    return Selection(factor, power_hp * factor, drives, tuple(reasons), notes, request.units)
