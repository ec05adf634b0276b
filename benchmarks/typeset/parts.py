"""Lists of parts, laid out as their catalogs print them."""

import re
from collections.abc import Iterator

from benchmarks.typeset.entries import Curated, Entry, grouped, in_panels
from benchmarks.typeset.pages import LEFT, UP, Printed
from benchmarks.typeset.ratings import spanning

_HUB = ["E *", "Type", "Bush.", "K", "L", "M", "Wt."]


def grooves(data: Curated, style: str) -> Printed:
    body = []
    entries = [entry for entry in data("grooves", "angle_deg") if entry["style"] == style]
    for section, rows in grouped(entries, lambda entry: entry["section"]).items():
        shared = [
            rows[0].fraction("a_in", " "),
            rows[0].fraction("b_in", " "),
            *(rows[0][f"{c}_in"] for c in "cdev"),
        ]
        stacked = ["\n".join(row[column] for row in rows) for column in ("t_in", "u_in", "w_in", "angle_deg")]
        datums = [
            f"{row['datum_from_in']} to {row['datum_to_in']}"
            if row["datum_to_in"]
            else f"Over {row['datum_from_in']}"
            for row in rows
        ]
        body.append([section, *shared, *stacked, "\n".join(datums)])
    head = [
        ["V-Belt", *spanning("GROOVE DIMENSIONS IN INCHES", 9), "Angle of\nGroove", "Used on\nDatums"],
        [UP, *"ABCDEVTUW", UP, UP],
    ]
    return Printed(f"{style.upper()} GROOVE DIMENSIONS", head, body)


def face_widths(data: Curated, style: str, title: str) -> Printed:
    entries = [entry for entry in data("face_widths", "face_in") if entry["style"] == style]
    rows = list(grouped(entries, lambda entry: entry["section"]).values())
    body = [
        [
            row[0]["section"],
            *(entry.fraction("face_in", " ") for entry in row),
            row[0].fraction("per_groove_in", " "),
        ]
        for row in rows
    ]
    head = [
        [
            "V-Belt",
            *spanning("FACE WIDTH OF SHEAVE IN INCHES", len(rows[0])),
            "For Each\nAdditional\nGroove Add",
        ],
        [UP, *(entry["grooves"] for entry in rows[0]), UP],
    ]
    return Printed(title, head, body)


def sheaves(data: Curated) -> Iterator[Printed]:
    """Two groove counts to a table, sharing their diameters."""
    for section, entries in grouped(data("sheaves", "part_number"), lambda entry: entry["section"]).items():
        counts = list(grouped(entries, lambda entry: entry["grooves"]).values())
        while counts:
            diameters = {entry.place("datum_in") for entry in counts[0]}
            shares = len(counts) > 1 and any(entry.place("datum_in") in diameters for entry in counts[1])
            yield _sheave_table(section, counts[: 1 + shares])
            counts = counts[1 + shares :]


def _sheave_table(section: str, counts: list[list[Entry]]) -> Printed:
    leading = ["datum_a_in"] * (section == "B") + ["datum_in", "outside_in", "inside_in"]
    listed = sorted((entry for count in counts for entry in count), key=lambda entry: entry.row["datum_in"])
    body = []
    for row in grouped(listed, lambda entry: entry.place("datum_in")).values():
        parts = [next((entry for entry in row if entry in count), None) for count in counts]
        body.append(
            [*(row[0][column] for column in leading), *(text for part in parts for text in _hub(part))]
        )
    if section == "B":
        head = [["Datum Dia.", LEFT, "O.D.", "I.D."], ["A\nBelts", "B\nBelts", UP, UP], [UP] * 4]
    else:
        head = [["Datum\nDia.", "O.D.", "I.D."], [UP] * 3, [UP] * 3]
    for count in counts:
        faces = sorted(count, key=lambda entry: entry.row["face_in"])
        face = " & ".join(dict.fromkeys(entry.fraction("face_in") for entry in faces))
        head[0] += ["Product\nNo.", *spanning(f"{count[0]['grooves']} GROOVE", len(_HUB))]
        head[1] += [UP, *spanning(f"F = {face}", len(_HUB))]
        head[2] += [UP, *_HUB]
    return Printed(
        f"Stock Classical (Conventional) Sheaves {'A-B' if section == 'B' else section}", head, body
    )


def _hub(sheave: Entry | None) -> list[str]:
    if sheave is None:
        return ["-"] * (1 + len(_HUB))
    e, *klm = (sheave.fraction(f"{letter}_in") for letter in "eklm")
    texts = [sheave["part_number"], e, sheave["construction"], sheave["bushing"], *klm, sheave["weight_lb"]]
    return [text or "-" for text in texts]


def belts(data: Curated) -> list[Printed]:
    kinds = grouped(
        data("belts", "part_number"),
        lambda entry: f"{entry['section']} {'Banded' if entry.row['strands'] > 1 else 'Single'} Belts",
    )
    tables = []
    for title, entries in kinds.items():
        panels = 1 + (len(entries) > 20)
        rows = [[entry["part_number"], entry["outside_length_in"], entry["weight_lb"]] for entry in entries]
        tables.append(
            Printed(
                title, [["Product\nNo.", "Belt\nLength*", "Weight\nLbs."] * panels], in_panels(rows, panels)
            )
        )
    return tables


def variable_speed_drives(data: Curated) -> Printed:
    body = []
    for driver, entries in grouped(data("variable_speed_drives", "hp"), lambda e: e["driver_model"]).items():
        for entry in entries:
            models = [_spaced(driver) if entry is entries[0] else "", _spaced(entry["driven_model"])]
            speeds = [entry["ratio"] + ":1", f"{entry['rpm_min']}/{entry['rpm_max']}"]
            sizes = [entry["face_diameter_in"], entry["length_in"], entry["belt_size"]]
            bores = re.sub(r"(?<=\d); (?=[\d.]+(;|$))", "•", entry["bores"]).replace(";", "")
            body.append([entry["hp"], entry["hp_at_min"], *speeds, *models, *sizes, bores])
    names = ["Drive\nRatio", "RPM Range\n1750 Motor", "Driver\nModel #", "Driven\nModel #", "Face\nDiameter"]
    names += ["Length", "Belt\nSize", "Standard Bore Sizes"]
    head = [["HP Ratings Driven RPM", LEFT, *names], ["1750 to Max.", "at Min.", *[UP] * len(names)]]
    return Printed("Fixed Center Distance Drives", head, body)


def _spaced(model: str) -> str:
    return re.sub(r"(?<=\d)(?=[A-Z])|(?<=[A-Z])(?=\d)", " ", model)
