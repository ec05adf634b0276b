"""One V-belt drive: its rating, its factors and its number of belts."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from beltbook.catalog import Edition
from beltbook.cells import Reading
from beltbook.drivers import read_driver
from beltbook.errors import InputError
from beltbook.requests import VBeltRequest
from beltbook.service import Service, given_service
from beltbook.stock import Belt
from beltbook.vbelt.index import VBeltIndex, VSection
from beltbook.vbelt.motors import MotorLimits
from beltbook.vbelt.sheaves import Pair
from beltbook.worksheet import ROUNDING


class Duty(NamedTuple):
    """A request as one catalog sees it."""

    request: VBeltRequest
    tables: VBeltIndex
    service: Service
    design_hp: float
    motor: MotorLimits | None


class Sizing(NamedTuple):
    duty: Duty
    section: VSection
    pair: Pair
    speeds_up: bool
    belt: Belt
    center_in: float
    hp_per_belt: float
    factor: float
    belts: int
    belts_fitted: int
    grooves: int
    face_in: float | None

    @property
    def faster_rpm(self) -> float:
        return self.duty.request.rpm * (self.pair.ratio if self.speeds_up else 1)


def duties(request: VBeltRequest, index: VBeltIndex, editions: Sequence[Edition]) -> dict[str, Duty]:
    is_electric = read_driver(request.driver).is_electric
    return {
        catalog: Duty(
            request,
            index,
            service,
            request.power * service.factor,
            index.motors.limits(catalog, request.power, request.rpm) if is_electric else None,
        )
        for catalog, service in _services(request, index, editions).items()
    }


def _services(request: VBeltRequest, index: VBeltIndex, editions: Sequence[Edition]) -> dict[str, Service]:
    if request.service_factor is not None or request.machine is None:
        return given_service(request, editions)
    classes = dict.fromkeys(index.shared, read_driver(request.driver).torque_class())
    services = index.services.look_up(request.machine, classes, request.hours, request.power, editions)
    if idler := request.idler:
        return {c: service.plus("idler", _idler_adder(index, c, idler)) for c, service in services.items()}
    return services


def _idler_adder(index: VBeltIndex, catalog: str, idler: str) -> Reading | None:
    """The catalog's own adder. One with no such table takes the highest of the others."""
    if own := index.shared[catalog].idler_adders:
        return own.get(idler)
    others = [shared.idler_adders for shared in index.shared.values() if shared.idler_adders]
    if not others:
        raise InputError(
            "idler adders are in no catalog, so give a service factor that allows for it", "idler"
        )
    return max((adders[idler] for adders in others if idler in adders), key=lambda r: r.value, default=None)


def stock_rating(duty: Duty, section: VSection, pair: Pair, speeds_up: bool) -> Reading | None:
    """The stock drive table's hp at this speed, if the method is `table` or the rating table stops short."""
    if speeds_up or not section.has_stock_drives:
        return None
    if duty.request.method != "table" and section.ratings.at(pair.small.diameter_in, duty.request.rpm):
        return None
    key = (section.edition.catalog, section.name, pair.small.diameter_in, pair.large.diameter_in)
    return duty.tables.stock_figures.ratings.get((*key, duty.request.rpm))


def stock_factor(duty: Duty, section: VSection, pair: Pair, belt: Belt) -> Reading | None:
    """The stock drive table's banded factor, if the method is `table` and it prints one."""
    if duty.request.method != "table":
        return None
    key = (section.edition.catalog, section.stock_section, pair.small.diameter_in, pair.large.diameter_in)
    return duty.tables.stock_figures.factors.get((*key, section.stock_table_belts.get(belt.length_in)))


def rated_hp(duty: Duty, section: VSection, pair: Pair, speeds_up: bool) -> float | None:
    """Basic rating plus add-on; None where no table reaches."""
    request = duty.request
    faster_rpm = request.rpm * pair.ratio if speeds_up else request.rpm
    basic_hp = section.ratings.at(pair.small.diameter_in, faster_rpm)
    if (request.method == "table" or not basic_hp) and (
        printed := stock_rating(duty, section, pair, speeds_up)
    ):
        return printed.value
    return basic_hp + section.addon_hp(pair.addon_band, faster_rpm) if basic_hp else None


def arc_length_factor(
    duty: Duty, section: VSection, pair: Pair, belt: Belt, center_in: float
) -> float | None:
    """None outside the arc or the length table."""
    if duty.request.method == "table" and (printed := stock_factor(duty, section, pair, belt)):
        return printed.value
    arc_factor = section.shared.arc_factors.at(diff_over_center(pair, center_in))
    length_factor = section.length_factors.at(belt.length_in)
    return arc_factor * length_factor if arc_factor and length_factor else None


def diff_over_center(pair: Pair, center_in: float) -> float:
    return (pair.large.diameter_in - pair.small.diameter_in) / center_in


def touching_center_in(pair: Pair) -> float:
    return (pair.small.outside_in + pair.large.outside_in) / 2


def belts_needed(design_hp: float, corrected_hp: float) -> int:
    return math.ceil(design_hp / corrected_hp - ROUNDING) or 1
