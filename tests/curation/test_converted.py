"""Tables as PDF converters write them in Markdown."""

import math

import pytest

from tests.curation.layouts import (
    DIAMETERS,
    SPEEDS,
    TEETH,
    TITLE,
    down,
    html,
    markdown,
    printed,
    spaced,
    timing_rows,
    turned,
)
from tests.curation.onboarded import as_printed, onboarded, open_findings


def rows_of(found, table):
    return [row for row in found.rows if row.table == table]


def sound_ratings(found):
    return {
        (row.value("section"), row.value("rpm"), round(row.value("diameter_in") * 25.4)): as_printed(
            row, "hp"
        )
        for row in rows_of(found, "ratings")
        if row.fields["hp"].status != "suspect"
    }


def stacked(rows, height, gap="<br>"):
    heading, *body = rows
    groups = (body[start : start + height] for start in range(0, len(body), height))
    stacks = ([[str(cell) for cell in column if cell] for column in zip(*own, strict=True)] for own in groups)
    return [heading, *([gap.join(stack) for stack in row] for row in stacks)]


@pytest.mark.parametrize("gap", ["<br>", " "])
@pytest.mark.parametrize("height", [3, 5, 10])
def test_cells_that_hold_several_rows_are_parted(tmp_path, height, gap):
    rows, expected = down(), printed("A")
    rows[-1][-2:] = ["", ""]
    for size in DIAMETERS["A"][-2:]:
        del expected["A", SPEEDS[-1], size]
    found = onboarded(tmp_path, "t.md", TITLE + "\n" + markdown(stacked(rows, height, gap)))
    assert (sound_ratings(found), open_findings(found)) == (expected, [])


def test_a_short_stack_between_full_ones_is_not_placed_by_guess(tmp_path):
    rows = down()
    rows[4][3] = ""
    found = onboarded(tmp_path, "t.md", TITLE + "\n" + markdown(stacked(rows, 3)))
    sound = sound_ratings(found).items()
    assert sound <= printed("A").items()
    assert len(sound) >= len(printed("A")) - 3


def test_per_belt_in_a_title_of_capitals_names_no_section(tmp_path):
    bands = ["1.00 to 1.01", "1.02 to 1.18", "1.19 to 1.57", "1.58 and over"]
    extra = [[rpm, *(f"{share * rpm / 6000:.2f}" for share in (0, 0.3, 0.6, 1))] for rpm in SPEEDS]
    title = ["rpm", *["ADDITIONAL POWER (kW) PER BELT FOR SPEED RATIO"] * len(bands)]
    found = onboarded(
        tmp_path, "t.md", TITLE + "\n" + markdown(down()) + markdown([title, ["rpm", *bands], *extra])
    )
    assert sound_ratings(found) == printed("A")
    assert {row.value("section") for row in rows_of(found, "ratio_addons")} == {"A"}


def test_a_list_on_its_side_is_not_the_headings_of_the_next_table(tmp_path):
    arcs = [["α1 (°)", 180, 170, 160, 150, 140], ["Kα", "1.00", "0.98", "0.95", "0.92", "0.89"]]
    lengths = [
        ["Ld (mm)", "Z", "A", "B", "C"],
        [1000, "1.06", "0.89", "0.84", "0.73"],
        [1250, "1.11", "0.93", "0.88", "0.77"],
        [1600, "1.16", "0.99", "0.92", "0.83"],
        [2000, "1.21", "1.03", "0.98", "0.88"],
        [2500, "1.25", "1.09", "1.03", "0.93"],
    ]
    text = f"{TITLE}\n{html(down())}\nTable 6\n{html(arcs)}\nTable 7\n{html(lengths)}"
    found = onboarded(tmp_path, "t.md", text)
    assert [row.value("factor") for row in rows_of(found, "arc_factors")] == [1, 0.98, 0.95, 0.92, 0.89]
    assert [row.value("factor") for row in rows_of(found, "length_factors")] == [0.89, 0.93, 0.99, 1.03, 1.09]


@pytest.mark.parametrize("placeholder", ["Col{}", "Unnamed: {}"])
def test_headings_that_only_number_their_columns_are_no_sizes(tmp_path, placeholder):
    top = ["rpm", "Datum diameter (mm)", *map(placeholder.format, range(3, 9))]
    assert sound_ratings(onboarded(tmp_path, "t.md", TITLE + "\n" + markdown([top, *down()]))) == printed("A")


def test_sections_in_bands_part_a_table_whose_sizes_run_down(tmp_path):
    (speeds, *own), (_, *other) = turned(down("A")), turned(down("B"))
    blanks = [""] * len(SPEEDS)
    rows = [["mm \\ rpm", *speeds[1:]], ["A section", *blanks], *own, ["B section", *blanks], *other]
    found = onboarded(tmp_path, "t.md", "Power per belt, kW\n" + markdown(rows))
    assert sound_ratings(found) == printed("A", "B")


def test_a_metric_belts_name_gives_the_width_that_is_rated(tmp_path):
    found = onboarded(
        tmp_path, "t.md", "HTD 5M-9 power ratings (W)\n" + markdown([["Teeth", *TEETH], *timing_rows()])
    )
    assert {round(row.value("width_in") * 25.4) for row in rows_of(found, "ratings")} == {9}


def test_a_list_may_have_a_second_column_of_power_that_repeats(tmp_path):
    rows = [[*key, f"{power:.2f}", f"{key[1] / 6000:.2f}"] for key, power in printed("A").items()]
    heading = ["Section", "rpm", "Diameter (mm)", "Base kW", "Add-on kW"]
    assert sound_ratings(onboarded(tmp_path, "t.md", markdown([heading, *rows]))) == printed("A")


def test_columns_that_ran_together_are_parted(tmp_path):
    rows = [[label, f"{a} {b}", c, f"{d} {e} {f}", g] for label, a, b, c, d, e, f, g in down()]
    assert sound_ratings(onboarded(tmp_path, "t.md", TITLE + "\n" + markdown(rows))) == printed("A")


def test_a_round_speed_is_not_mended_because_its_row_strays_from_the_law(tmp_path):
    def power(rpm, mm, extra):
        speed = math.pi * mm * rpm / 60_000
        return f"{speed * (1.55 * speed**-0.09 - 130 / mm - 0.00019 * speed**2) + extra * rpm / 1000:.2f}"

    sizes, speeds = (140, 150, 160, 180, 200), (200, 400, 700, 950, 1200, 1450, 1800, 2000)
    extras = {"1.00": 0, "1.05": 0.2, "1.20": 0.5, "1.50": 0.7, "3.00": 0.85}
    rows = [[mm, i, *(power(rpm, mm, x) for rpm in speeds)] for mm in sizes for i, x in extras.items()]
    found = onboarded(tmp_path, "t.txt", "Section SPB, kW per belt\n" + spaced([["mm", "i", *speeds], *rows]))
    assert {row.value("rpm") for row in rows_of(found, "ratings")} == set(speeds)


def test_a_sentence_over_a_table_keeps_it_from_taking_the_section_of_its_page(tmp_path):
    sentence = "the figures below are what one belt of section L can carry, at each of these speeds."
    table = markdown([["Teeth", *TEETH], *timing_rows()])
    text = f"Power ratings (W), belt width 9 mm\n{sentence}\n{table}\nSee also 5M belts\n"
    assert not rows_of(onboarded(tmp_path, "t.md", text), "ratings")


def test_a_section_named_part_of_the_way_down_starts_its_own_length_factors(tmp_path):
    own = [[1000, "0.89"], [1250, "0.93"], [1600, "0.99"], [2000, "1.03"]]
    other = [[1250, "0.88"], [1600, "0.92"], [2000, "0.98"], [2500, "1.03"]]
    lengths = markdown([["Length (mm)", "Factor"], ["A belts", ""], *own, ["B belts", ""], *other])
    text = f"{TITLE}\n{markdown(down())}\nBelt length correction factors\n{lengths}"
    found = rows_of(onboarded(tmp_path, "t.md", text), "length_factors")
    assert [(row.value("section"), row.value("factor")) for row in found] == [("A", float(x)) for _, x in own]
