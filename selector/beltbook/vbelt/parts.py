"""The parts list of a V-belt drive, and whether those parts are stocked and fit the shafts."""

import re

from beltbook.requests import VBeltJob
from beltbook.results import Part
from beltbook.standards import BUSHINGS
from beltbook.units import MM_PER_IN, inch_fraction, trim
from beltbook.vbelt.index import VSection
from beltbook.vbelt.sheaves import Sheave
from beltbook.vbelt.sizing import Sizing
from beltbook.worksheet import Source, Worksheet


def write_parts(sheet: Worksheet, sized: Sizing) -> None:
    request, section = sized.duty.request, sized.section
    job = request if isinstance(request, VBeltJob) else None
    kept = (bool(job.driver_sheave), bool(job.driven_sheave)) if job else (False, False)
    shafts_in = (request.driver_shaft, request.driven_shaft)
    ends = zip(("driver", "driven"), sized.pair.ends(sized.speeds_up), shafts_in, kept, strict=True)
    sources: list[Source] = []
    for end, sheave, shaft_in, is_kept in ends:
        sources += _write_sheave(sheet, sized, end, sheave, is_kept)
        if not is_kept:
            sources += _write_bushing(sheet, end, sheave, sized.grooves, shaft_in)
    matched = "s, as a matched set" if sized.belts_fitted > 1 else ""
    sheet.parts.append(Part("belt", sized.belts_fitted, sized.belt.name, f"{section.name} V-belt{matched}"))
    _check_stock(sheet, sized, kept)
    sheet.step(
        "Parts", "; ".join(f"{p.quantity} × {p.part_number}" for p in sheet.parts if p.part_number), *sources
    )


def _write_sheave(sheet: Worksheet, sized: Sizing, end: str, sheave: Sheave, is_kept: bool) -> list[Source]:
    section, grooves, size = sized.section, sized.grooves, sheet.units.length(sheave.diameter_in)
    listed = sheave.parts.get(grooves)
    number = listed.part_number if listed else _made_up_name(section, sheave, grooves)
    description = f"{size} {section.profile} sheave, {grooves} groove{'s' if grooves > 1 else ''}"
    sheet.parts.append(Part(f"{end} sheave", 1, number, description, is_kept))
    if is_kept:
        message = (
            f"The {end} sheave that is kept must have {sized.belts_fitted} or more {section.profile} grooves."
        )
        sheet.check("kept_sheave", "warn", message)
    if not listed:
        return []
    face = [Source(f"{end} face width", *listed.face)] if listed.face else []
    return [Source(f"{end} sheave", listed.part_number, listed.part_cell), *face]


def _made_up_name(section: VSection, sheave: Sheave, grooves: int) -> str | None:
    """The catalog's way of ordering a sheave that has no part number."""
    edition = section.edition
    if not (edition.sheave_part and sheave.is_stock):
        return None
    diameter = f"{sheave.diameter_in:.2f}".removesuffix("0")
    if edition.units == "metric":
        diameter = trim(sheave.diameter_in * MM_PER_IN, 1)
    return edition.sheave_part.format(
        grooves=grooves, profile=section.profile, diameter=diameter, teeth="", width_code=""
    )


def _write_bushing(
    sheet: Worksheet, end: str, sheave: Sheave, grooves: int, shaft_in: float | None
) -> list[Source]:
    listed = sheave.parts.get(grooves)
    bushing = listed.bushing if listed else None
    name = f"{bushing} bushing" if bushing else "Bushing"
    if shaft_in is None:
        sheet.parts.append(Part(f"{end} bushing", 1, bushing, f"{name}, bored for the {end} shaft"))
    else:
        # QD bushings are ordered by size and the digits of the bore: SK238 is an SK of 2-3/8 in.
        bore = inch_fraction(shaft_in) if bushing in BUSHINGS else None
        number = f"{bushing}{re.sub('[-/]', '', bore)}" if bore else bushing
        sheet.parts.append(Part(f"{end} bushing", 1, number, f"{name}, {sheet.units.size(shaft_in)} bore"))
        _check_bore(sheet, end, sheave, bushing, shaft_in)
    return [Source(f"{end} bushing", bushing, listed.bushing_cell)] if listed and bushing else []


def _check_bore(sheet: Worksheet, end: str, sheave: Sheave, bushing: str | None, shaft_in: float) -> None:
    name, shaft = f"{end}_bore", f"the {sheet.units.size(shaft_in)} {end} shaft"
    if not (bores := BUSHINGS.get(bushing or "")):
        sheet.unlisted_bore(end, shaft_in, sheave.diameter_in)
    elif shaft_in <= bores.full_keyway_in + 1e-6:
        sheet.check(name, "pass", f"The {bushing} bushing takes {shaft}.")
    elif shaft_in <= bores.shallow_keyway_in + 1e-6:
        sheet.check(name, "warn", f"The {bushing} bushing takes {shaft} only with a shallow keyway.")
    else:
        largest = sheet.units.size(bores.shallow_keyway_in)
        sheet.check(
            name, "fail", f"The {bushing} bushing is bored to {largest} at most, too small for {shaft}."
        )


def _check_stock(sheet: Worksheet, sized: Sizing, kept: tuple[bool, bool]) -> None:
    pair, grooves, fitted = sized.pair, sized.grooves, sized.belts_fitted
    ends = zip(pair.ends(sized.speeds_up), kept, strict=True)
    unlisted = [
        f"{sheet.units.length(s.diameter_in)} sheave" for s, is_kept in ends if not (s.is_stock or is_kept)
    ]
    unlisted += [] if sized.belt.is_stock else [f"{sized.belt.name} belt"]
    sheet.unlisted_stock(unlisted)
    if not pair.grooves:
        sheet.check(
            "grooves", "unchecked", f"The catalog lists no groove counts: confirm that {grooves} is stock."
        )
    elif grooves not in pair.grooves:
        sheet.check("grooves", "warn", f"These sheaves are not stocked with {grooves} grooves.")
    elif grooves > fitted:
        message = f"The stock sheaves have {grooves} grooves for {fitted} belt{'s' if fitted > 1 else ''}."
        sheet.check("grooves", "warn", f"{message} Leave the outer ones empty, or fill them all.")
    else:
        sheet.check(
            "grooves", "pass", f"Sheaves with {grooves} groove{'s' if grooves > 1 else ''} are stock."
        )
