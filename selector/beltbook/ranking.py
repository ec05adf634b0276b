"""The pairs that give a job's speed, and the order of the drives found."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heappop, heappush, heapreplace
from typing import Protocol, TypeVar

from beltbook.requests import AnyRequest, BeltJob
from beltbook.results import BeltDrive, Drive, Reason, Selection, TimingDrive, VBeltDrive
from beltbook.service import Service, notes_on

T = TypeVar("T")
U = TypeVar("U")
D = TypeVar("D", bound=Drive)
B = TypeVar("B", bound=BeltDrive)
U_co = TypeVar("U_co", covariant=True)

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


def kept_in_range(job: BeltJob, options: Iterable[tuple[P, bool]]) -> list[tuple[P, bool]]:
    """As `pairs_in_range`, where a wheel that is kept has settled which end each one is at."""
    return [
        option
        for option in options
        if 100 * abs(driven_rpm_of(job, *option) / job.driven_rpm - 1) <= job.speed_tolerance
    ]


def driven_rpm_of(job: BeltJob, pair: Geared, speeds_up: bool) -> float:
    return job.rpm * pair.ratio if speeds_up else job.rpm / pair.ratio


def center_penalty(job: BeltJob, center_in: float, wanted_in: float) -> float:
    return 1 + (CENTER_PENALTY if job.center else FREE_CENTER_PENALTY) * 100 * abs(center_in / wanted_in - 1)


class Search(Protocol[T, U_co]):
    """One section's part of a search."""

    def candidates(self) -> list[tuple[float, int, T]]:
        """Each with a score that it cannot beat, and a serial number to settle ties."""

    def size(self, candidate: T) -> tuple[float, U_co] | None:
        """Its real score and the drive; None if it breaks a limit."""


def rank(job: BeltJob, searches: Sequence[Search[T, U]], build: Callable[[U], B]) -> tuple[B, ...]:
    """The job's `limit` drives, in its order."""
    if job.sort == "best":
        return tuple(map(build, _best_first(searches, job.limit)))
    drives = sorted(map(build, _best_first(searches, math.inf)), key=lambda drive: _sort_key(job, drive))
    return tuple(drives[: job.limit])


def _best_first(searches: Sequence[Search[T, U]], most: float) -> list[U]:
    """Size a candidate only when its bound is the lowest score left, and take one when its real score is."""
    heaps = [sorted(search.candidates()) for search in searches]
    sized: list[dict[int, U]] = [{} for _ in searches]
    queue = sorted([(heap[0][0], order, 1.0) for order, heap in enumerate(heaps) if heap])
    found: list[U] = []
    while queue and len(found) < most:
        _, order, penalty = queue[0]
        heap = heaps[order]
        _, serial, candidate = heappop(heap)
        if serial in sized[order]:
            found.append(sized[order][serial])
            penalty *= REPEAT_PENALTY
        elif result := searches[order].size(candidate):
            score, sized[order][serial] = result
            heappush(heap, (score, serial, candidate))
        if heap:
            heapreplace(queue, (heap[0][0] * penalty, order, penalty))
        else:
            heappop(queue)
    return found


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
