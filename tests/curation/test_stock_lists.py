"""Lists of parts whose headings stand apart from them, their footnotes, and a maker's own limits."""

import pytest

from beltbook.errors import SourceError
from beltbook_pipeline.build.facts import fact_rows
from beltbook_pipeline.identify.limit_lines import limit_notes, noting_limits
from beltbook_pipeline.model.config import load_catalog
from beltbook_pipeline.read import read_source
from tests.curation.onboarded import as_printed, onboarded, open_findings

SHORT = [630, 670, 710, 750, 800, 850, 900, 950, 1000, 1120, 1250, 1400]
LONG = [1250, 1320, 1400, 1500, 1600, 1800, 2000, 2240, 2500, 2800, 3150]
INSIDE_MM = {98: 2500, 110: 2800, 124: 3150, 140: 3550, 158: 4000, 177: 4500, 197: 5000, 208: 5300}
INSIDE_MM |= {220: 5600, 236: 6000, 248: 6300, 280: 7100}


def lines(*cells):
    return "".join(f"{cell}\n" for cell in cells)


def published(found, table, *columns):
    return {tuple(as_printed(row, c) for c in columns) for row in found.rows if row.table == table}


def reasons(found):
    return " ".join(str(row.value("reason")) for row in found.rows if row.table == "source_tables")


def bare_page(*sections, title="Nordriem wedge belts"):
    return lines(title, "Range", "Datum length (mm)", *(f"Section {s}" for s in sections), *LONG, *SHORT)


def named_page(title="Nordriem V-belts", datum=lambda number, mm: mm + 75):
    cells = (cell for n, mm in INSIDE_MM.items() for cell in (f"D {n}", datum(n, mm), mm))
    return lines(title, "Belt No.", "Datum length", "Inside length", *cells)


def pulley_page(last=lambda grooves: 2012 if grooves < 3 else 2517):
    cells = []
    for size in ("112x", 140, 160, 180):
        cells.append(size)
        for grooves in (1, 2, 3):
            cells += [
                f"{grooves}*" if (size, grooves) == (180, 3) else grooves,
                "S",
                f"{grooves}.5",
                last(grooves),
            ]
    return lines("Nordriem pulleys", "Section SPB", "* Non stock item", "x for Section 17 only", *cells)


def test_runs_of_lengths_go_to_their_sections_by_size_and_not_by_order(tmp_path):
    found = onboarded(tmp_path, "t.txt", bare_page("SPZ", "SPB"))
    assert published(found, "belts", "part_number", "pitch_length_in") == {
        *((f"SPZ{mm}", mm) for mm in SHORT),
        *((f"SPB{mm}", mm) for mm in LONG),
    }
    assert not open_findings(found)


@pytest.mark.parametrize("sections", [("SPZ", "SPA", "SPB"), ("SPB", "SPC")])
def test_runs_of_lengths_that_do_not_match_the_sections_are_left_out(tmp_path, sections):
    found = onboarded(tmp_path, "t.txt", f"{named_page()}---\n{bare_page(*sections)}")
    assert published(found, "belts", "section") == {("D",)}
    assert "no kind" in reasons(found)


def test_a_printed_length_wins_over_that_of_the_number(tmp_path):
    found = onboarded(tmp_path, "t.txt", named_page())
    rows = {row.value("part_number"): row for row in found.rows if row.table == "belts"}
    assert {name: round(row.value("length_in") * 25.4) for name, row in rows.items()} == {
        f"D{number}": mm + 75 for number, mm in INSIDE_MM.items()
    }
    assert {row.status for row in rows.values()} == {"ok"}


def test_a_length_that_disagrees_with_the_belts_other_length_is_flagged(tmp_path):
    found = onboarded(tmp_path, "t.txt", named_page(datum=lambda n, mm: mm + (57 if n == 158 else 75)))
    assert [row.value("part_number") for row in found.rows if row.status == "suspect"] == ["D158"]


def test_a_raised_fraction_is_part_of_the_number(tmp_path):
    numbers = {**{f"{n}": n for n in range(30, 42)}, "421/2": 42.5}
    cells = (c for text, n in numbers.items() for c in (f"A {text}", round(n * 25.4) + 30, round(n * 25.4)))
    found = onboarded(tmp_path, "t.txt", lines("V-belts", *cells))
    assert ("A42.5", 1110) in published(found, "belts", "part_number", "pitch_length_in")


def test_bands_are_not_taken_for_single_belts(tmp_path):
    found = onboarded(tmp_path, "t.txt", f"{bare_page('SPZ', 'SPB')}---\n{named_page('Banded V-belts')}")
    assert published(found, "belts", "section") == {("SPZ",), ("SPB",)}
    assert "banded belts" in reasons(found)


def test_pulleys_under_one_diameter_with_their_footnotes(tmp_path):
    found = onboarded(tmp_path, "t.txt", pulley_page())
    assert published(
        found, "sheaves", "section", "datum_in", "grooves", "bushing", "is_stock", "only_section"
    ) == {
        ("SPB", mm, n, "2012" if n < 3 else "2517", (mm, n) != (180, 3), "B" if mm == 112 else None)
        for mm in (112, 140, 160, 180)
        for n in (1, 2, 3)
    }
    assert not open_findings(found)


def test_pages_of_figures_that_are_not_read_are_named(tmp_path):
    scattered = lines("Sizes", *(f"{word}\n{n * 37 % 91}" for n in range(30) for word in ["see drawing"]))
    found = onboarded(tmp_path, "t.txt", "---\n".join((named_page(), pulley_page(lambda n: 24), scattered)))
    states = [row.value("state") for row in found.rows if row.table == "source_tables"]
    assert states == ["used", "passed_over", "passed_over"]


DIAMETERS = [63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355]


def test_standard_diameters_keep_to_their_columns(tmp_path):
    rows = (f"| {mm if mm < 260 else ''} | {mm if mm >= 140 else ''} |" for mm in DIAMETERS)
    text = lines("Standard datum diameters (mm)", "", "| SPZ | SPB |", "|---|---|", *rows)
    assert published(onboarded(tmp_path, "t.md", text), "standard_diameters", "section", "diameter_in") == {
        *(("SPZ", mm) for mm in DIAMETERS if mm < 260),
        *(("SPB", mm) for mm in DIAMETERS if mm >= 140),
    }


def test_standard_diameters_that_lost_their_columns_are_not_used(tmp_path):
    cells = (mm for mm in DIAMETERS for _ in range(2 if mm < 140 else 3))
    found = onboarded(tmp_path, "t.txt", f"{named_page()}---\n{lines('Standard diameters (mm)', *cells)}")
    assert not published(found, "standard_diameters", "section")
    assert "a column for each section" in reasons(found)


TIMING_BELTS = "8M belts\nBelt\tPitch length (mm)\tTeeth\n" + lines(
    *(f"{mm}-8M{'*' if mm == 2400 else ''}\t{mm}\t{mm // 8}" for mm in (800, 960, 1200, 1600, 2000, 2400))
)


def test_a_footnote_gives_a_belts_only_widths(tmp_path):
    found = onboarded(tmp_path, "t.txt", f"{TIMING_BELTS}* Made in 20 and 30 mm widths only\n")
    limited = {row for row in published(found, "belts", "part_number", "widths_in") if row[1]}
    assert limited == {("2400-8M", "0.787402,1.1811")}


def test_smallest_pulleys_by_tooth_form_and_worded_mesh_factors(tmp_path):
    text = lines(
        TIMING_BELTS,
        "Minimum pulley sizes",
        "Belt type\tMax. rpm\tNo. of teeth\tPitch diameter (mm)",
        *("HTD\t3000\t26\t41.38", "\t1500\t22\t35.01", "HTD\t3000\t32\t81.49", "\t1500\t26\t66.21"),
        "\nWith few teeth in mesh",
        *(f"{n} teeth in mesh\tmultiply by 0.{2 * n - 2}" for n in (5, 4, 3)),
    )
    found = onboarded(tmp_path, "t.txt", text)
    assert published(found, "min_pulleys", "section", "rpm", "teeth") == {("8M", 3000, 32), ("8M", 1500, 26)}
    assert published(found, "teeth_in_mesh", "teeth", "factor") == {(5, 0.8), (4, 0.6), (3, 0.4)}


def catalog_with(folder, limits):
    head = 'format = 3\nmaker = "N"\ntitle = "V"\nfamily = "wedge"\n[sections.A]\n[sections.SPB]\n'
    (folder / "catalog.toml").write_text(head + limits, encoding="utf-8")
    return load_catalog(folder)


def test_a_limit_holds_for_the_sections_that_it_names_or_for_all(tmp_path):
    catalog = catalog_with(
        tmp_path, '[[limits]]\nabove_m_s = 25\nsections = ["A"]\n[[limits]]\nabove_m_s = 40'
    )
    rows = [(r.value("section"), r.value("above_m_s")) for r in fact_rows(catalog) if r.table == "limits"]
    assert rows == [("A", 25), ("A", 40), ("SPB", 40)]
    with pytest.raises(SourceError, match=r"no \[sections.C\]"):
        catalog_with(tmp_path, '[[limits]]\nabove_m_s = 25\nsections = ["C"]')


def test_a_limit_in_prose_is_pointed_at_until_it_is_stated(tmp_path):
    text = lines("It runs at 21 m/s.", "Never exceed 25 m/s.", "At most: max 25 m/s", "Up to 8,000 ft/min")
    (tmp_path / "t.txt").write_text(text, encoding="utf-8")
    noted = []
    list(noting_limits(read_source(tmp_path / "t.txt"), noted))
    assert [note.place.line for note in limit_notes(noted, catalog_with(tmp_path, ""))] == [2, 4]
    stated = catalog_with(tmp_path, "[[limits]]\nabove_m_s = 25")
    assert [note.place.line for note in limit_notes(noted, stated)] == [4]


def test_a_build_notes_a_limit_on_a_page_with_no_table(tmp_path):
    found = onboarded(tmp_path, "t.txt", f"Never exceed 25 m/s.\n---\n{named_page()}")
    assert [(f.state, f.place.line) for f in found.findings if f.kind == "limit_in_prose"] == [("note", 1)]
