"""Slips in a table that shows no other sign of OCR are mended, and not taken for the maker's own figures."""

from tests.curation.layouts import DIAMETERS, rating, spaced
from tests.curation.onboarded import as_printed, onboarded

SPEEDS = range(200, 3001, 100)


def published(tmp_path, title, rows):
    found = onboarded(tmp_path, "t.txt", f"{title}\n{spaced(rows)}")
    return [row for row in found.rows if row.table == "ratings"]


def test_several_speeds_that_are_a_little_misread_are_mended(tmp_path):
    misread = {1000: 1030, 1500: 1530, 1800: 1860}
    rows = [[misread.get(rpm, rpm), *(rating("B", rpm, mm) for mm in DIAMETERS["B"])] for rpm in SPEEDS]
    found = published(tmp_path, "Section B, kW per belt", [["rpm", *DIAMETERS["B"]], *rows])
    assert {row.value("rpm") for row in found if row.status != "suspect"} <= set(SPEEDS)
    assert {1000, 1500} <= {row.value("rpm") for row in found}


def test_slow_rows_with_fused_cells_are_not_taken_for_headings(tmp_path):
    teeth, speeds = range(28, 41), (10, 20, 40, 60, 100, 200, 300, 400, 500, 600, 800, 1000)
    rows = [[rpm, *(f"{count * rpm * 0.0045:.2f}" for count in teeth)] for rpm in speeds]
    for row in rows[:3]:
        row[6:8] = [row[6] + row[7]]
    found = published(tmp_path, "14M power rating, hp, 85 mm belt width", [["Teeth", *teeth], *rows])
    assert [as_printed(row, "hp") for row in found if row.value("teeth") == 28][:3] == [1.26, 2.52, 5.04]
