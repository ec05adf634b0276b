"""Checking a timing-belt drive that exists."""

import re

from beltbook import mechanics, ranking
from beltbook.catalog import pick_editions, squash
from beltbook.errors import InputError
from beltbook.requests import TimingCheck
from beltbook.results import Selection, TimingDrive
from beltbook.stock import find_belt, pick_sections
from beltbook.timing import sizing
from beltbook.timing.index import TimingIndex, TimingSection, Width, pair_of
from beltbook.timing.report import build_drive
from beltbook.timing.sizing import Sizing
from beltbook.units import Units

_WIDTH_CODE = re.compile(r"(\d+[A-Z]+)(\d{3})")
# 9.5 mm is the 3/8 in belt, and 0.43 in the 7/16.
_SAME_WIDTH_IN = 0.02


def check(request: TimingCheck, index: TimingIndex) -> Selection[TimingDrive]:
    editions = pick_editions(index.editions, request.catalog, "timing-belt")
    choices = [(s, s.belts) for s in pick_sections(index.sections, editions, request.section)[0]]
    coded = _WIDTH_CODE.fullmatch(squash(request.belt))
    section, belt = find_belt(coded[1] if coded else request.belt, choices, index.sections)
    catalog = section.edition.catalog
    if not (section.tooth_pitch_in and section.widths):
        raise InputError(
            f"section {section.name} of {catalog} has no tooth pitch or no belt widths", "section"
        )
    pair = pair_of(section.pulley(request.driver_teeth), section.pulley(request.driven_teeth))
    speeds_up = request.driver_teeth > request.driven_teeth
    center_in = mechanics.exact_center_in(pair.large.pitch_in, pair.small.pitch_in, belt.length_in)
    if center_in is None:
        raise InputError(f"belt {belt.name} is too short to go round these pulleys", "belt")
    step_up = pair.ratio if speeds_up else 1
    service = sizing.with_speed_up(
        sizing.services(request, index, [section.edition])[catalog], section.shared, step_up
    )
    hp_per_inch = request.hp_per_inch or _hp_per_inch(section, pair.small.teeth, request.rpm * step_up)
    teeth = sizing.teeth_in_mesh(pair, center_in)
    mesh = section.shared.mesh_factor(teeth)
    needed = mesh and sizing.width_for(
        section.widths, request.power * service.factor / (hp_per_inch * mesh.value)
    )
    width = _width_given(request, section, coded[2] if coded else None) or needed or section.widths[-1]
    sized = Sizing(
        request,
        index,
        service,
        section,
        pair,
        speeds_up,
        belt,
        center_in,
        hp_per_inch,
        teeth,
        mesh,
        width,
        needed,
    )
    return ranking.selection(request, request.power, {catalog: service}, (build_drive(sized),))


def _hp_per_inch(section: TimingSection, teeth: int, rpm: float) -> float:
    where = f"{section.edition.catalog} section {section.name}"
    if not section.ratings:
        raise InputError(f"hp_per_inch is required: the data has no rating table for {where}", "hp_per_inch")
    if rated_hp := section.ratings.at(teeth, rpm):
        return rated_hp
    extent = section.ratings.extent(teeth, "teeth")
    raise InputError(
        f"hp_per_inch is required: the rating table of {where} covers {extent}, "
        f"not {teeth} teeth at {rpm:.0f} rpm, and no rating is extrapolated",
        "hp_per_inch",
    )


def _width_given(request: TimingCheck, section: TimingSection, code: str | None) -> Width | None:
    """The listed width that `width` or the belt's code names."""
    if request.width is None and code is None:
        return None
    for width in section.widths:
        if (
            code in (None, width.code)
            and abs(width.width_in - (request.width or width.width_in)) <= _SAME_WIDTH_IN
        ):
            return width
    units = Units(request.units)
    listed = ", ".join(f"{units.size(width.width_in)} ({width.code})" for width in section.widths)
    field = "width" if request.width else "belt"
    raise InputError(f"{field} must name one width of section {section.name}: {listed}", field)
