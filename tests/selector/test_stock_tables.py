"""Every row of the stock drive tables, worked out again from the ratings and the geometry."""

from bisect import bisect_right
from itertools import pairwise

import pytest

from beltbook import TimingCheck, VBeltCheck

LONGEST_BELT = {"C": "C420", "CX": "CX420", "8V": "8V5600", "XL": "260XL"}


def worked_out(selector, row, rpm, belt, own_rating=False):
    fields = {"catalog": row["catalog"], "section": row["section"], "power": 1, "rpm": rpm, "belt": belt}
    if row["small_teeth"]:
        fields |= {"driver_teeth": row["small_teeth"], "driven_teeth": row["large_teeth"]}
        return selector.check(TimingCheck(**fields, hp_per_inch=1 if own_rating else None)).drives[0]
    fields |= {"driver_sheave": row["small_in"], "driven_sheave": row["large_in"]}
    fields |= {"hp_per_belt": 1, "arc_length_factor": 1} if own_rating else {}
    return selector.check(VBeltCheck(**fields)).drives[0]


def within_print_rounding(ours, printed, decimals):
    """Rounded as the print is, ours differs by at most one in the last digit."""
    return abs(round(ours * 10**decimals) - round(printed * 10**decimals)) <= 1


@pytest.mark.parametrize(("section", "fewest"), [("C", 4000), ("8V", 1400), ("XL", 2900)])
def test_center_distances(selector, store, section, fewest):
    rows = store.query(
        "SELECT d.*, raw_text FROM center_distances d JOIN cells ON cell_id = center_in_cell "
        f"WHERE section = '{section}' AND d.status <> 'suspect'"
    )
    wrong = []
    for row in rows:
        # The 8V table prints its long centers in whole inches.
        decimals = {"C": 1, "8V": int("." in row["raw_text"]), "XL": 2}[section]
        ours = worked_out(selector, row, 870, row["belt"], own_rating=True).center_in
        if not within_print_rounding(ours, row["center_in"], decimals):
            wrong.append((row["center_in_cell"], row["center_in"], ours))
    assert len(rows) > fewest
    assert wrong == []


def addon_step(addons, rpm, ratio):
    """The larger of the add-on table's steps on either side of this ratio's band."""
    bands = sorted((row["ratio_from"], row["hp"]) for row in addons if row["rpm"] == rpm)
    steps = [high - low for low, high in pairwise([0, *(hp for _, hp in bands)])]
    band = bisect_right([start for start, _ in bands], round(ratio, 2))
    return max(steps[max(band - 1, 0) : band + 1])


@pytest.mark.parametrize(("section", "fewest"), [("C", 500), ("CX", 500), ("8V", 340), ("XL", 500)])
def test_speeds_and_power(selector, store, section, fewest):
    addons = store.query(f"FROM ratio_addons WHERE section = '{section}'")
    rows = store.query(f"FROM stock_drive_ratings WHERE section = '{section}' AND status <> 'suspect'")
    wrong = []
    for row in rows:
        drive = worked_out(selector, row, row["driver_rpm"], LONGEST_BELT[section], own_rating=not row["hp"])
        if row["driven_rpm"] and not within_print_rounding(drive.driven_rpm, row["driven_rpm"], 0):
            wrong.append((row["driven_rpm_cell"], row["driven_rpm"], drive.driven_rpm))
        if row["hp"]:
            ours = drive.hp_per_inch if section == "XL" else drive.hp_per_belt
            allowed = 0.005 if section == "XL" else addon_step(addons, row["driver_rpm"], drive.ratio)
            if abs(ours - row["hp"]) > allowed + 1e-9:
                wrong.append((row["hp_cell"], row["hp"], ours))
    assert len(rows) > fewest
    assert wrong == []
