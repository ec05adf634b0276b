"""One timing-belt drive: its service factor, teeth in mesh and width."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from beltbook import mechanics
from beltbook.catalog import Edition
from beltbook.cells import Reading
from beltbook.drivers import TIMING_CLASSES, read_driver, timing_class_row
from beltbook.requests import TimingRequest
from beltbook.service import ALL_DAY_HOURS, Service, given_service
from beltbook.stock import Belt
from beltbook.timing.index import Pair, Shared, TimingIndex, TimingSection, Width
from beltbook.worksheet import ROUNDING

# More than two shifts is continuous running, as it is in the V-belt tables.
_CONTINUOUS_ABOVE_HOURS = 16
# The XL stock table lists no drive whose pitch circles are nearer than about one tooth pitch.
_FLANGE_PITCHES = 0.9


class Sizing(NamedTuple):
    request: TimingRequest
    tables: TimingIndex
    service: Service
    section: TimingSection
    pair: Pair
    speeds_up: bool
    belt: Belt
    center_in: float
    hp_per_inch: float
    teeth_in_mesh: int
    mesh_factor: Reading | None
    width: Width
    width_needed: Width | None

    @property
    def faster_rpm(self) -> float:
        return self.request.rpm * (self.pair.ratio if self.speeds_up else 1)


def services(request: TimingRequest, index: TimingIndex, editions: Sequence[Edition]) -> dict[str, Service]:
    """Each catalog's service factor, but for the speed-up adder, which depends on the pulleys."""
    driver = read_driver(request.driver)
    if request.service_factor is not None or request.machine is None:
        return given_service(request, editions)
    classes = {
        catalog: driver.timing_class or _class(request, shared) for catalog, shared in index.shared.items()
    }
    found = index.services.look_up(request.machine, classes, request.hours, request.power, editions)
    conditions = {
        "continuous": (request.hours or ALL_DAY_HOURS) > _CONTINUOUS_ABOVE_HOURS,
        "idler": request.idler is not None,
        "seasonal": request.seasonal,
    }
    for catalog in found:
        for condition in (name for name, holds in conditions.items() if holds):
            found[catalog] = found[catalog].plus(condition, index.shared[catalog].adder(condition))
    return found


def _class(request: TimingRequest, shared: Shared) -> str:
    row = timing_class_row(shared.driver_classes, read_driver(request.driver), request.power, request.rpm)
    return str(row["driver_class"]) if row else TIMING_CLASSES[-1]


def with_speed_up(service: Service, shared: Shared, ratio: float) -> Service:
    """`ratio` is driven over driver speed. A factor that the user gave is left as it is."""
    return (
        service.plus("speed-up", shared.adder("speed_up", ratio)) if service.terms and ratio > 1 else service
    )


def teeth_in_mesh(pair: Pair, center_in: float) -> int:
    """Whole teeth within the arc of contact on the small pulley."""
    return int(
        pair.small.teeth * mechanics.arc_deg(pair.large.pitch_in, pair.small.pitch_in, center_in) / 360
        + ROUNDING
    )


def rim_speed_fpm(pair: Pair, faster_rpm: float) -> float:
    return mechanics.FPM_PER_IN_RPM * pair.small.pitch_in * faster_rpm


def touching_center_in(pair: Pair) -> float:
    """One pulley at least has flanges, and they stand above its pitch circle."""
    tooth_pitch_in = math.pi * pair.small.pitch_in / pair.small.teeth
    return (pair.small.pitch_in + pair.large.pitch_in) / 2 + _FLANGE_PITCHES * tooth_pitch_in


def width_for(widths: Sequence[Width], factor_needed: float) -> Width | None:
    """The narrowest stock width that is enough; failing that, the narrowest of any."""
    enough = [width for width in widths if width.factor.value >= factor_needed - ROUNDING]
    return next((width for width in enough if width.is_stock), enough[0] if enough else None)
