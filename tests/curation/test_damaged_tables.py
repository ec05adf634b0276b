"""Damaged text gives whole tables, and a stated kind reads each of them with no title to go by."""

import random
from dataclasses import replace

import pytest

from beltbook_pipeline.extract.kinds import extract_manual
from beltbook_pipeline.identify.entries import Entry
from beltbook_pipeline.identify.identity import Basis, Record
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.shapes import read_stated
from beltbook_pipeline.identify.step import Manual
from beltbook_pipeline.model.config import load_catalog
from beltbook_pipeline.model.table_spec import TableSpec
from beltbook_pipeline.read import read_source
from beltbook_pipeline.recover.tables import find_tables
from tests.curation.made_up import CATALOG, pages
from tests.curation.test_catalog_cells import CLASSICAL, SYNC, WEDGE, WOODS

# A catalog and a kind, a line of each of its tables, and how many records or groups of machines they hold.
TABLES = [
    (CLASSICAL, "service_factors", [43], 5),
    (CLASSICAL, "idler_adders", [43], 3),
    (CLASSICAL, "min_sheaves", [174], 62),
    (CLASSICAL, "length_factors", [196], 291),
    (CLASSICAL, "arc_factors", [244], 16),
    (SYNC, "driver_classes", [14], 41),
    (SYNC, "additional_service_factors", [40], 8),
    (SYNC, "service_factors", [59], 36),
    (SYNC, "belt_widths", [426], 10),
    (SYNC, "teeth_in_mesh", [601], 4),
    (WEDGE, "service_factors", [11], 5),
    (WEDGE, "idler_adders", [11], 3),
    (WEDGE, "min_sheaves", [22], 75),
    (WOODS, "grooves", [17, 93], 10),
    (WOODS, "face_widths", [73, 144], 90),
    (WOODS, "sheaves", [175, 1135, 2000, 2851], 267),
    (WOODS, "belts", [6538, 6597], 111),
    (WOODS, "idler_adders", [6708], 4),
    (WOODS, "service_factors", [6760], 4),
    (WOODS, "min_sheaves", [6919], 62),
    (WOODS, "h_factors", [7070], 31),
    (WOODS, "arc_factors", [7150], 58),
    (WOODS, "length_factors", [7314], 66),
]


def extract_entry(entry, catalog):
    for one in entry.found:
        one.spec = entry.spec
    return extract_manual(Manual(entry.found, [entry], catalog.family, {}), catalog)


@pytest.fixture(scope="module")
def read(raw_dir):
    """Return a way to read the tables at some lines of a shipped catalog as one kind."""
    folders = {folder.parent.name: folder for folder in raw_dir.glob("*/*/")}
    found = {name: list(find_tables(read_source(next(f.glob(f"{name}.*"))))) for name, f in folders.items()}

    def read(name, kind, lines):
        catalog = load_catalog(folders[name])
        spec = next(spec for spec in catalog.tables if spec.kind == kind)
        tables = [t for t in found[name] if any(line.number in lines for line in t.lines)]
        assert len(tables) == len(lines)
        return catalog, spec, read_stated(spec, tables, Sections(catalog.sections))

    return read


@pytest.mark.parametrize(("name", "kind", "lines", "count"), TABLES)
def test_a_table_is_found_whole_and_read_as_stated(read, name, kind, lines, count):
    *_, found = read(name, kind, lines)
    assert sum(len(one.records) + len(one.groups) for one in found) == count


@pytest.mark.parametrize(
    ("name", "kind", "lines"), [row[:3] for row in TABLES if row[1] != "service_factors"]
)
def test_odd_cells_are_doubted_or_left_out_and_raise_nothing(read, name, kind, lines):
    catalog, spec, found = read(name, kind, lines[:1])
    rng = random.Random(kind)
    odd = ["0", "900M", "?", "1²", "x", "1/0", "9" * 30, "0.0", "-1", "1e9", "٣"]
    for share in (0.1, 0.5, 1):
        entry = Entry(spec)
        for one in found:
            records = [
                replace(
                    record,
                    cells={
                        role: token._replace(text=rng.choice(odd)) if rng.random() < share else token
                        for role, token in record.cells.items()
                    },
                )
                for record in one.records[:30]
            ]
            basis = replace(one.basis, sections=one.basis.sections or spec.sections)
            entry.found.append(replace(one, records=records, basis=basis))
        rows = [row for region in extract_entry(entry, catalog) for row in region.result.rows]
        cells = [cell for row in rows for cell in row.cells()]
        assert all(cell.value is not None or cell.is_doubted for cell in cells)


def stated(text, kind, **fields):
    spec = TableSpec(kind=kind, title="any", **fields)
    return read_stated(spec, list(find_tables(pages(text))), Sections())


def texts(found, *roles):
    return [tuple(r.cells[role].text for role in roles) for one in found for r in one.records]


def test_columns_written_one_after_another_are_one_table():
    panels = [[f"{n / 50:.2f} {n / 100:.2f}" for n in range(start, start + 4)] for start in (0, 4)]
    text = "\n".join(line for panel in panels for line in ("D - d", "A h", *panel))
    assert [len(table.rows) for table in find_tables(pages(text))] == [8]


def test_a_table_of_contents_is_no_table():
    text = "\n".join(f"Chapter {name} ........ {page}" for page, name in enumerate("ABCDEF", 3))
    assert not list(find_tables(pages(text)))


def test_the_law_places_length_factors_whose_blanks_are_lost():
    def factor(length, at_one):
        return f"{1 + (length - at_one) / 1000:.2f}"

    rows = [f"{x} {factor(x, 200)} {factor(x, 300)}" for x in range(200, 270, 10)]
    text = "\n".join(["Length 3V 5V", f"190 {factor(190, 200)}", *rows, f"270 {factor(270, 300)}"])
    narrow, wide = stated(text, "length_factors", sections=("3V", "5V"))
    assert (narrow.basis.sections, texts([narrow], "length")[0]) == (("3V",), ("190",))
    assert (wide.basis.sections, texts([wide], "length")[-1]) == (("5V",), ("270",))
    assert len(narrow.records) == len(wide.records) == 8


def test_face_widths_are_an_ordinary_list():
    text = "Section\tGrooves\tFace width\nB\t1\t1\nB\t2\t1-3/4\nB\t3\t2-1/2"
    assert texts(stated(text, "face_widths"), "grooves", "face")[1:] == [("2", "1-3/4"), ("3", "2-1/2")]


def test_a_sprocket_takes_the_width_of_its_group_of_columns():
    (one,) = stated("Part no\tTeeth\tPitch dia\nP24\t24\t2.406\nP30\t30\t3.008", "sprockets")
    records = [Record(record.cells, facts={"width_in": "0.787402"}) for record in one.records]
    one = replace(one, records=records, basis=Basis(("8M",), size_unit="in"))
    (region,) = extract_entry(Entry(TableSpec(kind="sprockets", title="any"), [one]), CATALOG)
    assert [row.value("width_in") for row in region.result.rows] == [0.787402] * 2


def test_columns_of_other_widths_stay_apart():
    panels = [["1.1 2.1"] * 4 + ["1.1 2.1 3.1"], ["1.1 2.1 3.1"] * 4]
    text = "\n".join(line for panel in panels for line in ("Heading", *panel))
    assert [len(table.rows) for table in find_tables(pages(text))] == [5, 4]


def test_face_widths_may_skip_a_count():
    text = "\n".join(
        ["Section\tGrooves\tFace width", *(f"B\t{n}\t{n * 0.75 + 0.25}" for n in (1, 2, 3, 4, 6))]
    )
    entry = Entry(TableSpec(kind="face_widths", title="any"), stated(text, "face_widths"))
    (region,) = extract_entry(entry, CATALOG)
    assert [(row.value("grooves"), row.is_doubted) for row in region.result.rows][-2:] == [
        (4, False),
        (6, False),
    ]
