"""Lists that only catalog.toml names are read by their headings, in any order of columns."""

from beltbook_pipeline.build.stages import curate
from beltbook_pipeline.model.config import load_catalog
from beltbook_pipeline.read import read_source
from tests.curation.layouts import spaced


def curated(folder, kind, family, rows, *columns):
    entry = f'[[tables]]\nkind = "{kind}"\nwords = ["The table"]\n'
    (folder / "catalog.toml").write_text(
        f'format = 2\nmaker = "M"\ntitle = "T"\nfamily = "{family}"\n{entry}'
    )
    (folder / "t.txt").write_text("The table\n" + spaced(rows, "\t"))
    found = curate(load_catalog(folder), [list(read_source(folder / "t.txt"))])
    return [tuple(map(row.value, columns)) for row in found.rows if row.table == kind]


def test_variable_speed_pairs(tmp_path):
    rows = [
        ["Driver", "Driven", "Speed range, 1450 rpm motor", "Ratio", "hp at min", "hp at max"],
        ["V10", "W20", "725-2900", "4:1", "1.00", "2.0"],
        ["", "W30", "483-1932", "4:1", "0.67", "2.0"],
        ["V15", "W30", "580-2900", "5:1", "1.20", "3.0"],
    ]
    columns = ("driver_model", "driven_model", "motor_rpm", "rpm_min", "hp", "hp_at_min")
    assert curated(tmp_path, "variable_speed_drives", "variable_speed", rows, *columns) == [
        ("V10", "W20", 1450, 725, 2, 1),
        ("V10", "W30", 1450, 483, 2, 0.67),
        ("V15", "W30", 1450, 580, 3, 1.2),
    ]


def test_grooves_with_other_letters(tmp_path):
    rows = [
        ["Section", "Datum diameter (in)", "Groove angle", "W", "E"],
        ["B", "up to 7.0", "34", ".637", ".550"],
        ["B", "over 7.0", "38", ".650", ".550"],
    ]
    columns = ("section", "angle_deg", "datum_from_in", "datum_to_in", "w_in", "e_in", "a_in")
    assert curated(tmp_path, "grooves", "classical", rows, *columns) == [
        ("B", 34, None, 7, 0.637, 0.55, None),
        ("B", 38, 7, None, 0.65, 0.55, None),
    ]


def test_driver_classes_in_the_order_of_their_headings(tmp_path):
    rows = [
        ["Driver", "Class III", "Class II"],
        ["Wound rotor", "15 HP or less", "20 HP"],
        ["Engines", "4 Cyl or less", "6 Cyl up"],
    ]
    assert curated(
        tmp_path, "driver_classes", "timing", rows, "driver", "driver_class", "size_from", "size_to"
    ) == [
        ("wound_rotor", "III", None, 15),
        ("wound_rotor", "II", 20, None),
        ("engine", "III", None, 4),
        ("engine", "II", 6, None),
    ]


def test_variable_speed_pairs_that_lost_their_tabs(raw_dir, tmp_path):
    folder = raw_dir / "hi-lo-fixed-center" / "1"
    source, spaced_out = folder / "hi-lo-fixed-center.txt", tmp_path / "t.txt"
    spaced_out.write_text(source.read_text("utf-8").replace("\t", "  "), "utf-8")

    def pairs(path):
        rows = curate(load_catalog(folder), [list(read_source(path))]).rows
        return [{name: row.value(name) for name in row.fields} for row in rows if "rpm_min" in row.fields]

    assert len(pairs(source)) == 31
    assert pairs(spaced_out) == pairs(source)
