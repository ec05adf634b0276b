import pytest
from pytest import approx

from beltbook import InputError, TimingCheck, TimingJob, VariableSpeedJob

DRIVE = {
    "power": 0.1,
    "rpm": 1750,
    "driver_teeth": 20,
    "driven_teeth": 40,
    "belt": "180XL",
    "service_factor": 1.5,
}
RANGE = {"min_rpm": 600, "max_rpm": 2000, "service_factor": 1}


def checked(selector, **fields):
    return selector.check(TimingCheck(**DRIVE | fields)).drives[0]


def outcomes(drive):
    return {check.name: check.outcome for check in drive.checks}


@pytest.mark.parametrize(
    ("power", "width_in", "code"), [(0.07, 0.25, "025"), (0.1, 0.375, "037"), (0.2, 0.5, "050")]
)
def test_the_narrowest_width_that_carries_the_power(selector, power, width_in, code):
    drive = checked(selector, power=power)
    assert (drive.width_in, drive.parts[-1].part_number) == (width_in, f"180XL{code}")
    assert any("confirm stock" in warning for warning in drive.warnings) == (width_in == 0.5)


@pytest.mark.parametrize("fields", [{"width": "1/4"}, {"width": "6.35mm"}, {"belt": "180 XL 025"}])
def test_a_belt_that_is_too_narrow_fails_and_names_the_width_needed(selector, fields):
    drive = checked(selector, **fields)
    assert (drive.passes, drive.width_in, drive.width_needed_in) == (False, 0.25, 0.375)
    assert drive.actual_service_factor == approx(0.72 * 0.15 / 0.1)


def test_a_load_that_no_width_carries_fails(selector):
    drive = checked(selector, power=5)
    assert (drive.passes, drive.width_needed_in) == (False, None)


@pytest.mark.parametrize(
    ("small", "large", "belt", "teeth", "factor"), [(12, 28, "100XL", 5, 0.8), (11, 72, "160XL", 3, 0.4)]
)
def test_few_teeth_in_mesh_cut_the_rating(selector, small, large, belt, teeth, factor):
    drive = checked(selector, driver_teeth=small, driven_teeth=large, belt=belt)
    assert (drive.teeth_in_mesh, drive.mesh_factor, outcomes(drive)["teeth_in_mesh"]) == (
        teeth,
        factor,
        "warn",
    )


@pytest.mark.parametrize(
    ("fields", "flanged"), [({}, 1), ({"vertical": True}, 2), ({"driver_teeth": 14, "belt": "260XL"}, 2)]
)
def test_flanges(selector, fields, flanged):
    drive = checked(selector, **fields)
    assert drive.flanged_pulleys == sum("flanged" in part.description for part in drive.parts) == flanged


@pytest.mark.parametrize(("teeth", "warned"), [(10, True), (16, False)])
def test_the_small_pulley_warning(selector, teeth, warned):
    assert ("small_pulley" in outcomes(checked(selector, rpm=3500, driver_teeth=teeth))) == warned


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"belt": "900H", "driver_teeth": 12}, "hp_per_inch"),
        ({"driver_teeth": 32}, "hp_per_inch"),
        ({"width": 3}, "width"),
        ({"belt": "60XL"}, "belt"),
    ],
)
def test_what_cannot_be_checked_names_the_field(selector, fields, field):
    with pytest.raises(InputError) as raised:
        checked(selector, **fields)
    assert raised.value.field == field


def test_the_first_timing_drive_is_stock_and_has_only_the_catalogs_caution(selector):
    job = TimingJob(power=0.125, rpm=1750, driven_rpm=875, center=6, service_factor=1.8)
    assert [name for name, got in outcomes(selector.select(job).drives[0]).items() if got == "warn"] == [
        "load_caution"
    ]


def test_a_kept_pulley_stays_on_its_shaft(selector):
    job = TimingJob(power=0.05, rpm=1750, driven_rpm=2500, driven_teeth=21, service_factor=1.5)
    drives = selector.select(job).drives
    assert {(drive.driver_teeth, drive.driven_teeth) for drive in drives} == {(30, 21)}
    assert {outcomes(drive)["kept_pulley"] for drive in drives} == {"warn"}


def test_a_job_too_heavy_for_xl_is_pointed_to_another_section(selector):
    job = TimingJob(power=5, rpm=1160, driven_rpm=270, center=25, service_factor=2.2, section="XL")
    assert [(reason.limit, reason.field) for reason in selector.select(job).reasons] == [("width", "section")]


def test_a_printed_low_speed_rating_above_constant_torque_is_not_used(selector):
    drives = selector.select(VariableSpeedJob(power=60, min_rpm=1010, max_rpm=2900, service_factor=1)).drives
    (drive,) = [drive for drive in drives if (drive.driver_model, drive.driven_model) == ("MA177", "A177")]
    assert drive.speed_points[0].rated_hp == approx(75 * 1010 / 1750)


def test_a_constant_power_load_needs_larger_pulleys(selector):
    torque, power = (
        selector.select(VariableSpeedJob(**RANGE, power=2, constant_power=flag)) for flag in (False, True)
    )
    assert torque.drives[0].speed_points[0].rated_hp < 2 <= power.drives[0].speed_points[0].rated_hp


@pytest.mark.parametrize(
    ("fields", "limit"),
    [({"rpm": 1150}, "motor_speed"), ({"power": 500}, "capacity"), ({"min_rpm": 100}, "min_rpm")],
)
def test_why_no_variable_speed_drive_fits(selector, fields, limit):
    selection = selector.select(VariableSpeedJob(**RANGE | {"power": 1} | fields))
    assert (selection.drives, selection.reasons[0].limit) == ((), limit)


def test_variable_speed_bores(selector):
    job = VariableSpeedJob(**RANGE, power=1.2, driver_shaft="7/8", driven_shaft="1-7/8")
    found = outcomes(selector.select(job).drives[0])
    assert (found["driver_bore"], found["driven_bore"]) == ("pass", "warn")


def test_pulleys_whose_flanges_would_meet_are_not_offered(selector):
    # The stock table leaves 24/24 on an 80XL blank: the pitch circles would be 0.07 in apart.
    assert outcomes(checked(selector, driver_teeth=24, driven_teeth=24, belt="80XL"))["clearance"] == "fail"
    job = TimingJob(power=0.05, rpm=1750, driven_rpm=1750, center=1.6, service_factor=1.5, limit=50)
    assert min(drive.center_in - drive.driver_in for drive in selector.select(job).drives) > 0.18


def test_a_pulley_must_have_room_for_a_hub_round_the_shaft(selector):
    assert outcomes(checked(selector, driver_teeth=10, driver_shaft="5/8"))["driver_bore"] == "fail"
    job = TimingJob(
        power=0.02, rpm=1750, driven_rpm=875, service_factor=1.5, driver_shaft="5/8", section="XL", limit=50
    )
    assert min(drive.driver_teeth for drive in selector.select(job).drives) == 18


def test_a_free_center_distance_is_lengthened_to_bring_teeth_into_mesh(selector):
    job = TimingJob(power=0.5, rpm=1450, driven_rpm=459, service_factor=1.3)
    assert selector.select(job).drives[0].teeth_in_mesh >= 6


def test_a_speed_stop_is_given_only_where_it_is_needed(selector):
    job = VariableSpeedJob(torque=115, min_rpm=400, max_rpm=2400, service_factor=1.1)
    stops = {
        d.driven_model: (d.speed_stop_rpm, outcomes(d)["speed_stop"]) for d in selector.select(job).drives
    }
    assert stops == {"106TBR": (2400, "warn"), "120TBR": (None, "pass")}
