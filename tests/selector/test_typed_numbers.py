"""A number is never read as a lighter job than was meant: in a flag, a request or a list of jobs."""

import json
import re
from fractions import Fraction

import openpyxl
import pytest
from pytest import approx

from beltbook import InputError, LengthRequest, VBeltCheck, VBeltJob
from beltbook.units import KW_PER_HP
from beltbook_pipeline.read import limits

JOB = {"power": 10, "rpm": 1750, "driven_rpm": 875, "service_factor": 1}
FLAGS = ("--rpm", 1750, "--driven-rpm", 875, "--service-factor", 1, "--format", "json")


def refusal(field, typed):
    with pytest.raises(InputError) as raised:
        VBeltJob.parse(JOB | {field: typed})
    assert raised.value.field == field
    return str(raised.value)


@pytest.mark.parametrize(
    ("typed", "one", "other"),
    [
        *[("15/20", "15", "20"), ("20/15", "20", "15"), ("7.5/10", "7.5", "10"), ("11/15kW", "11", "15")],
        *[("5/7.5", "5", "7.5"), ("2/3", "2", "3"), ("3/4 kW", "3", "4"), ("2/8 hp", "2", "8")],
        *[
            ("15 hp / 20 hp", "15", "20"),
            ("15-20", "15", "20"),
            ("10 to 15", "10", "15"),
            ("3/10", "3", "10"),
        ],
    ],
)
def test_a_two_speed_nameplate_is_no_fraction(typed, one, other):
    message = refusal("power", typed)
    assert f"{one} or {other}" in message or f"{one} and {other}" in message
    assert "two-speed" in message


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        *[("rpm", "1750/1160 rpm"), ("rpm", "1160/1750"), ("driven_rpm", "400/800"), ("center", "24/32")],
        *[
            ("center", "500/600 mm"),
            ("center", "3/4 m"),
            ("hours", "8/5"),
            ("hours", "5/7"),
            ("hours", "3x8"),
        ],
        *[("hours", "16/365"), ("hours", "8-10"), ("power", "10-15/20"), ("service_factor", "1.2/1.4")],
    ],
)
def test_two_values_in_any_field_are_refused_with_both(field, typed):
    assert "may be" in refusal(field, typed)


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        *[("power", "3/4", 0.75), ("power", "1/3 hp", 1 / 3), ("power", "1/20", 0.05)],
        *[("power", "1-1/2 kW", 1.5 / KW_PER_HP), ("power", "⅜", 0.375), ("power", Fraction(2, 3), 2 / 3)],
        *[("driver_shaft", "15/16", 0.9375), ("driver_shaft", "1 11/16 in", 1.6875), ("hours", "1/2", 0.5)],
        *[("driver_shaft", "2,375", 2.375), ("center", "1.200 mm", 1200 / 25.4), ("rpm", "1450 1/min", 1450)],
        *[("power", "2 200 W", 2.2 / KW_PER_HP), ("power", "0.750 kW", 0.75 / KW_PER_HP)],
    ],
)
def test_a_number_with_one_plausible_reading_is_taken(field, typed, value):
    assert getattr(VBeltJob.parse(JOB | {field: typed}), field) == approx(value)


@pytest.mark.parametrize("typed", ["24/365", "24/7", "24x7", "24 × 7", "7/24", "24/5", "24/7/365", "24h/7d"])
def test_a_shift_pattern_with_24_is_all_day(typed):
    assert VBeltJob.parse(JOB | {"hours": typed}).hours == 24


@pytest.mark.parametrize(
    ("field", "typed", "readings"),
    [
        *[("power", typed, "2200 or 2.2") for typed in ("2.200 W", "2,200 W", "2.200W", "2.200 kW")],
        *[("rpm", "1.450 rpm", "1450 or 1.45"), ("power", "1.125", "1125 or 1.1250")],
        ("center", "3.150 mm", "3150 or 3.15"),
    ],
)
def test_three_digits_after_a_mark_read_two_ways(field, typed, readings):
    assert readings in refusal(field, typed)


@pytest.mark.parametrize("section", ["A", "B", "SPA", None])
def test_a_100_mm_pulley_is_100_mm(selector, section):
    request = LengthRequest(driver_sheave="100mm", driven_sheave="200mm", center="400mm", section=section)
    assert selector.length(request).length_in * 25.4 == approx(1277.3, abs=0.5)


def test_a_size_that_is_some_sheaves_outside_diameter_is_not_changed(selector):
    drive = {"power": 2, "rpm": 1750, "driver_sheave": 5.75, "driven_sheave": 12.75, "belt": "B75"}
    checked = selector.check(VBeltCheck(**drive))
    kept = selector.select(VBeltJob(**JOB, driven_sheave=12.75, section="B"))
    assert (checked.drives[0].driver_in, kept.drives[0].driven_in) == (5.75, 12.75)
    assert all("write 12.75 in OD" in " ".join(each.notes) for each in (checked, kept))


@pytest.mark.parametrize(
    ("section", "typed", "listed_in"),
    [
        *[("B", typed, 4.4) for typed in ("4.75 OD", "4.75od", '4-3/4" O.D.', "OD 4.75", "4.75 in outside")],
        *[("B", "9.5 OD", 9.15), ("5VX", "7.1 OD", 7.1), ("SPB", "187mm OD", 180 / 25.4)],
    ],
)
def test_an_outside_diameter_is_read_where_it_is_written_so(selector, section, typed, listed_in):
    found = selector.length(LengthRequest(driver_sheave=typed, driven_sheave=12, center=30, section=section))
    assert found.driver_in == approx(listed_in)


def test_an_outside_diameter_needs_a_section_and_a_sheave(selector):
    with pytest.raises(InputError, match="give a section"):
        selector.length(LengthRequest(driver_sheave="4.75 OD", driven_sheave=12, center=30))
    assert "must be a number" in refusal("center", "30 OD")


@pytest.fixture
def batch(cli, curated_dir, tmp_path):
    def run(text):
        (tmp_path / "jobs.csv").write_text(text)
        return cli("select", "v-belt", *FLAGS, "--batch", tmp_path / "jobs.csv", "--data", curated_dir).json

    return run


@pytest.mark.parametrize("text", ["power\n15/20", "Power (kW)\n11/15", "Power (W)\n2.200", "power\n2.200 W"])
def test_a_job_list_refuses_what_a_flag_does(batch, text):
    (row,) = batch(f"{text}\n")
    assert (row["result"], "ambiguous" in row["message"]) == ("error", True)


def test_a_job_list_may_give_kw_to_three_decimals(batch):
    assert batch("Power (kW),tag\n7.457,a\n")[0]["design_hp"] == approx(10, abs=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "power,section,Motor sheave\n5,B,5.75 OD\n",
        "power,section,Motor sheave (mm)\n5,B,146 OD\n",
        "power,section,Motor sheave OD\n5,B,5.75\n",
        "power,section,Motor sheave O.D. (mm)\n5,B,146\n",
        "power,section,Motor sheave OD\nhp,,mm\n5,B,146\n",
    ],
)
def test_a_job_list_may_give_outside_diameters(batch, text):
    assert batch(text)[0]["drives"][0]["driver_in"] == 5.4


def test_a_job_list_in_xlsx_has_the_limit_on_unpacked_size(cli, curated_dir, tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in (["power"], [5]):
        book.active.append(row)
    book.save(tmp_path / "jobs.xlsx")
    command = ("select", "v-belt", *FLAGS, "--batch", tmp_path / "jobs.xlsx", "--data", curated_dir)
    assert json.loads(cli(*command).out)[0]["result"] == "ok"
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.UNPACKED_BYTES._replace(most=1000))
    refused = cli(*command)
    assert (refused.code, "of unpacked XML" in refused.err) == (2, True)


@pytest.mark.parametrize("typed", ["7²", "10¹ hp", "5①", "7.5³", "²10"])
def test_a_footnote_mark_is_no_digit(typed):
    assert repr(typed) in refusal("power", typed)


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [("driver_shaft", "1¹⁄₁₆", 1.0625), ("power", "7¹⁄₂", 7.5), ("rpm", "1450 min⁻¹", 1450)],
)
def test_raised_digits_keep_their_meaning(field, typed, value):
    assert getattr(VBeltJob.parse(JOB | {field: typed}), field) == value


@pytest.mark.parametrize(
    ("field", "typed", "said"),
    [
        *[
            ("driver_shaft", "15/8", "1-5/8"),
            ("driver_shaft", "115/16", "1-15/16"),
            ("power", "71/2", "7-1/2"),
        ],
        *[("power", "1/4-1/2", "1/4 or 1/2"), ("power", "2026-01-02 hp", "is a date")],
    ],
)
def test_a_refusal_names_what_was_likely_meant(field, typed, said):
    assert said in refusal(field, typed)


@pytest.mark.parametrize(
    ("belt", "typed", "both"),
    [
        ("A60", "4.75 OD", ("4.5 in", "4 in")),
        ("A60", "4.8 OD", ("4.55 in", "4.05 in")),
        ("B60", "5.75 OD", ()),
    ],
)
def test_an_outside_diameter_that_depends_on_the_grooves_has_both_readings(selector, belt, typed, both):
    drive = VBeltCheck(power=2, rpm=1750, driver_sheave=typed, driven_sheave=9, belt=belt)
    said = re.search(
        r"is ([\d.]+ in) if its grooves .* and ([\d.]+ in) if", " ".join(selector.check(drive).notes)
    )
    assert (said.groups() if said else ()) == both


@pytest.mark.parametrize("belt", ["5V25400", "3V10160"])
def test_a_number_that_no_belt_has_is_refused_by_belt_and_length_too(selector, belt):
    with pytest.raises(InputError, match="no V-belt is made so long"):
        selector.belt(belt)
    with pytest.raises(InputError, match="no V-belt is made so long"):
        selector.length(LengthRequest(driver_sheave=8, driven_sheave=12, belt=belt))
