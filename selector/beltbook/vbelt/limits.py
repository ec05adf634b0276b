"""The checks on a V-belt drive, in words. A search offers no drive that would fail one."""

from beltbook import mechanics
from beltbook.drivers import read_driver
from beltbook.requests import VBeltCheck
from beltbook.results import VBeltDrive
from beltbook.vbelt.sizing import Sizing, touching_center_in
from beltbook.worksheet import Source, Worksheet, source

# A V-belt goes on with the centers closed by about this much, and must never be pried over a rim.
_FITTING_ROOM_IN = 1.0


def write_checks(sheet: Worksheet, sized: Sizing, drive: VBeltDrive) -> None:
    request, section = sized.duty.request, sized.section
    sheet.capacity(drive, f"It needs {drive.belts} belts, not {drive.belts_fitted}.")
    sheet.clearance("sheaves", drive.center_in - touching_center_in(sized.pair), _FITTING_ROOM_IN)
    sheet.rim_speed(drive.rim_speed_fpm, request.ductile_iron)
    ends = dict(zip(("driver", "driven"), sized.pair.ends(sized.speeds_up), strict=True))
    driver_fpm = mechanics.FPM_PER_IN_RPM * drive.driver_outside_in * drive.driver_rpm
    driven_fpm = mechanics.FPM_PER_IN_RPM * drive.driven_outside_in * drive.driven_rpm
    sheet.step(
        "Rim speed",
        f"0.262 × outside diameter × rpm: driver {driver_fpm:.0f} ft/min, driven {driven_fpm:.0f}",
        *(Source(f"{end} outside diameter", s.outside_in, s.outside_cell) for end, s in ends.items()),
    )
    if read_driver(request.driver).is_electric:
        _check_motor(sheet, sized, drive)
    _check_balance(sheet, sized, drive)
    if section.is_aramid:
        message = "Aramid belts can carry more than stock sheaves can: have the maker confirm the sheaves."
        sheet.check("aramid", "warn", message)
    if section.caution:
        sheet.check("caution", "warn", section.caution)
    if isinstance(request, VBeltCheck) and (request.hp_per_belt or request.arc_length_factor):
        sheet.own_rating()


def _check_motor(sheet: Worksheet, sized: Sizing, drive: VBeltDrive) -> None:
    motor, units = sized.duty.motor, sheet.units
    if motor is None:
        message = "The catalog gives no NEMA sheave limits for this motor speed: ask the motor's maker."
        sheet.check("nema_diameter", "unchecked", message)
        return
    row, smallest_in = f"{motor.motor_hp:g} hp at {motor.motor_rpm:g} rpm", motor.min_diameter.value
    widest = f", and at most {motor.max_face.value:g} in wide" if motor.max_face else ""
    sources = [source("smallest motor sheave", motor.min_diameter)]
    sources += [source("widest motor sheave", motor.max_face)] if motor.max_face else []
    sheet.step("NEMA motor sheave", f"For {row}: at least {smallest_in:g} in{widest}", *sources)
    size, limit = units.length(drive.driver_in), units.length(smallest_in)
    if drive.driver_in < smallest_in - 1e-6:
        message = (
            f"The {size} motor sheave is below the NEMA minimum of {limit}, and would overload the bearings."
        )
        sheet.check("nema_diameter", "fail", message)
    elif motor.covers:
        sheet.check("nema_diameter", "pass", f"The {size} motor sheave meets the NEMA minimum of {limit}.")
    else:
        message = (
            f"This catalog's NEMA table does not reach this motor, so the {limit} minimum for {row} was "
            "used: have the motor's maker confirm the sheave."
        )
        sheet.check("nema_diameter", "warn", message)
    if motor.max_face and drive.face_in:
        face = f"The motor sheave is {units.length(drive.face_in)} wide"
        limit = f"the NEMA maximum face width of {units.length(motor.max_face.value)}"
        fits = drive.face_in <= motor.max_face.value
        sheet.check(
            "nema_face", "pass" if fits else "fail", f"{face}, {'within' if fits else 'over'} {limit}."
        )


def _check_balance(sheet: Worksheet, sized: Sizing, drive: VBeltDrive) -> None:
    if not drive.face_in:
        sheet.check("balance", "unchecked", "The face width is not known, so balancing was not checked.")
        return
    ends = (
        ("driver", drive.driver_outside_in, drive.driver_rpm),
        ("driven", drive.driven_outside_in, drive.driven_rpm),
    )
    limits = [
        (end, rpm, mechanics.one_plane_balance_rpm(outside_in, drive.face_in))
        for end, outside_in, rpm in ends
    ]
    listed = ", ".join(f"{end} {limit_rpm:.0f} rpm" for end, _, limit_rpm in limits)
    sheet.step("Balance", f"One plane serves up to 15,500/√(diameter × face): {listed}")
    if fast := [end for end, rpm, limit_rpm in limits if rpm > limit_rpm]:
        sheaves = f"{' and '.join(fast)} sheave{'s' if len(fast) > 1 else ''}"
        sheet.check("balance", "warn", f"Two-plane (dynamic) balancing is advised for the {sheaves}.")
    else:
        sheet.check("balance", "pass", "Standard one-plane balance serves both sheaves.")
