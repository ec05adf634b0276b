from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from beltbook import InputError, TimingCheck, VariableSpeedJob, VBeltJob

JOB = {"power": 10, "rpm": 1750, "driven_rpm": 900, "service_factor": 1.2}


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        *[("power", text, 7.5) for text in ("7 1/2", "7-1/2", "7½", "7,5", " 7.5 HP ", Decimal("7.5"))],
        *[("power", "22kW", 29.5025), ("power", "750 W", 1.00577), ("power", Fraction(1, 4), 0.25)],
        *[("center", "900mm", 35.4331), ("center", "1.2 m", 47.2441), ("center", '36"', 36)],
        *[("center", "3 ft", 36), ("center", "1 200 mm", 47.2441), ("driver_shaft", "2-3/8", 2.375)],
        *[("driver_shaft", "2.375in.", 2.375), ("rpm", "1,750", 1750), ("rpm", "1450 min⁻¹", 1450)],
        *[("hours", "24/7", 24), ("hours", "16 h", 16), ("speed_tolerance", "±5%", 5), ("limit", "3", 3)],
    ],
)
def test_numbers_are_read_as_engineers_type_them(field, typed, value):
    assert getattr(VBeltJob.parse(JOB | {field: typed}), field) == approx(value, rel=1e-5)


def test_torque_is_read_in_other_units():
    job = {"min_rpm": 400, "max_rpm": 2400, "duty": "normal"}
    torques = [VariableSpeedJob(torque=typed, **job).torque for typed in ("13Nm", "13 N·m", "10 ft-lb")]
    assert torques == approx([115.06, 115.06, 120], abs=0.01)


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        *[
            ("power", bad, "from 0.001 to 10,000 hp")
            for bad in (0, -5, "-5", 1e9, "1e999", float("nan"), 10**400)
        ],
        *[("power", bad, "such as 30") for bad in ("nan", "lots", "22mm", "1/0", "21/8", "1.2.3", True, [5])],
        *[("power", "1,500", "ambiguous"), ("rpm", "1.750", "ambiguous"), ("power", " ", "required")],
        *[("hours", 25, "to 24 hours"), ("hours", "16/5", "such as 8"), ("limit", 2.5, "whole number")],
        *[
            ("sort", "price", "one of best"),
            ("ductile_iron", "maybe", "yes or no"),
            ("colour", "red", "not a field"),
        ],
        ("machine", "fan " * 100, "at most 200"),
    ],
)
def test_a_bad_value_names_its_field_and_the_cause(field, typed, cause):
    with pytest.raises(InputError, match=cause) as raised:
        VBeltJob.parse(JOB | {field: typed})
    assert raised.value.field == field


@pytest.mark.parametrize(
    ("request_type", "fields", "field"),
    [
        (VBeltJob, JOB | {"service_factor": ""}, "machine"),
        (TimingCheck, {"power": 1, "rpm": 1750, "driver_teeth": 20, "driven_teeth": 40}, "belt"),
        (VariableSpeedJob, {"min_rpm": 400, "max_rpm": 900, "duty": "normal"}, "torque"),
        (VariableSpeedJob, {"min_rpm": 900, "max_rpm": 400, "duty": "normal", "power": 1}, "min_rpm"),
        (VariableSpeedJob, {"min_rpm": 400, "max_rpm": 900, "power": 1}, "duty"),
    ],
)
def test_a_missing_or_contradictory_field_is_named(request_type, fields, field):
    with pytest.raises(InputError) as raised:
        request_type.parse(fields)
    assert raised.value.field == field


def test_a_form_with_blanks_is_the_same_as_the_bare_job():
    form = {spec.name: "" for spec in VBeltJob.specs()} | JOB | {"idler": "Outside / Tight"}
    assert VBeltJob.parse(form) == VBeltJob(**JOB, idler="tight-outside")


@settings(derandomize=True, database=None, max_examples=300)
@given(st.text("0123456789.,/-+e ½'kWhp²٣", max_size=12) | st.text(max_size=12))
def test_any_text_is_a_plausible_power_or_an_input_error(text):
    try:
        assert 0.001 <= VBeltJob.parse(JOB | {"power": text}).power <= 10_000
    except InputError as error:
        assert error.field == "power"
