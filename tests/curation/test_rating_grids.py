"""A table's grids are found from its cells alone, whatever its words."""

import codecs
import re

import pytest

from beltbook_pipeline.identify.rating_grids import grids_of, is_smooth, law_share, points, why_no_grid
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.model.table import Table, TableCell
from beltbook_pipeline.read import read_source
from beltbook_pipeline.recover.figures import fields_of
from beltbook_pipeline.recover.tables import find_tables
from tests.curation.layouts import (
    DIAMETERS,
    LAYOUTS,
    SPEEDS,
    TEETH,
    TIMING,
    WRITERS,
    down,
    printed,
    spaced,
    timing_rows,
    turned,
)

A_POINTS = {(mm, rpm, power) for (_, rpm, mm), power in printed("A").items()}
TIMING_POINTS = {(teeth, rpm, power) for (_, rpm, teeth), power in TIMING.items()}
SHARES = {(1, 1.04): 0, (1.05, 1.2): 0.3, (1.21, 1.5): 0.7, (1.51, 10): 1}


@pytest.fixture
def tables(tmp_path):
    def find(text, name="t.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return find_tables(read_source(tmp_path / name))

    return find


@pytest.fixture
def grids(tables):
    return lambda *given: [grid for table in tables(*given) for grid in grids_of(table, Sections())]


def as_csv(rows):
    return spaced(rows, ","), "t.csv"


def wrapped(rows):
    """As a PDF converter writes cells that tabs align: narrow ones on lines of their own."""
    return "".join(
        "\n" + "".join(f"{c}\t" + "\n" * (len(str(c)) < 4) for c in row).rstrip() + "\n" for row in rows
    )


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize(
    "layout", ["speeds_down", "speeds_across", "belt_speed_at_the_right", "sizes_descend"]
)
def test_no_word_is_needed(grids, layout, writer):
    name, text, _ = LAYOUTS[f"{layout}-{writer}"][0]()
    text = re.sub(
        r"\b(?!td|tr|table|rowspan|colspan)[a-zA-Z]{2,}", lambda m: codecs.encode(m[0], "rot13"), text
    )
    (grid,) = grids(text, name)
    assert set(points(grid)) == A_POINTS
    assert is_smooth(grid)
    assert law_share(grid) == 1


@pytest.mark.parametrize("word", ["{} bis {}", "{}~{}", "{} à {}", "от {} до {}"])
@pytest.mark.parametrize("writer", ["spaces", "tabs"])
def test_bands_are_read_in_any_language(grids, word, writer):
    heading, *body = down()
    bands = [word.format(f"{low:.2f}", f"{high:.2f}") for low, high in SHARES]
    rows = [[*row, *(f"{share * row[0] / 6000:.2f}" for share in SHARES.values())] for row in body]
    (grid,) = grids(WRITERS[writer][1]([[*heading, *bands], *rows]))
    assert [(float(low.text), float(high.text)) for low, high in grid.bands] == list(SHARES)
    assert set(points(grid)) == A_POINTS


def test_sizes_stand_inside_wordy_headings(grids):
    (_, *sizes), *body = down()
    (grid,) = grids(*as_csv([["n", *(f"pulley d1/{mm}/section A power P1/kW" for mm in sizes)], *body]))
    assert (set(points(grid)), grid.label) == (A_POINTS, "Section A")


def test_a_unit_stands_in_every_cell(grids):
    heading, *body = down()
    rows = [[f"{rpm} rpm", *(f"{power} kW" for power in powers)] for rpm, *powers in body]
    for text in (as_csv([heading, *rows]), [spaced([heading, *rows])]):
        (grid,) = grids(*text)
        assert set(points(grid)) == A_POINTS
    assert grids(*as_csv([heading, *rows]))[0].unit == "kW"


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1), (1, 2, 0)])
def test_a_list_needs_no_helpful_headings(grids, order):
    rows = [[f"{point[index]:g}" for index in order] for point in sorted(A_POINTS)]
    (grid,) = grids(*as_csv([["x", "y", "z"], *rows]))
    assert set(points(grid)) == A_POINTS


def test_a_list_of_add_ons_has_its_bands_in_two_columns(grids):
    rows = [
        [*band, rpm, f"{round(share * rpm / 6000, 2):g}"] for band, share in SHARES.items() for rpm in SPEEDS
    ]
    (grid,) = grids(*as_csv([["lo", "hi", "n", "p"], *rows]))
    assert [(float(low.text), float(high.text)) for low, high in grid.bands] == list(SHARES)
    assert (grid.sizes, len(grid.rows), is_smooth(grid)) == ([], len(SPEEDS), True)


def test_a_list_gives_a_grid_for_each_width(grids):
    rows = [
        [mm, teeth, rpm, f"{power * mm / 9:.1f}"]
        for mm in (9, 15)
        for teeth, rpm, power in sorted(TIMING_POINTS)
    ]
    narrow, wide = grids(*as_csv([["width mm", "z", "n", "P"], *rows]))
    assert (narrow.label, wide.label) == ("width mm 9", "width mm 15")
    assert set(points(narrow)) == TIMING_POINTS


def test_a_listed_row_that_lost_its_size_is_named(grids):
    rows = [list(point) for point in sorted(A_POINTS)]
    rows[25][0] = ""
    (grid,) = grids(*as_csv([["d", "n", "P"], *rows]))
    assert [token.text for token, _ in grid.remarks] == [str(rows[25][2])]
    assert len(points(grid)) == len(A_POINTS) - 1


def test_a_list_of_pulleys_is_no_grid(grids):
    rows = [[mm, grooves, mm + 7, mm * grooves / 100] for mm in DIAMETERS["B"] for grooves in (2, 3, 4, 5)]
    assert not any(map(is_smooth, grids(*as_csv([["datum", "grooves", "outside", "kg"], *rows]))))


def test_a_name_at_the_left_parts_rows_under_one_heading(grids):
    heading, *body = down()
    rows = [[name if row is body[0] else "", *row] for name in ("A", "AX") for row in body]
    assert [grid.label for grid in grids(*as_csv([["", *heading], *rows]))] == ["Section A", "Section AX"]


def test_rows_that_a_converter_wrapped_are_one_table(grids):
    (grid,) = grids("Teeth\n" + wrapped([TEETH]) + "A title\n" + wrapped(timing_rows()))
    assert set(points(grid)) == TIMING_POINTS


@pytest.mark.parametrize("writer", ["spaces", "tabs", "markdown"])
def test_a_table_that_runs_on_without_headings_is_joined(tables, writer):
    name, write = WRITERS[writer]
    (table,) = tables(write(down()[:6]) + "\n---\n\nPage twelve\n" + write(down()[6:]), name)
    assert set(points(grids_of(table, Sections())[0])) == A_POINTS


def test_a_table_of_other_figures_does_not_run_on(grids):
    (grid,) = grids(
        spaced(down()) + "Other belts, not named here\n" + "More words\n" * 3 + spaced(down("B")[1:])
    )
    assert set(points(grid)) == A_POINTS


def test_a_row_with_no_label_among_rows_with_theirs_apart_is_not_guessed(grids):
    rows = timing_rows()
    text = (
        spaced([["z", *TEETH]])
        + "P\n"
        + spaced(row[1:] for row in rows)
        + "n\n"
        + spaced(r[:1] for r in rows[1:])
    )
    assert not any(map(is_smooth, grids(text)))


def test_speeds_that_stand_beside_the_headings_are_in_doubt(grids):
    (_, *speeds), *columns = turned(down())
    (grid,) = grids(*as_csv(turned([[*speeds, 3200], *columns])))
    assert "the speed 200 stands beside its headings" in grid.doubt


def test_lists_side_by_side_take_their_titles_in_turn(tables):
    factors = "0.8\n0.9\n1.0\n1.1\n"
    lengths = [
        f"≤\t{a}\n>\t{a}\t≤\t{b}\n>\t{b}\t≤\t{c}\n>\t{c}\n" for a, b, c in ((190, 260, 400), (600, 880, 1200))
    ]
    found = tables("Profile 2M\nProfile 8M\nLength\n" + factors.join(lengths) + factors)
    assert [(t.title[0].text, t.grid[-1]) for t in found] == [
        ("Profile 2M", (">\t400", "1.1")),
        ("Profile 8M", (">\t1200", "1.1")),
    ]


def test_a_list_on_its_side_may_have_a_code_over_each_size(tables):
    (table,) = tables("Code\nWidth\n050\n12.7\n075\n19.1\n100\n25.4\nFactor\n0.42\n0.71\n1.00\n")
    assert table.grid[1:] == (("Width", "12.7", "19.1", "25.4"), ("Factor", "0.42", "0.71", "1.00"))


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([["n", *"abcdefg"], *down()[1:]], "No row before the one for 200 rpm has three or more sizes"),
        ([["x", *"abcdefg"], *(["y", *row[1:]] for row in down()[1:])], "None of its first columns"),
        ([row[:2] for row in down()], "fewer than three rows or columns"),
    ],
)
def test_a_refusal_names_its_cause(tables, rows, reason):
    (table,) = tables(*as_csv(rows))
    assert not grids_of(table, Sections())
    assert reason in why_no_grid(table, Sections())


def test_stated_headings_serve_a_table_that_has_none(tables):
    (table,) = tables(spaced(down()[1:]))
    (grid,) = grids_of(table, Sections(), list(map(str, DIAMETERS["A"])))
    assert set(points(grid)) == A_POINTS


def test_rows_may_mix_lone_cells_with_lines_of_several(grids):
    heading, *body = down("B")
    rows = [[rpm, *(f"{10 * float(power):.6f}" for power in powers)] for rpm, *powers in body]
    lines = (f"{row[0]}\n" + " ".join(row[1:]) + "\n" for row in rows)
    (grid,) = grids(spaced([heading]) + "Power\n" + "".join(lines))
    assert points(grid) == [
        (mm, row[0], float(power)) for row in rows for mm, power in zip(heading[1:], row[1:], strict=True)
    ]


def read_by_layout(above, rows):
    """Return the grids of a page on which a reader found just these rows, under some lines of text."""
    texts = [*above, *("\t".join(map(str, row)) for row in rows)]
    lines = tuple(Line("t.pdf", 1, number, text) for number, text in enumerate(texts, 1))
    table = Table.of((map(TableCell, fields_of(line)) for line in lines[len(above) :]), "layout")
    return [
        grid for own in find_tables([Page(1, lines, found=(table,))]) for grid in grids_of(own, Sections())
    ]


def test_sizes_may_stand_above_a_table_that_has_only_the_ends_of_its_bands():
    heading, *body = down()
    rows = [[*row, *(f"{share * row[0] / 6000:.2f}" for share in (0.1, 0.3, 0.7, 1))] for row in body]
    above = " ".join(map(str, [*heading, "1.03", "1.10", "1.20", "1.40"]))
    (grid,) = read_by_layout([above], [[*[""] * len(heading), "1.09", "1.19", "1.39", "& up"], *rows])
    assert set(points(grid)) == A_POINTS
    assert [start.text for start, _ in grid.bands] == ["1.03", "1.10", "1.20", "1.40"]


def test_columns_that_a_reader_lumped_into_wide_cells_are_parted():
    heading, *body = down()
    rows = [[row[0], " ".join(row[1:5]), " ".join(row[5:])] for row in body]
    (grid,) = read_by_layout([" ".join(map(str, heading))], rows)
    assert set(points(grid)) == A_POINTS


@pytest.mark.parametrize("writer", ["lines", "tabs", "markdown"])
def test_a_list_that_follows_a_grid_closely_gives_it_no_rows(grids, writer):
    arcs = [["Arc", "Factor"], *([arc, f"{0.46 + 0.003 * arc:.2f}"] for arc in range(180, 90, -10))]
    name, write = WRITERS[writer]
    (grid,) = grids(write([*down(), *([*row, *[""] * 6] for row in arcs)]), name)
    assert set(points(grid)) == A_POINTS


@pytest.mark.parametrize("heading", ["Power (kW)", "P"])
def test_belt_speeds_and_prices_in_a_list_are_not_its_ratings(grids, heading):
    rows = [
        [mm, rpm, f"{mm * rpm / 19_099:.1f}", power, f"{mm * 0.21:.2f}"]
        for mm, rpm, power in sorted(A_POINTS)
    ]
    (grid,) = grids(*as_csv([["d", "n", "v", heading, "Price"], *rows]))
    assert set(points(grid)) == A_POINTS
    assert not grids(*as_csv([["d", "n", "v", "Price"], *([*row[:3], row[4]] for row in rows)]))


@pytest.mark.parametrize("writer", ["spaces", "tabs", "lines"])
@pytest.mark.parametrize("above", [2, 3, 6, 10])
def test_a_line_of_words_among_the_rows_loses_none(grids, above, writer):
    name, write = WRITERS[writer]
    (grid,) = grids(write(down()[:above]) + "see the notes overleaf\n" + write(down()[above:]), name)
    assert set(points(grid)) == A_POINTS


def test_a_number_sign_in_a_heading_is_no_figure(grids):
    heading, *body = down()
    (grid,) = grids(spaced([["Table", "A1", "A#"], heading, *body], "\t"))
    assert set(points(grid)) == A_POINTS


def test_a_row_of_split_figures_does_not_cost_a_grid_its_headings(grids):
    heading, *body = down()
    rows = [[rpm, *(x for p in powers for x in (p, f"{1.3 * float(p):.2f}"))] for rpm, *powers in body]
    rows[4] = [str(cell).replace(".", " ") for cell in rows[4]]
    (grid,) = grids(spaced([heading, ["Shaft", *["A", "AX"] * 7], *rows]))
    assert [float(size.text) for size in grid.sizes] == heading[1:]
    assert len(grid.rows) == len(rows)


def test_teeth_and_diameters_may_each_be_wrapped_over_many_lines(grids):
    diameters = [f"{teeth * 1.5915:.2f}" for teeth in TEETH]
    teeth, pitch = ("\t\n".join(map(str, row)) for row in (TEETH, diameters))
    text = f"Number of teeth\n\n{teeth}\nPitch diameter\n\n{pitch}\n\n" + spaced(timing_rows(), "\t")
    (grid,) = grids(text)
    assert set(points(grid)) == TIMING_POINTS
