"""A sized V-belt drive as a result, with its working."""

from functools import partial

from beltbook import mechanics
from beltbook.requests import VBeltCheck
from beltbook.results import Installation, Report, VBeltDrive
from beltbook.units import trim
from beltbook.vbelt import sizing
from beltbook.vbelt.limits import write_checks
from beltbook.vbelt.parts import write_parts
from beltbook.vbelt.sizing import Sizing
from beltbook.worksheet import Source, Worksheet, source


def build_drive(sized: Sizing) -> VBeltDrive:
    duty, section, pair, speeds_up, belt, center_in, hp_per_belt, factor, belts, fitted, grooves, face_in = (
        sized
    )
    request, edition = duty.request, section.edition
    driver, driven = pair.ends(speeds_up)
    capacity_hp = hp_per_belt * factor * fitted
    driven_rpm = request.rpm * driver.pitch_in / driven.pitch_in
    return VBeltDrive(
        catalog=edition.catalog,
        edition=edition.edition,
        maker=edition.maker,
        section=section.name,
        service_factor=duty.service.factor,
        design_hp=duty.design_hp,
        capacity_hp=capacity_hp,
        actual_service_factor=capacity_hp / request.power,
        write_report=partial(_write_report, sized),
        driver_in=driver.diameter_in,
        driven_in=driven.diameter_in,
        ratio=pair.ratio,
        driver_rpm=request.rpm,
        driven_rpm=driven_rpm,
        belt=belt.name,
        belt_length_in=belt.length_in,
        center_in=center_in,
        arc_deg=mechanics.arc_deg(pair.large.diameter_in, pair.small.diameter_in, center_in),
        rim_speed_fpm=pair.fpm_per_rpm * (driven_rpm if speeds_up else request.rpm),
        driver_outside_in=driver.outside_in,
        driven_outside_in=driven.outside_in,
        hp_per_belt=hp_per_belt,
        arc_length_factor=factor,
        corrected_hp_per_belt=hp_per_belt * factor,
        belts=belts,
        belts_fitted=fitted,
        grooves=grooves,
        face_in=face_in,
    )


def _write_report(sized: Sizing, drive: VBeltDrive) -> Report:
    sheet = Worksheet(sized.duty.request, sized.duty.tables.cells)
    sheet.service(sized.duty.service, sized.duty.request.power)
    _write_geometry(sheet, sized, drive)
    _write_rating(sheet, sized)
    _write_factor(sheet, sized, drive)
    sheet.step(
        "Number of belts",
        f"{drive.hp_per_belt:.2f} hp × {drive.arc_length_factor:.3f} = {drive.corrected_hp_per_belt:.2f} "
        f"hp a belt. {trim(drive.design_hp, 3)} ÷ {drive.corrected_hp_per_belt:.2f} = "
        f"{drive.design_hp / drive.corrected_hp_per_belt:.2f}, so {drive.belts}",
    )
    write_checks(sheet, sized, drive)
    write_parts(sheet, sized)
    return sheet.report(_write_tension(sheet, sized, drive))


def _write_geometry(sheet: Worksheet, sized: Sizing, drive: VBeltDrive) -> None:
    driver, driven = sized.pair.ends(sized.speeds_up)
    sheet.step(
        "Sheaves",
        f"{trim(driver.diameter_in, 3)} in drives {trim(driven.diameter_in, 3)} in. By pitch diameter, "
        f"{drive.driver_rpm:g} rpm × {trim(driver.pitch_in, 3)} ÷ {trim(driven.pitch_in, 3)} = "
        f"{drive.driven_rpm:.0f} rpm, a ratio of {drive.ratio:.2f}",
        Source("driver sheave", driver.diameter_in, driver.diameter_cell(sized.grooves)),
        Source("driven sheave", driven.diameter_in, driven.diameter_cell(sized.grooves)),
    )
    sheet.step(
        "Belt and center distance",
        f"{drive.belt} is {trim(drive.belt_length_in)} in long. L = 2C + 1.57(D + d) + (D − d)²/4C gives "
        f"C = {drive.center_in:.2f} in",
        Source("belt", drive.belt, sized.belt.cell_id),
    )


def _write_rating(sheet: Worksheet, sized: Sizing) -> None:
    duty, section, pair, rpm = sized.duty, sized.section, sized.pair, sized.faster_rpm
    title, total = "Rating of one belt", f"{sized.hp_per_belt:.2f} hp"
    if isinstance(duty.request, VBeltCheck) and duty.request.hp_per_belt:
        sheet.step(title, f"{total}, as given")
    elif printed := sizing.stock_rating(duty, section, pair, sized.speeds_up):
        sheet.step(title, f"{total}, from the stock drive table", source("stock drive rating", printed))
    else:
        addon_hp = section.addon_hp(pair.addon_band, rpm)
        basics = section.ratings.sources(pair.small.diameter_in, rpm)
        addons = section.addons[pair.addon_band].sources(rpm) if addon_hp else []
        sheet.step(
            title,
            f"{sized.hp_per_belt - addon_hp:.2f} hp for {trim(pair.small.diameter_in, 3)} in at {rpm:.0f} rpm"
            f"{' (interpolated)' if len(basics) > 1 else ''} + {addon_hp:.2f} for the ratio = {total}",
            *(source(f"rating of {trim(size_in, 3)} in at {at:g} rpm", r) for size_in, at, r in basics),
            *(source(f"add-on at {at:g} rpm", reading) for at, reading in addons),
        )


def _write_factor(sheet: Worksheet, sized: Sizing, drive: VBeltDrive) -> None:
    duty, section, title = sized.duty, sized.section, "Arc and length factor"
    if isinstance(duty.request, VBeltCheck) and duty.request.arc_length_factor:
        sheet.step(title, f"{sized.factor:g}, as given")
        return
    if printed := sizing.stock_factor(duty, section, sized.pair, sized.belt):
        sheet.step(title, f"{sized.factor:g}, from the stock drive table", source("banded factor", printed))
        return
    if duty.request.method == "table":
        message = (
            "No stock drive table gives a factor for this drive, so the arc and length factors were used."
        )
        sheet.check("method", "warn", message)
    slope = sizing.diff_over_center(sized.pair, sized.center_in)
    arcs, lengths, length_in = section.shared.arc_factors, section.length_factors, sized.belt.length_in
    sheet.step(
        title,
        f"(D − d)/C = {slope:.3f}, an arc of {drive.arc_deg:.0f}°: {arcs.at(slope):.3f}. Length: "
        f"{lengths.at(length_in):.3f}. Together {sized.factor:.3f}",
        *(source(f"arc factor at {at:g}", reading) for at, reading in arcs.sources(slope)),
        *(source(f"length factor at {trim(at)} in", reading) for at, reading in lengths.sources(length_in)),
    )


def _write_tension(sheet: Worksheet, sized: Sizing, drive: VBeltDrive) -> Installation:
    section, pair = sized.section, sized.pair
    arc_factor = section.shared.arc_factors.at(sizing.diff_over_center(pair, sized.center_in))
    speed_fpm = mechanics.FPM_PER_IN_RPM * pair.small.pitch_in * sized.faster_rpm
    tension_lb = mechanics.v_belt_tension_lb(
        drive.design_hp,
        drive.belts_fitted,
        speed_fpm,
        arc_factor or min(sized.factor, 1),
        section.mass_kg_m or 0,
    )
    return sheet.tension(drive, tension_lb, drive.belts_fitted, section.mass_kg_m)
