"""A sized timing-belt drive as a result, with its working, checks and parts."""

from functools import partial

from beltbook import mechanics
from beltbook.drivers import read_driver, timing_class_row
from beltbook.requests import TimingCheck, TimingJob
from beltbook.results import Part, Report, TimingDrive
from beltbook.standards import TIMING_MASS_KG_M
from beltbook.timing import sizing
from beltbook.timing.sizing import Sizing
from beltbook.units import trim
from beltbook.worksheet import Source, Worksheet, source

# Beyond this many diameters of the small pulley, a belt can walk off an unflanged one.
_BOTH_FLANGED_DIAMETERS = 8


def build_drive(sized: Sizing) -> TimingDrive:
    request, pair, width, edition = sized.request, sized.pair, sized.width, sized.section.edition
    driver, driven = pair.ends(sized.speeds_up)
    mesh_factor = sized.mesh_factor.value if sized.mesh_factor else 0.0
    capacity_hp = sized.hp_per_inch * width.factor.value * mesh_factor
    is_long = sized.center_in > _BOTH_FLANGED_DIAMETERS * pair.small.pitch_in
    return TimingDrive(
        catalog=edition.catalog,
        edition=edition.edition,
        maker=edition.maker,
        section=sized.section.name,
        service_factor=sized.service.factor,
        design_hp=request.power * sized.service.factor,
        capacity_hp=capacity_hp,
        actual_service_factor=capacity_hp / request.power,
        write_report=partial(_write_report, sized),
        driver_in=driver.pitch_in,
        driven_in=driven.pitch_in,
        ratio=pair.ratio,
        driver_rpm=request.rpm,
        driven_rpm=request.rpm * driver.teeth / driven.teeth,
        belt=sized.belt.name,
        belt_length_in=sized.belt.length_in,
        center_in=sized.center_in,
        arc_deg=mechanics.arc_deg(pair.large.pitch_in, pair.small.pitch_in, sized.center_in),
        rim_speed_fpm=sizing.rim_speed_fpm(pair, sized.faster_rpm),
        driver_teeth=driver.teeth,
        driven_teeth=driven.teeth,
        hp_per_inch=sized.hp_per_inch,
        teeth_in_mesh=sized.teeth_in_mesh,
        mesh_factor=mesh_factor,
        width_in=width.width_in,
        width_factor=width.factor.value,
        width_code=width.code,
        width_needed_in=sized.width_needed.width_in if sized.width_needed else None,
        flanged_pulleys=2 if is_long or request.vertical else 1,
    )


def _write_report(sized: Sizing, drive: TimingDrive) -> Report:
    sheet = Worksheet(sized.request, sized.tables.cells)
    _write_driver_class(sheet, sized)
    sheet.service(sized.service, sized.request.power)
    _write_geometry(sheet, sized, drive)
    _write_width(sheet, sized, drive)
    _write_checks(sheet, sized, drive)
    _write_parts(sheet, sized, drive)
    mass_kg_m = TIMING_MASS_KG_M.get(sized.section.profile)
    tension_lb = mechanics.timing_tension_lb(drive.design_hp, drive.rim_speed_fpm)
    return sheet.report(sheet.tension(drive, tension_lb, 1, mass_kg_m and mass_kg_m * drive.width_in))


def _write_driver_class(sheet: Worksheet, sized: Sizing) -> None:
    request, driver = sized.request, read_driver(sized.request.driver)
    if not sized.service.terms or driver.timing_class:
        return
    if row := timing_class_row(sized.section.shared.driver_classes, driver, request.power, request.rpm):
        text = f"{driver.text}, {trim(request.power)} hp at {request.rpm:g} rpm: class {row['driver_class']}"
        sheet.step(
            "Driver class", text, Source("driver's row", row["condition"] or "", row["condition_cell"])
        )
    else:
        sheet.check(
            "driver_class", "warn", f"The catalog gives {driver.text!r} no class, so the hardest was used."
        )


def _write_geometry(sheet: Worksheet, sized: Sizing, drive: TimingDrive) -> None:
    driver, driven = sized.pair.ends(sized.speeds_up)
    sheet.step(
        "Pulleys",
        f"{drive.driver_rpm:g} rpm × {driver.teeth} ÷ {driven.teeth} teeth = {drive.driven_rpm:.0f} rpm. "
        f"Pitch diameters {driver.pitch_in:.3f} and {driven.pitch_in:.3f} in",
        Source("driver pulley", driver.teeth, driver.cell_id),
        Source("driven pulley", driven.teeth, driven.cell_id),
    )
    sheet.step(
        "Belt and center distance",
        f"{drive.belt} is {trim(drive.belt_length_in)} in long. Exact arc geometry gives "
        f"C = {drive.center_in:.2f} in",
        Source("belt", drive.belt, sized.belt.cell_id),
    )
    sheet.step(
        "Teeth in mesh",
        f"{sized.pair.small.teeth} × {drive.arc_deg:.0f}° ÷ 360° gives {drive.teeth_in_mesh} whole teeth: "
        f"factor {drive.mesh_factor:g}",
        *([source("mesh factor", sized.mesh_factor)] if sized.mesh_factor else []),
    )


def _write_width(sheet: Worksheet, sized: Sizing, drive: TimingDrive) -> None:
    title, teeth, rpm = "Rating of a 1 in belt", sized.pair.small.teeth, sized.faster_rpm
    if isinstance(sized.request, TimingCheck) and sized.request.hp_per_inch:
        sheet.step(title, f"{drive.hp_per_inch:g} hp, as given")
        sheet.own_rating()
    else:
        ratings = sized.section.ratings.sources(teeth, rpm)
        sheet.step(
            title,
            f"{trim(drive.hp_per_inch, 3)} hp for {teeth} teeth at {rpm:.0f} rpm"
            f"{' (interpolated)' if len(ratings) > 1 else ''}",
            *(source(f"rating of {size:g} teeth at {at:g} rpm", reading) for size, at, reading in ratings),
        )
    needed = drive.design_hp / (drive.hp_per_inch * (drive.mesh_factor or 1))
    outside = "" if sized.width.factor.cell_id else " (from outside the catalog)"
    sheet.step(
        "Width",
        f"{trim(drive.design_hp, 3)} ÷ ({trim(drive.hp_per_inch, 3)} × {drive.mesh_factor or 1:g}) needs a "
        f"width factor of {needed:.3f}. {drive.width_in:g} in, code {drive.width_code}, "
        f"has {drive.width_factor:g}{outside}",
        source("width factor", sized.width.factor),
    )


def _write_checks(sheet: Worksheet, sized: Sizing, drive: TimingDrive) -> None:
    units, small = sheet.units, sized.pair.small
    needed_in = drive.width_needed_in
    sheet.capacity(
        drive, f"It needs a belt {units.size(needed_in)} wide." if needed_in else "No width is enough."
    )
    sheet.clearance("pulleys", drive.center_in - sizing.touching_center_in(sized.pair))
    sheet.rim_speed(drive.rim_speed_fpm, ductile_iron=False)
    mesh = f"The small pulley has {drive.teeth_in_mesh} teeth in mesh"
    if not sized.mesh_factor:
        sheet.check("teeth_in_mesh", "fail", f"{mesh}, too few to be rated.")
    elif drive.mesh_factor < 1:
        sheet.check("teeth_in_mesh", "warn", f"{mesh}, which cuts the rating to {drive.mesh_factor:.0%}.")
    else:
        sheet.check("teeth_in_mesh", "pass", f"{mesh}.")
    if sized.section.is_undersized(small.teeth, sized.faster_rpm):
        message = f"The {small.teeth}-tooth pulley is below the recommended minimum at this speed"
        sheet.check("small_pulley", "warn", f"{message}: expect a shorter belt life.")
    if drive.flanged_pulleys == 1:
        sheet.check("flanges", "pass", "One pulley must be flanged.")
    else:
        long = f"the centers are over {_BOTH_FLANGED_DIAMETERS} times the small pulley's diameter"
        cause = "the shafts are not level" if sized.request.vertical else long
        sheet.check("flanges", "warn", f"Both pulleys need flanges, as {cause}.")
    if not sized.width.is_stock:
        sheet.check("stock", "warn", f"{units.size(drive.width_in)} is not a usual width: confirm stock.")
    if not sized.width.factor.cell_id:
        message = f"The data has no {drive.section} width table, so the width factor is from outside it."
        sheet.check("width_factor", "warn", message)
    if sized.section.caution:
        sheet.check("caution", "warn", sized.section.caution)


def _write_parts(sheet: Worksheet, sized: Sizing, drive: TimingDrive) -> None:
    request, section, width = sized.request, sized.section, sheet.units.size(drive.width_in)
    template = section.edition.sheave_part
    unlisted = [] if sized.belt.is_stock else [f"{drive.belt} belt"]
    for end, pulley in zip(("driver", "driven"), sized.pair.ends(sized.speeds_up), strict=True):
        is_kept = isinstance(request, TimingJob) and getattr(request, f"{end}_teeth") is not None
        names = {"teeth": pulley.teeth, "profile": section.profile, "width_code": drive.width_code}
        number = template and template.format(
            **names, grooves=pulley.teeth, diameter=f"{pulley.pitch_in:.3f}"
        )
        is_flanged = drive.flanged_pulleys == 2 or (end == "driven") == sized.speeds_up
        description = f"{pulley.teeth}-tooth pulley for a {width} belt{', flanged' if is_flanged else ''}"
        if shaft_in := getattr(request, f"{end}_shaft"):
            description += f", {sheet.units.size(shaft_in)} bore"
            sheet.unlisted_bore(end, shaft_in, pulley.pitch_in)
        sheet.parts.append(Part(f"{end} pulley", 1, number, description, is_kept))
        unlisted += [] if pulley.is_stock or is_kept else [f"{pulley.teeth}-tooth pulley"]
    sheet.parts.append(
        Part("belt", 1, f"{drive.belt}{drive.width_code}", f"{section.name} timing belt, {width} wide")
    )
    sheet.unlisted_stock(unlisted)
