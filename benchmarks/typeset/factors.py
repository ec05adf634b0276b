"""Tables of factors and limits, laid out as their catalogs print them."""

from benchmarks.typeset.entries import Curated, Entry, grouped, in_panels
from benchmarks.typeset.pages import LEFT, UP, Printed
from benchmarks.typeset.ratings import spanning

_DUTIES = ("intermittent", "normal", "continuous")
_CLASSES = ("I", "II", "III")
_DRIVERS = {
    "single_phase": "Single Phase",
    "nema_a": "NEMA Design A",
    "nema_b": "NEMA Design B",
    "nema_c": "NEMA Design C",
    "nema_d": "NEMA Design D",
    "nema_f": "NEMA Design F",
    "wound_rotor": "Wound Rotor",
    "synchronous": "Synchronous",
    "dc": "D-C Electric Motors",
    "engine": "Engines-Int. Comb.",
    "hydraulic": "Hydraulic Motors",
    "line_shaft": "Line Shafts",
}
_CONDITIONS = {
    "continuous": "24 hour continuous operation",
    "idler": "Use of an idler",
    "seasonal": "Intermittent or seasonal operation",
}


def service_factors(data: Curated, title: str) -> Printed:
    """Machines in groups, each group with one row of factors."""
    body = []
    entries = data("service_factors", "machine")
    first = [e for e in entries if (e["driver_class"], e["duty"]) == ("normal_torque", _DUTIES[0])]
    factors = {(e["machine"], e["driver_class"], e["duty"]): e["factor"] for e in entries}
    for group in grouped(first, lambda entry: entry.place("factor")).values():
        machine = group[0]["machine"]
        figures = [
            factors[machine, driver, duty] for driver in ("normal_torque", "high_torque") for duty in _DUTIES
        ]
        body.append(["\n".join(entry["machine"] for entry in group), *figures])
    head = [
        [
            "Driven Machine\nTypes",
            *spanning("Driver: Normal Torque\nNEMA Des. A or B Motors", 3),
            *spanning("Driver: High Torque\nNEMA Des. C or D Motors", 3),
        ],
        [UP, *["Intermittent\nService", "Normal\nService", "Continuous\nService"] * 2],
    ]
    return Printed(title, head, body, has_labels=True)


def idler_note(data: Curated) -> str:
    adders = [
        f"{e['position'].capitalize()} on {e['side']} side ...... {e['adder']}" for e in data("idler_adders")
    ]
    return "Adder for Idlers: " + " ".join(adders)


def idler_table(data: Curated) -> Printed:
    body = [
        [f"Idler on {e['side']} side ({e['position']})", e["adder"] if e.row["adder"] else "None"]
        for e in data("idler_adders", "adder")
    ]
    return Printed("Drive Selection", [], body, has_labels=True)


def timing_service_factors(data: Curated) -> Printed:
    body: list[list[str]] = []
    last_group = None
    for machine, entries in grouped(data("service_factors", "factor"), lambda e: e["machine"]).items():
        group, _, name = machine.partition(": ")
        if name and group != last_group:
            body.append([group, "", "", ""])
        factors = {entry["driver_class"]: entry["factor"] for entry in entries}
        label = (name or group).replace(" Flat Bed", "\nFlat Bed")
        body.append([label, *(factors.get(numeral, "") for numeral in _CLASSES)])
        last_group = group
    head = [["Application", *spanning("Class", 3)], [UP, *_CLASSES]]
    return Printed("Table 5 — Service Factors*", head, body, has_labels=True)


def variable_service_factors(data: Curated) -> Printed:
    rows = grouped(data("service_factors", "factor"), lambda entry: entry["machine"])
    head = [["Service Environment", *spanning("Operating Hours Per Day", 3)], [UP, "0-8", "8-16", "16-24"]]
    body = [[machine, *(entry["factor"] for entry in entries)] for machine, entries in rows.items()]
    return Printed("Service Factors for Hi-Lo Pulleys", head, body, has_labels=True)


def driver_classes(data: Curated) -> Printed:
    body: list[list[str]] = []
    for driver, entries in grouped(data("driver_classes", "condition"), lambda e: e["driver"]).items():
        for rpm, row in grouped(entries, lambda entry: entry["rpm"]).items():
            if rpm and row[0] is entries[0]:
                body.append([_DRIVERS[driver] + ",", "", "", ""])
            conditions = {entry["driver_class"]: entry["condition"] for entry in row}
            label = f"{rpm} RPM" if rpm else _DRIVERS[driver]
            body.append([label, *(conditions.get(numeral, "......") for numeral in _CLASSES)])
    head = [["Driver", *(f"Class {numeral}" for numeral in _CLASSES)]]
    return Printed("Table 3 — Class of Driver", head, body, has_labels=True)


def additional_factors(data: Curated) -> Printed:
    entries = data("additional_service_factors")
    body = [
        [_CONDITIONS[e["condition"]], e["adder"] if e.row["adder"] > 0 else "*"]
        for e in entries
        if not e["ratio_from"]
    ]
    body.append(["Speed up drive:", ""])
    for entry in (entry for entry in entries if entry["ratio_from"]):
        low, high = entry["ratio_from"], entry["ratio_to"]
        body.append([f"{low} to {high} ratio" if high else f"Over {low} ratio", entry["adder"]])
    head = [["Condition", "Additional\nFactor"]]
    return Printed("Table 4 — Additional Service Factors*", head, body, has_labels=True)


def belt_widths(data: Curated) -> Printed:
    entries = data("belt_widths", "factor")
    body = [
        ["Belt Width Factor", *(entry["factor"] for entry in entries)],
        ["Belt Width", *(entry.fraction("width_in") for entry in entries)],
        ["Belt Width Code", *(entry["code"] for entry in entries)],
    ]
    return Printed("XL Belt Width Table", [], body, has_labels=True)


def teeth_in_mesh(data: Curated) -> Printed:
    entries = sorted(data("teeth_in_mesh"), key=lambda entry: -entry.row["teeth"])
    rows = [
        [mark, entry["teeth"] + " or More" * (mark == "None"), entry["factor"]]
        for mark, entry in zip(("None", "†", "‡", "§"), entries, strict=True)
    ]
    head = [["Table\nSymbol", "No. of Teeth In\nMesh In Small Pulley", "Factor"] * 2]
    return Printed("Teeth in Mesh factor (T.I.M.)", head, in_panels(rows, 2))


def _motors(data: Curated) -> tuple[list[str], dict[str, dict[str, Entry]]]:
    entries = sorted(data("min_sheaves"), key=lambda entry: (entry.row["motor_hp"], entry.row["motor_rpm"]))
    speeds = sorted(grouped(entries, lambda entry: entry.row["motor_rpm"]).items())
    powers = list(dict.fromkeys(entry.fraction("motor_hp") for entry in entries))
    return powers, {str(rpm): {entry.fraction("motor_hp"): entry for entry in row} for rpm, row in speeds}


def min_sheaves_across(data: Curated, title: str, labels: tuple[str, str]) -> Printed:
    powers, speeds = _motors(data)
    body = [
        [first, label, *((row[hp][column] if hp in row else "") or "..." for hp in powers)]
        for rpm, row in speeds.items()
        for first, label, column in ((rpm, labels[0], "min_diameter_in"), (UP, labels[1], "max_face_in"))
    ]
    head = [["Motor\nRPM", "Sheave", *spanning("Motor Horsepower", len(powers))], [UP, UP, *powers]]
    return Printed(title, head, body)


def min_sheaves_down(data: Curated) -> Printed:
    powers, speeds = _motors(data)
    body = [
        [hp, *(row[hp]["min_diameter_in"] if hp in row else "-" for row in speeds.values())] for hp in powers
    ]
    head = [["Motor\nHorsepower", *spanning("MOTOR RPM", len(speeds))], [UP, *speeds]]
    return Printed("Minimum Motor Sheave Diameters", head, body)


def classical_length_factors(data: Curated) -> Printed:
    """One list that runs down seven columns, with a heading wherever its section changes."""
    entries = sorted(data("length_factors"), key=lambda entry: (entry["section"], entry.row["length_in"]))
    height = len(entries) // 7 + 3
    rows: list[list[str]] = []
    for section, listed in grouped(entries, lambda entry: entry["section"]).items():
        rows.append([f"{section} Belts", LEFT])
        for entry in listed:
            rows += [[f"{section} Belts (Cont.)", LEFT]] * (len(rows) % height == 0)
            rows.append([entry["length_in"], entry["factor"]])
    rows += [["", ""]] * (7 * height - len(rows))
    body = [row for row in in_panels(rows, 7) if any(row)]
    return Printed(
        "TABLE 9 - CLASSICAL BELT LENGTH CORRECTION FACTORS", [["Datum\nLength", "Factor"] * 7], body
    )


def wedge_length_factors(data: Curated) -> Printed:
    rows = []
    for _, entries in sorted(grouped(data("length_factors"), lambda entry: entry.row["length_in"]).items()):
        factors = {entry["section"]: entry["factor"] for entry in entries}
        rows.append(
            [entries[0]["length_in"], *(factors.get(section, "...") for section in ("3VX", "5V", "8V"))]
        )
    head = [["Belt\nLgth.", *spanning("Factor for Belts:", 3)] * 2, [UP, "3VX", "5V, 5VX", "8V, 8VX"] * 2]
    return Printed("Table 4 - Narrow Belt Length Correction Factors", head, in_panels(rows, 2))


def premium_length_factors(data: Curated) -> Printed:
    sections = grouped(data("length_factors", "factor"), lambda entry: entry["section"]).values()
    height = max(map(len, sections))
    rows = [
        row
        for s in sections
        for row in [[e["belt"], e["factor"]] for e in s] + [["-", "-"]] * (height - len(s))
    ]
    return Printed("LC FACTORS", [["Belt\nNo.", "Correction\nFactor\nLc"] * 3], in_panels(rows, 3))


def arc_factors(data: Curated, title: str, panels: int) -> Printed:
    entries = sorted(data("arc_factors"), key=lambda entry: entry.row["diff_over_center"])
    has_arcs = bool(entries[0]["arc_deg"])
    rows = [[e["diff_over_center"], *[e["arc_deg"] + "°"] * has_arcs, e["factor"]] for e in entries]
    head = ["D - d\nC", *["Approx. Arc of\nContact on Small Shv."] * has_arcs, "Factor"]
    return Printed(title, [head * panels], in_panels(rows, panels))


def h_factors(data: Curated) -> Printed:
    rows = [
        [entry["diff_over_a"], entry["h"]] for entry in sorted(data("h_factors"), key=lambda e: e.row["h"])
    ]
    return Printed("h Factors", [["D - d\nA", "h"] * 4], in_panels(rows, 4))
