"""Checking a V-belt drive that exists."""

import re
from dataclasses import replace

from beltbook import mechanics, ranking
from beltbook.catalog import pick_editions, squash
from beltbook.errors import InputError
from beltbook.requests import VBeltCheck
from beltbook.results import Selection, VBeltDrive
from beltbook.standards import CAST_IRON_FPM
from beltbook.stock import Belt, find_belt, pick_sections
from beltbook.units import Units
from beltbook.vbelt import sizing
from beltbook.vbelt.index import VBeltIndex, VSection
from beltbook.vbelt.report import build_drive
from beltbook.vbelt.sheaves import Pair
from beltbook.vbelt.sizing import Duty, Sizing

_BANDED = re.compile(r"([1-9]\d?)\s*/\s*(.+)")


def check(request: VBeltCheck, index: VBeltIndex) -> Selection[VBeltDrive]:
    editions = pick_editions(index.editions, request.catalog, "V-belt")
    choices = [(s, s.belts) for s in pick_sections(index.sections, editions, request.section)[0]]
    banded = _BANDED.fullmatch(request.belt)
    typed = banded[2] if banded else request.belt
    section, belt = find_belt(typed, choices, index.sections)
    catalog = section.edition.catalog
    duty = sizing.duties(request, index, [section.edition])[catalog]
    speeds_up = request.driver_sheave > request.driven_sheave
    small, large = map(section.sheave, sorted((request.driver_sheave, request.driven_sheave)))
    if small.pitch_in <= 0:
        field = "driven_sheave" if speeds_up else "driver_sheave"
        raise InputError(f"{field} is too small for section {section.name}", field)
    pair = section.pair(small, large)
    center_in = mechanics.v_belt_center_in(large.diameter_in, small.diameter_in, belt.length_in)
    if center_in is None:
        raise InputError(f"belt {belt.name} is too short to go round these sheaves", "belt")
    hp_per_belt = request.hp_per_belt or _hp_per_belt(duty, section, pair, speeds_up)
    factor = request.arc_length_factor or _factor(duty, section, pair, belt, center_in)
    belts = sizing.belts_needed(duty.design_hp, hp_per_belt * factor)
    fitted = request.belts or (int(banded[1]) if banded else belts)
    grooves = pair.grooves_for(fitted) or fitted
    face_in = section.face_in(pair.ends(speeds_up)[0], grooves)
    sized = Sizing(
        duty, section, pair, speeds_up, belt, center_in, hp_per_belt, factor, belts, fitted, grooves, face_in
    )
    result = ranking.selection(request, request.power, {catalog: duty.service}, (build_drive(sized),))
    if squash(typed) not in squash(belt.name):
        # Belts for one groove can differ twofold in rating, so the user must see which was taken.
        note = f"The belt {typed!r} was read as {belt.name}, and rated as section {section.name}."
        return replace(result, notes=(*result.notes, note))
    return result


def _hp_per_belt(duty: Duty, section: VSection, pair: Pair, speeds_up: bool) -> float:
    if rated_hp := sizing.rated_hp(duty, section, pair, speeds_up):
        return rated_hp
    where = f"{section.edition.catalog} section {section.name}"
    if not section.ratings:
        raise InputError(f"hp_per_belt is required: the data has no rating table for {where}", "hp_per_belt")
    faster_rpm = duty.request.rpm * (pair.ratio if speeds_up else 1)
    small_in = pair.small.diameter_in
    extent = section.ratings.extent(small_in, "in")
    message = (
        f"hp_per_belt is required: the rating table of {where} covers {extent}, "
        f"not {small_in:g} in at {faster_rpm:.0f} rpm, and no rating is extrapolated"
    )
    if (rim_fpm := pair.fpm_per_rpm * faster_rpm) > CAST_IRON_FPM:
        message += (
            f". The rim speed, {Units(duty.request.units).rim_speed(rim_fpm)}, is too high for cast iron"
        )
    raise InputError(message, "hp_per_belt")


def _factor(duty: Duty, section: VSection, pair: Pair, belt: Belt, center_in: float) -> float:
    if factor := sizing.arc_length_factor(duty, section, pair, belt, center_in):
        return factor
    arc_factor = section.shared.arc_factors.at(sizing.diff_over_center(pair, center_in))
    if not arc_factor and center_in <= sizing.touching_center_in(pair):
        center = Units(duty.request.units).length(center_in)
        raise InputError(f"belt {belt.name} is too short: the sheaves would touch, {center} apart", "belt")
    table, case = ("length", f"belt {belt.name}") if arc_factor else ("arc", "so small an arc of contact")
    raise InputError(
        f"arc_length_factor is required: the {table} factor table of {section.edition.catalog} "
        f"does not reach {case}",
        "arc_length_factor",
    )
