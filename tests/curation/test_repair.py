"""Each kind of damage, on a table that no catalog has, and what is reported when it cannot be mended."""

import random

import pytest

from beltbook.errors import SourceError
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import tokens_of
from beltbook_pipeline.repair.align import MAY_BE_BLANK, Slot, align
from beltbook_pipeline.repair.judge import Style, judge_alone
from beltbook_pipeline.repair.laws import V_RATING
from beltbook_pipeline.repair.tokens import Habits
from tests.curation.made_up import (
    CATALOG,
    CONSTANTS,
    DIAMETERS,
    OWN_SECTION,
    SPEEDS,
    curated,
    grid,
    open_findings,
    ratings,
)

ROW = 2 + SPEEDS.index(1160)
TRUTH = {key: cell.value for key, cell in ratings(curated(grid())).items()}


def values(found):
    return {key: cell.value for key, cell in ratings(found).items()}


def test_the_table_used_here():
    assert grid()[ROW] == ["1160", "5.28", "6.28", "7.25", "8.21", "9.15", "10.07", "10.98", "12.15"]


@pytest.mark.parametrize(
    ("column", "raw", "rule"),
    [
        (3, "725", "point_lost"),
        (3, "7,25", "comma_for_point"),
        (3, "7 25", "cell_split"),
        (3, "1.25", "digit_misread"),
        (3, "7.95", "digit_misread"),
        (3, "7.825", "digit_inserted"),
        (4, "8.12", "digits_swapped"),
        (4, "B.21", "letter_for_digit"),
        (7, "1.98", "digit_lost"),
    ],
)
def test_a_slip_is_mended(column, raw, rule):
    rows = grid()
    rows[ROW][column] = raw
    found = curated(rows)
    cell = ratings(found)[1160, DIAMETERS[column - 1]]
    assert (cell.raw_text, cell.status, cell.rule) == (raw, "repaired", rule)
    assert values(found) == TRUTH
    assert not open_findings(found)


@pytest.mark.parametrize(
    ("raw", "as_read"), [("6.2", 6.2), ("6.24", 6.24), ("6.3", 6.3), ("9.87", 9.87), ("?", None)]
)
def test_a_formula_never_supplies_a_figure(raw, as_read):
    rows = grid()
    rows[ROW][2] = raw
    cell = ratings(curated(rows))[1160, 5.6]
    assert (cell.status, cell.value) == ("suspect", as_read)
    assert cell.expected == pytest.approx(6.275, abs=0.006)


def test_a_last_digit_that_misses_in_a_cleanly_read_table_may_be_the_prints_own():
    rows = grid()
    rows[ROW][3] = "7.23"
    cell = ratings(curated(rows))[1160, 6.2]
    assert (cell.status, cell.value) == ("suspect", 7.23)
    assert cell.expected == pytest.approx(7.25, abs=0.006)


def test_a_figure_within_half_a_percent_of_its_law_is_not_changed_in_a_cleanly_read_table():
    rows = grid(decimals=3)
    rows[ROW][3] = f"{float(rows[ROW][3]) + 0.02:.3f}"
    cell = ratings(curated(rows))[1160, 6.2]
    assert (cell.status, cell.value) == ("suspect", float(rows[ROW][3]))


def test_a_figure_that_fits_two_columns_stays_with_the_rest_of_its_row():
    line = Line("made-up.txt", 1, 1, "28.41 26.60 24.11")
    expected = [26.9, 28.41, 29.3, 28.41, 26.6, 24.11]
    slots = [Slot(n, value, Style.fixed(2), V_RATING, MAY_BE_BLANK) for n, value in enumerate(expected)]
    assert not align(tokens_of(line), slots)
    assert [slot.token and slot.token.text for slot in slots] == [None, None, None, *line.text.split()]


def test_a_last_digit_is_mended_among_other_slips():
    rows = grid()
    rows[ROW][3] = "7.23"
    for row in rows[2:6]:
        row[5] = row[5].replace(".", "")
    found = curated(rows)
    assert ratings(found)[1160, 6.2].rule == "digit_misread"
    assert values(found) == TRUTH


def test_a_figure_within_rounding_is_not_nudged():
    rows = grid()
    rows[ROW][2] = "6.27"
    cell = ratings(curated(rows))[1160, 5.6]
    assert (cell.status, cell.value) == ("ok", 6.27)


@pytest.mark.parametrize("cells", [["6.287.25"], ["628725"], ["6.2", "87.25"], ["6.287", ".25"]])
def test_fused_cells_and_a_digit_next_door_are_cut_apart(cells):
    rows = grid()
    rows[ROW][2:4] = cells
    found = curated(rows)
    assert values(found) == TRUTH
    assert {ratings(found)[1160, d].status for d in (5.6, 6.2)} == {"repaired"}


def test_a_dropped_cell_is_a_hole_and_the_rest_keep_their_columns():
    rows = grid()
    del rows[ROW][3]
    found = curated(rows)
    assert values(found) == {key: value for key, value in TRUTH.items() if key != (1160, 6.2)}
    assert [(f.kind, f.row_key) for f in open_findings(found)] == [
        ("hole", "section=B;rpm=1160;diameter_in=6.2")
    ]


@pytest.mark.parametrize("column", range(1, 7))
def test_figures_a_step_apart_keep_their_columns_after_a_dropped_cell(column):
    small = tuple(k / 8 for k in CONSTANTS)
    wanted = values(curated(grid(small)))
    rows = grid(small)
    del rows[2][column], wanted[100, DIAMETERS[column - 1]]
    assert values(curated(rows)) == wanted


@pytest.mark.parametrize("way", [-1, 1])
def test_a_shifted_column_is_moved_back(way):
    rows, clean = grid(), grid()
    for index in range(5, 11):
        rows[index][4] = clean[index + way][4]
    found = curated(rows)
    moved = [cell for cell in ratings(found).values() if cell.rule == "shifted"]
    assert len(moved) == 5
    assert values(found).items() <= TRUTH.items()
    assert len(values(found)) == len(TRUTH) - 1


@pytest.mark.parametrize(
    ("row", "column", "raw"), [(ROW, 0, "1760"), (ROW, 0, "11600"), (1, 3, "62"), (1, 3, "8.2")]
)
def test_a_damaged_label_is_mended_by_its_figures(row, column, raw):
    rows = grid()
    rows[row][column] = raw
    assert values(curated(rows)) == TRUTH


def test_a_line_that_gives_no_cell_is_a_finding():
    rows = grid()
    rows.insert(ROW, ["See notes 3, 14 and 27 on page 9 of the guide"])
    found = curated(rows)
    assert values(found) == TRUTH
    assert [(f.kind, f.place.line) for f in open_findings(found)] == [("unused_line", ROW + 1)]


def test_another_table_after_the_grid_is_not_taken_for_its_rows():
    rows = [*grid(), ["Lengths"], *([str(length), "0.98"] for length in range(1400, 3000, 200))]
    assert values(curated(rows)) == TRUTH


def test_a_repeated_row_is_a_note_unless_it_differs():
    rows = grid()
    rows.append(list(rows[ROW]))
    assert [(f.kind, f.state) for f in curated(rows).findings] == [("duplicate_key", "note")]
    rows[-1][2] = "9.87"
    found = curated(rows)
    assert values(found) == TRUTH
    assert [f.kind for f in open_findings(found)] == ["duplicate_key"]


def shuffled(rows):
    figures = [figure for row in rows[2:] for figure in row[1:]]
    random.Random(0).shuffle(figures)
    for row in rows[2:]:
        row[1:] = [figures.pop() for _ in row[1:]]


def without_a_heading(rows):
    del rows[1][1]


def without_points(rows):
    for row in rows[2:]:
        row[:] = [figure.replace(".", "") for figure in row]


@pytest.mark.parametrize("spoil", [shuffled, without_a_heading, without_points])
def test_a_table_that_cannot_be_checked_is_one_finding_and_is_not_repaired(spoil):
    rows = grid()
    spoil(rows)
    found = curated(rows)
    assert [f.kind for f in open_findings(found)] == ["table_misfit"]
    assert {cell.status for cell in ratings(found).values()} == {"suspect"}


def test_a_table_scaled_from_three_digits_is_held_to_three():
    title, heading, *rows = grid((19, 42, 0.0042, 3.3))
    rows = [[rpm, *(f"{float(f'{float(text):.3g}') * 0.93:.2f}" for text in row)] for rpm, *row in rows]
    rows = [[rpm, *(text for text in row if float(text) < 90)] for rpm, *row in rows[1:8]]
    cells = ratings(curated([title, heading, *rows], OWN_SECTION)).values()
    assert [(cell.value, cell.status) for cell in cells] == [
        (float(t), "ok") for row in rows for t in row[1:]
    ]


def test_catalog_toml_may_give_headings_that_were_destroyed():
    rows = grid()
    rows[1] = ["rpm ~~ smudge ~~"]
    spec = CATALOG.tables[0].model_copy(update={"columns": tuple(map(str, DIAMETERS))})
    assert values(curated(rows, CATALOG.model_copy(update={"tables": (spec,)}))) == TRUTH


def test_decimal_commas_and_trimmed_zeros_are_habits_and_not_slips():
    for respell in (lambda text: text.replace(".", ","), lambda text: f"{float(text):g}"):
        title, heading, *rows = grid()
        found = curated([title, heading, *([respell(text) for text in row] for row in rows)])
        assert values(found) == TRUTH
        assert {cell.status for cell in ratings(found).values()} == {"ok"}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Nothing here"]], "no line of the sources matches its title"),
        (grid()[:2], "line 1, but no such table"),
    ],
)
def test_a_missing_table_is_named(rows, message):
    with pytest.raises(SourceError, match=f"cannot find the B ratings table: .*{message}"):
        curated(rows)


@pytest.mark.parametrize(
    ("text", "habits", "status"),
    [
        ("1,05", Habits(is_typed=True), "unchecked"),
        ("1,05", Habits().among(["1,01", "1,05", "1,06"]), "unchecked"),
        ("1,05", Habits().among(["1.01", "1,05", "1.06"]), "repaired"),
        ("1,050", Habits(is_typed=True), "repaired"),
    ],
)
def test_a_decimal_comma_is_a_slip_only_where_ocr_can_have_made_it(text, habits, status):
    token = Token(text, Line("a.txt", 1, 1, text), 0, len(text))
    cell = judge_alone(token, None, (1, 20), habits)
    assert (cell.value, cell.status) == (1.05, status)


def test_band_headings_with_decimal_commas_over_figures_with_points_are_no_repair():
    title, heading, *rows = grid()
    heading += ["1,01-1,05", "1,06-1,26", "1,27-1,57", ">1,58"]
    rows = [[*row, *(f"{int(row[0]) * share / 1000:.2f}" for share in (0.1, 0.3, 0.4, 0.5))] for row in rows]
    addons = [row for row in curated([title, heading, *rows]).rows if row.table == "ratio_addons"]
    assert {row.value("ratio_from") for row in addons} == {1.01, 1.06, 1.27, 1.58}
    assert {row.status for row in addons} <= {"ok", "unchecked"}
