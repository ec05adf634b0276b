"""Arrangements of cells that only a typeset page gives the extractors."""

from beltbook_pipeline.build.stages import curate
from beltbook_pipeline.model.config import load_catalog
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.model.table_spec import TableSpec

FACTORS = ["1.0\t1.1\t1.2\t1.1\t1.2\t1.3", "1.1\t1.2\t1.3\t1.2\t1.3\t1.4"]
SERVICE = ["Service Factors", "\tIntermittent\tNormal\tContinuous" * 2, "\tService" * 6]


def rows(raw_dir, kind, texts, edition="tbwoods-classical/2023-07"):
    """Read lines under an entry of format 1, which takes the usual columns for granted."""
    catalog = load_catalog(raw_dir / edition).model_copy(update={"format": 1})
    shipped = next(table for table in catalog.tables if table.kind == kind)
    spec = shipped if shipped.title else TableSpec(kind=kind, title=texts[0])
    lines = tuple(Line("a.pdf", 1, number, text) for number, text in enumerate(texts, 1))
    found = curate(catalog.model_copy(update={"tables": (spec,)}), [[Page(1, lines)]])
    return [row for row in found.rows if row.table == kind]


def lightest_duty(raw_dir, last_machines):
    blank = "\t" * 6
    texts = ["Agitators" + blank, f"Blowers\t{FACTORS[0]}", "Fans" + blank]
    texts += ["Generators" + blank, f"Line Shafts\t{FACTORS[1]}", *(name + blank for name in last_machines)]
    found = rows(raw_dir, "service_factors", SERVICE + texts)
    return {row.value("machine"): (row.value("factor"), row.status == "suspect") for row in found[::6]}


def test_factors_beside_the_middle_of_a_list_serve_all_of_it(raw_dir):
    assert lightest_duty(raw_dir, ["Mixers"]) == {
        **dict.fromkeys(["Agitators", "Blowers", "Fans"], (1.0, False)),
        **dict.fromkeys(["Generators", "Line Shafts", "Mixers"], (1.1, False)),
    }


def test_lists_that_do_not_come_out_even_are_suspect(raw_dir):
    assert {suspect for _, suspect in lightest_duty(raw_dir, ["Mixers", "Pumps"]).values()} == {True}


def test_a_name_that_runs_on_below_its_factors(raw_dir):
    texts = [
        "Table 5 - Service Factors",
        "Presses, Cutters,\t1.4\t1.6\t1.8",
        "Folders\t\t\t",
        "Looms\t1.6\t1.8\t2.0",
    ]
    found = rows(raw_dir, "service_factors", texts, "dodge-dyna-sync/1")
    assert [row.value("machine") for row in found[::3]] == ["Presses, Cutters, Folders", "Looms"]


def test_a_groove_section_named_beside_its_middle_range(raw_dir):
    texts = [
        "Standard Groove Dimensions",
        "\t" * 7 + ".121\t.402\t.879\t34\t7.0 to 7.9",
        "C\t11/16\t1\t.200\t.200\t.780\t.757\t.113\t.380\t.887\t36\t8.0 to 12.0",
        "\t" * 7 + ".105\t.358\t.895\t38\tOver 12.0",
    ]
    found = [
        [row.value(name) for name in ("angle_deg", "a_in", "t_in")] for row in rows(raw_dir, "grooves", texts)
    ]
    assert found == [[34, 0.6875, 0.121], [36, 0.6875, 0.113], [38, 0.6875, 0.105]]


def test_a_misread_fraction_does_not_shift_the_widths_after_it(raw_dir):
    texts = ["Standard Sheave Face Widths", "\t1\t2\t3\t4\t5\t6\t7"]
    found = rows(raw_dir, "face_widths", [*texts, "A\t3/4\t1 3/8\t2\t2 5/8\t3 1/4\t3 718\t4 1/2\t5/8"])
    assert [row.value("face_in") for row in found] == [0.75, 1.375, 2, 2.625, 3.25, 3.875, 4.5]


def test_a_construction_whose_1_was_read_as_a_letter(raw_dir):
    row = "4.0\t4.4\t4.75\t3.12\t442B\t1/8\tAl\tSH\t11/16\t1-1/4\t3/8\t4.7"
    (sheave,) = rows(raw_dir, "sheaves", ["Sheaves A-B", "2 GROOVE", "F = 1-3/4", row])
    assert (sheave.value("construction"), sheave.fields["construction"].status) == ("A1", "repaired")
