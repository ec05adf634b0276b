"""Every curated table, declared once."""

from dataclasses import replace

from beltbook.schema import Column, Table, Type

FAMILIES = ("classical", "wedge", "timing", "variable_speed")
FINDING_STATES = ("open", "note", "resolved")


def _inches(name: str, description: str, low: float = 0.01, high: float = 1000) -> Column:
    return Column(name, "real", description, "in", (low, high))


def _rpm(name: str, description: str) -> Column:
    return Column(name, "integer", description, "rpm", (1, 50_000))


def _hp(name: str, description: str) -> Column:
    return Column(name, "real", description, "hp", (0, 5000))


def _number(name: str, description: str, low: float, high: float) -> Column:
    return Column(name, "real", description, None, (low, high))


def _count(name: str, description: str) -> Column:
    return Column(name, "integer", description, None, (1, 1000))


def _text(name: str, description: str) -> Column:
    return Column(name, "text", description)


def _fact(name: str, type: Type, description: str, unit: str | None = None) -> Column:
    """A column that comes from catalog.toml, a heading or the build, and so has no cell."""
    return Column(name, type, description, unit, printed=False)


def _required(column: Column) -> Column:
    return replace(column, required=True)


def _choice(name: str, description: str, *choices: str) -> Column:
    return Column(name, "text", description, choices=choices, required=True, printed=False)


_SECTION = _required(_fact("section", "text", "Belt section, as the maker names it"))
_FASTER_RPM = _required(_rpm("rpm", "Speed of the faster shaft"))
_WEIGHT = Column("weight_lb", "real", "Weight", "lb", (0.001, 20_000))
_PAIR_KEY = ("section", "small_in", "large_in")
_PAIR = (
    _SECTION,
    _required(_inches("small_in", "Listed diameter of the small sheave or pulley")),
    _required(_inches("large_in", "Listed diameter of the large sheave or pulley")),
    _count("small_teeth", "Teeth of the small pulley (timing belts)"),
    _count("large_teeth", "Teeth of the large pulley (timing belts)"),
)

_RATINGS = (
    Table(
        "ratings",
        "Basic power of one belt. Timing belts are rated for a width of 1 in.",
        ("section", "rpm", "diameter_in"),
        (
            _SECTION,
            _FASTER_RPM,
            _required(_inches("diameter_in", "Small sheave as listed: datum, outside or pitch diameter")),
            _count("teeth", "Teeth of the small pulley (timing belts)"),
            _required(_hp("hp", "Basic rating")),
            _fact("below_minimum", "boolean", "The print marks the pulley as too small for this speed"),
        ),
    ),
    Table(
        "ratio_addons",
        "Power added to the basic rating for a speed ratio above 1.",
        ("section", "rpm", "ratio_from"),
        (
            _SECTION,
            _FASTER_RPM,
            _required(_number("ratio_from", "Lowest ratio of the band", 1, 20)),
            _number("ratio_to", "Highest ratio of the band; null for the last", 1, 20),
            _required(_hp("hp", "Add-on for one belt")),
        ),
    ),
)

_STOCK_DRIVES = (
    Table(
        "stock_drives",
        "Pairs of stock sheaves or pulleys. Sections that share geometry are listed under the first.",
        _PAIR_KEY,
        (*_PAIR, _number("ratio", "Speed ratio; null where the print has none", 1, 30)),
    ),
    Table(
        "stock_drive_ratings",
        "Driven speed and power of each stock pair at standard motor speeds.",
        (*_PAIR_KEY, "driver_rpm"),
        (
            *_PAIR,
            _required(_rpm("driver_rpm", "Speed of the small sheave")),
            _rpm("driven_rpm", "Speed of the large sheave"),
            _hp("hp", "Power of one belt, ratio add-on included; null where the print has none"),
        ),
    ),
    Table(
        "center_distances",
        "Center distance of each stock pair on each stock belt.",
        (*_PAIR_KEY, "belt"),
        (
            *_PAIR,
            _required(_text("belt", "Belt, such as C144, 8VX1250 or 120XL")),
            _required(_inches("center_in", "Center distance")),
            _number("arc_length_factor", "Combined factor printed below this band of rows", 0.4, 1.6),
        ),
    ),
)

_FACTORS = (
    Table(
        "length_factors",
        "Correction of a rating for belt length.",
        ("section", "length_in"),
        (
            _SECTION,
            _required(_inches("length_in", "Datum length (wedge belts: outside length)")),
            _text("belt", "The belt of that length"),
            _required(_number("factor", "Length factor", 0.4, 1.6)),
        ),
    ),
    Table(
        "arc_factors",
        "Correction of a rating for the arc of contact on the small sheave.",
        ("diff_over_center",),
        (
            _required(_number("diff_over_center", "(D − d) / C", 0, 2)),
            Column("arc_deg", "real", "Arc of contact, where printed", "degrees", (1, 180)),
            _required(_number("factor", "Arc factor", 0.3, 1)),
        ),
    ),
    Table(
        "h_factors",
        "The h of C = (A − h(D − d)) / 2, where A = L − 1.57(D + d).",
        ("diff_over_a",),
        (_required(_number("diff_over_a", "(D − d) / A", 0, 1)), _required(_number("h", "Factor", 0, 1))),
    ),
    Table(
        "service_factors",
        "Service factor by driven machine, driver and duty.",
        ("machine", "driver_class", "duty"),
        (
            _required(
                _text(
                    "machine",
                    "Driven machine. Timing: `GROUP: machine`. Variable speed: `normal`, `moderate` "
                    "or `heavy` duty as printed",
                )
            ),
            _fact("driver_class", "text", "normal_torque or high_torque; timing: I, II or III"),
            _fact("duty", "text", "A `duty` of `duty_bands`; null for timing belts"),
            _required(_number("factor", "Service factor", 0.8, 4)),
        ),
    ),
    Table(
        "idler_adders",
        "What an idler adds to a V-belt service factor.",
        ("side", "position"),
        (
            _choice("side", "The span that the idler runs on", "slack", "tight"),
            _choice("position", "The face of the belt that it touches", "inside", "outside"),
            _required(_number("adder", "Added to the service factor", 0, 1)),
        ),
    ),
    Table(
        "additional_service_factors",
        "What further conditions add to a timing-belt service factor.",
        ("condition", "ratio_from"),
        (
            _choice("condition", "When it applies", "continuous", "idler", "seasonal", "speed_up"),
            _number("ratio_from", "Lowest speed-up ratio of the band (the last band: above this)", 1, 20),
            _number("ratio_to", "Highest speed-up ratio of the band", 1, 20),
            _required(_number("adder", "Added to the service factor", -1, 1)),
        ),
    ),
    Table(
        "driver_classes",
        "The class of each kind of driver, for timing-belt service factors.",
        ("driver", "rpm", "driver_class"),
        (
            _choice(
                "driver",
                "Kind of driver",
                *("single_phase", "nema_a", "nema_b", "nema_c", "nema_d", "nema_f", "wound_rotor"),
                *("synchronous", "dc", "engine", "hydraulic", "line_shaft"),
            ),
            _rpm("rpm", "Motor speed, where the class depends on it"),
            _choice("driver_class", "Class", "I", "II", "III"),
            _required(_text("condition", "As printed: `All`, `5 HP up`, `Shunt`, `6 Cyl`")),
            _fact("size_from", "real", "Smallest hp (engines: cylinders) in `condition`"),
            _fact("size_to", "real", "Largest hp (engines: cylinders) in `condition`"),
        ),
    ),
    Table(
        "belt_widths",
        "Timing-belt widths, and the share of the 1 in rating that each carries.",
        ("section", "width_in"),
        (
            _SECTION,
            _required(_inches("width_in", "Belt width")),
            _required(_number("factor", "Width factor", 0.01, 20)),
            _text("code", "Width code for part numbers"),
        ),
    ),
    Table(
        "teeth_in_mesh",
        "Derating of a timing belt with few teeth in mesh. The highest row also serves any more teeth.",
        ("teeth",),
        (
            _required(_count("teeth", "Whole teeth in mesh on the small pulley")),
            _required(_number("factor", "Factor on the rating", 0.1, 1)),
        ),
    ),
    Table(
        "min_sheaves",
        "NEMA's smallest sheave and widest face for an electric motor.",
        ("motor_rpm", "motor_hp"),
        (
            _required(_hp("motor_hp", "Nameplate power")),
            _required(_rpm("motor_rpm", "Full-load speed")),
            _inches("min_diameter_in", "Smallest sheave"),
            _inches("max_face_in", "Widest face, where printed"),
        ),
    ),
)

_PARTS = (
    Table(
        "sheaves",
        "Stock sheaves.",
        ("part_number",),
        (
            _required(_text("part_number", "Maker's part number")),
            _SECTION,
            _required(_count("grooves", "Number of grooves")),
            _required(_inches("datum_in", "Datum diameter (A-B sheaves: for B belts)")),
            _inches("datum_a_in", "Datum diameter for A belts (A-B sheaves)"),
            _inches("outside_in", "Outside diameter"),
            _inches("inside_in", "Inside diameter of the rim"),
            _inches("face_in", "Face width, F"),
            _text("construction", "Hub type A to E, then 1 solid, 2 web or 3 arms"),
            _text("bushing", "Bushing size"),
            *(_inches(f"{c}_in", f"Hub dimension {c.upper()}", -20, 20) for c in "eklm"),
            _WEIGHT,
        ),
    ),
    Table(
        "belts",
        "Stock belts.",
        ("part_number",),
        (
            _required(_text("part_number", "Maker's part number; `3/CPR85` is three belts in one band")),
            _SECTION,
            _fact("strands", "integer", "Belts joined in the band; 1 for a single belt"),
            _fact("length_in", "real", "Datum length, from the belt number", "in"),
            _inches("outside_length_in", "Outside length"),
            _WEIGHT,
        ),
    ),
    Table(
        "grooves",
        "Groove dimensions, lettered as in the maker's drawing.",
        ("style", "section", "angle_deg"),
        (
            _choice("style", "Groove style", "standard", "deep"),
            _SECTION,
            Column("angle_deg", "real", "Groove angle", "degrees", (20, 60), required=True),
            _inches("datum_from_in", "Smallest datum diameter that takes this angle"),
            _inches("datum_to_in", "Largest datum diameter that takes this angle"),
            *(_inches(f"{c}_in", f"Dimension {c.upper()}", 0.001, 5) for c in "abcdevtuw"),
        ),
    ),
    Table(
        "face_widths",
        "Face width of a sheave by its number of grooves.",
        ("style", "section", "grooves"),
        (
            _choice("style", "Groove style", "standard", "deep"),
            _SECTION,
            _required(_count("grooves", "Number of grooves")),
            _required(_inches("face_in", "Face width")),
            _inches("per_groove_in", "Added by each further groove"),
        ),
    ),
    Table(
        "variable_speed_drives",
        "Pairs of variable-pitch pulleys for a fixed center distance.",
        ("driver_model", "driven_model"),
        (
            _required(_text("driver_model", "Driver pulley")),
            _required(_text("driven_model", "Driven pulley")),
            _fact("motor_rpm", "integer", "The motor speed that the ratings assume", "rpm"),
            _required(_hp("hp", "Rating from motor speed up to `rpm_max`")),
            _hp("hp_at_min", "Rating at `rpm_min`"),
            _number("ratio", "`rpm_max` / `rpm_min`", 1, 30),
            _required(_rpm("rpm_min", "Lowest driven speed")),
            _required(_rpm("rpm_max", "Highest driven speed")),
            _inches("face_diameter_in", "Face diameter of the driven pulley"),
            _inches("length_in", "Overall length"),
            _text("belt_size", "Belt section"),
            _text("bores", "Standard bores in inches, and collets or bushings, parted by `; `"),
        ),
    ),
)

_FACTS = (
    Table(
        "editions",
        "One row for each edition, from its catalog.toml.",
        (),
        (
            _required(_fact("is_current", "boolean", "The views show this edition")),
            _required(_fact("maker", "text", "Who publishes the catalog")),
            _required(_fact("title", "text", "What the catalog covers")),
            _choice("family", "Kind of drive", *FAMILIES),
            _choice("units", "Units of the print; tables are always in inch units", "inch", "metric"),
            _fact("sheave_part", "text", "Template for a sheave or pulley that has no listed part number"),
        ),
    ),
    Table(
        "sections",
        "What catalog.toml says of each belt section, rated or not.",
        ("section",),
        (
            _SECTION,
            _required(_fact("profile", "text", "The standard groove that it runs in: A for APR")),
            _required(_fact("stock_section", "text", "The section whose stock pairs serve it")),
            _required(_fact("length_section", "text", "The section whose length factors serve it")),
            _fact("pitch_offset_in", "real", "Pitch diameter less listed diameter", "in"),
            _fact("outside_offset_in", "real", "Outside diameter less listed diameter", "in"),
            _fact("tooth_pitch_in", "real", "Tooth pitch (timing belts)", "in"),
            _fact("belt_name", "text", "Template for a belt's name, such as `C{number}`"),
            _fact("length_per_number_in", "real", "Length = number × this + offset", "in"),
            _fact("length_offset_in", "real", "The offset, up to `long_above`", "in"),
            _fact("long_above", "integer", "Belt numbers above this take the long offset"),
            _fact("long_length_offset_in", "real", "The offset for long belts", "in"),
            _fact("mass_kg_m", "real", "Mass of the belt, from outside the catalog", "kg/m"),
            _fact("aramid", "boolean", "Its rating may exceed what stock sheaves can carry"),
            _fact("stock_grooves", "text", "Groove counts of stock sheaves, parted by commas"),
            _fact("stock_widths_in", "text", "Usual stock widths (timing belts), parted by commas", "in"),
            _fact("caution", "text", "A warning for every drive on this section"),
        ),
    ),
    Table(
        "duty_bands",
        "Daily hours of each duty, from catalog.toml. Hours between two bands take the harder one.",
        ("duty",),
        (
            _required(_fact("duty", "text", "Duty, as in `service_factors`")),
            _required(_fact("hours_to", "real", "Most hours a day", "h")),
        ),
    ),
    Table(
        "pulley_pitches",
        "Pitch diameters of variable-speed pulleys, where the catalog's text gives them.",
        ("driver_model", "driven_model"),
        (
            _required(_fact("driver_model", "text", "Driver pulley")),
            _required(_fact("driven_model", "text", "Driven pulley")),
            _fact("driver_max_in", "real", "Largest pitch diameter of the driver", "in"),
            _fact("driven_max_in", "real", "Largest pitch diameter of the driven pulley", "in"),
            _fact("mean_in", "real", "Pitch diameter of both at 1:1", "in"),
        ),
    ),
    Table(
        "footnote_marks",
        "What each footnote mark means, from catalog.toml.",
        ("meaning",),
        (
            _required(_fact("meaning", "text", "Name of the footnote")),
            _required(_fact("mark", "text", "The mark as printed")),
            _fact("description", "text", "What it says"),
        ),
    ),
)

_PLACE = (
    _fact("source_file", "text", "File in the edition's folder"),
    _fact("page", "integer", "Page of that file, from 1"),
    _fact("line", "integer", "Line of a text file, row of a sheet, or line of a PDF page, from 1"),
)

CELLS = Table(
    "cells",
    "Every printed value: its raw text, its place, and why it has its status.",
    ("cell_id",),
    (
        _required(_fact("cell_id", "text", "catalog/edition/table/key/column")),
        _required(_fact("table_name", "text", "The first table that uses the cell")),
        _required(_fact("column_name", "text", "Its column there")),
        _fact("row_key", "text", "The first row that uses it, as `section=C;rpm=1750;diameter_in=7`"),
        *_PLACE,
        _fact("char_start", "integer", "Offset of the text in its line, from 0"),
        _fact("char_end", "integer", "Offset just past the text"),
        _fact("x0", "real", "Left edge on the upright page (PDF: points; image: pixels)"),
        _fact("top", "real", "Top edge"),
        _fact("x1", "real", "Right edge"),
        _fact("bottom", "real", "Bottom edge"),
        _fact("raw_text", "text", "The characters as read"),
        _fact("value", "real", "The number, in its column's unit; null for a label or if unreadable"),
        _fact("value_text", "text", "The label, for a cell that is no number"),
        _fact("printed_value", "real", "The number before conversion, for a metric catalog"),
        _fact("printed_unit", "text", "The unit of `printed_value`"),
        _fact("mark", "text", "A footnote mark after the number, as read"),
        _fact("rule", "text", "The law that checked it, or the slip that was mended"),
        _fact("expected", "real", "The law's figure; evidence, never a rating"),
        _fact("reason", "text", "Why it has its status, in words"),
    ),
)

FINDINGS = Table(
    "findings",
    "Everything that a steward should know of: suspect cells, holes, unused lines, faults in the print.",
    ("finding_id",),
    (
        _required(_fact("finding_id", "integer", "Number within the edition")),
        _required(_fact("kind", "text", "suspect_cell, hole, duplicate_key, unused_line, erratum...")),
        _choice("state", "`open` needs a steward; `note` does not", *FINDING_STATES),
        _fact("table_name", "text", "The table concerned"),
        _fact("row_key", "text", "The row concerned, if it is known"),
        _fact("cell_id", "text", "The cell concerned, if there is one"),
        *_PLACE,
        _required(_fact("message", "text", "What was found, in words")),
    ),
)

TABLES: dict[str, Table] = {
    table.name: table for table in (*_RATINGS, *_STOCK_DRIVES, *_FACTORS, *_PARTS, *_FACTS, CELLS, FINDINGS)
}
