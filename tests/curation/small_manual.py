"""A small made-up manual whose figures are known, and many ways to print it."""

import codecs
import math
from dataclasses import dataclass

SPEEDS = (200, 400, 700, 950, 1200, 1450, 1750, 2000, 2400)
# Each V section's diameters in mm, its law in kW and mm, and the length at which its factor is 1.
V_BELTS = {
    "SPZ": ((63, 71, 80, 90, 100, 112), (0.043, 1.4, 9.6e-9, 0.0057), 1600),
    "SPA": ((90, 100, 112, 125, 140, 160), (0.07, 3.1, 1.6e-8, 0.009), 2500),
    "A": ((75, 90, 100, 112, 125, 140), (0.041, 1.2, 7e-9, 0.0063), 1750),
    "B": ((125, 140, 160, 180, 200, 224), (0.07, 3.2, 1.4e-8, 0.011), 2300),
}
# Each timing section's teeth, its pitch and rated width in mm, its pull in N for each mm of both, and so on.
TIMING_BELTS = {
    "5M": ((14, 16, 18, 20, 24, 28, 32), 5, 9, 4.0, 700),
    "8M": ((22, 24, 28, 32, 36, 40, 48), 8, 20, 7.0, 1200),
}
LENGTH_SHARES = (0.4, 0.5, 0.64, 0.8, 1, 1.25, 1.6, 2)
ARCS = ((180, 1.0), (170, 0.98), (160, 0.95), (150, 0.92), (140, 0.89), (130, 0.86), (120, 0.82))

WORDINGS = {
    "English": (
        "Power rating|section|Length correction factor|Arc of contact factor|"
        "Speed|Length|Factor|Angle|belt width"
    ),
    "other English": (
        "Transmissible load|type|Coefficient for belt size|Wrap coefficient|Revs|Belt|Coefficient|Wrap|wide"
    ),
    "German": ("Nennleistung|Profil|Längenfaktor|Winkelfaktor|Drehzahl|Richtlänge|c3|Winkel|Riemenbreite"),
    "Polish": (
        "Moc przenoszona|przekrój|Współczynnik długości|Współczynnik kąta|Obroty|Długość|kL|Kąt|szerokość"
    ),
    "Turkish": ("Anma gücü|kesit|Uzunluk katsayısı|Sarım katsayısı|Devir|Uzunluk|Katsayı|Açı|genişlik"),
}
WORDINGS["unknown"] = codecs.encode(WORDINGS["English"], "rot13")
_NAMES = ("rating", "section", "lengths", "arcs", "speed", "length", "factor", "angle", "width")


def rating_kw(section, rpm, size):
    if section in TIMING_BELTS:
        _, pitch, width, pull, _ = TIMING_BELTS[section]
        speed = size * pitch * rpm / 60_000
        return round(pull * pitch * width * speed * (1.1 - 0.06 * math.log10(rpm / 100)) / 1000, 3)
    k1, k2, k3, k4 = V_BELTS[section][1]
    x = size * rpm / 1000
    return round(x * (k1 - k2 / size - k3 * x * x - k4 * math.log10(x)), 2)


def sizes(section):
    return (V_BELTS | TIMING_BELTS)[section][0]


def length_factors(section):
    """Return each length in mm with its factor."""
    reference = (V_BELTS | TIMING_BELTS)[section][-1]
    return {round(reference * share): round(1 + 0.2 * math.log(share), 2) for share in LENGTH_SHARES}


@dataclass
class Printed:
    kind: str
    section: str | None
    title: list[str]
    rows: list[list[str]]


def _turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def _rating_rows(section, words, rng):
    places = 3 if section in TIMING_BELTS else 2
    rows = [[words["speed"], *map(str, sizes(section))]]
    rows += [
        [str(n), *(f"{rating_kw(section, n, size):.{places}f}" for size in sizes(section))] for n in SPEEDS
    ]
    layout = rng.choice(("down", "across", "listed"))
    if layout == "listed":
        listed = [
            [size, row[0], figure]
            for row in rows[1:]
            for size, figure in zip(rows[0][1:], row[1:], strict=True)
        ]
        return [["d", "n", "P"], *listed]
    return rows if layout == "down" else _turned(rows)


def _title(rng, subject, section, words, extra=""):
    """Return a title of one or two lines, which mostly names the section, with or without a word for that."""
    named = rng.choices((f"{words['section']} {section}", section, ""), (5, 4, 1))[0] if section else ""
    parts = [part for part in (subject, named, extra) if part]
    rng.shuffle(parts)
    return [", ".join(parts)] if rng.random() < 0.6 else [parts[0], ", ".join(parts[1:])]


def tables(rng):
    """Return the manual's tables for some sections, in one wording and any order."""
    words = dict(zip(_NAMES, rng.choice(list(WORDINGS.values())).split("|"), strict=True))
    sections = rng.choice((["SPZ", "SPA"], ["A", "B"], ["B"], ["5M", "8M"], ["8M"]))
    unit = rng.choices((" (kW)", ""), (4, 1))[0]
    printed = []
    for section in sections:
        width = f"{words['width']} {TIMING_BELTS[section][2]} mm" if section in TIMING_BELTS else ""
        title = _title(rng, words["rating"] + unit, section, words, width)
        printed.append(Printed("ratings", section, title, _rating_rows(section, words, rng)))
        rows = [[f"{words['length']} (mm)", words["factor"]]]
        rows += [[str(length), f"{factor:.2f}"] for length, factor in length_factors(section).items()]
        title = _title(rng, words["lengths"], section, words)
        printed.append(Printed("length_factors", section, title, rng.choice((rows, _turned(rows)))))
    if sections[0] in V_BELTS:
        rows = [[words["angle"], words["factor"]], *([str(arc), f"{factor:.2f}"] for arc, factor in ARCS)]
        printed.append(Printed("arc_factors", None, [words["arcs"]], rng.choice((rows, _turned(rows)))))
    rng.shuffle(printed)
    return printed


def _markdown(table):
    lines = ["| " + " | ".join(row) + " |" for row in table.rows]
    lines.insert(1, "|" + "---|" * len(table.rows[0]))
    return "\n\n".join(filter(None, [*table.title, "\n".join(lines)]))


def _parted(separator):
    return lambda table: "\n".join([*filter(None, table.title), *map(separator.join, table.rows)])


def write(printed, folder, rng):
    """Write the tables in one file or several, and return each table's file."""
    suffix, text_of = rng.choice(((".md", _markdown), (".txt", _parted("\t")), (".txt", _parted("   "))))
    count = rng.choice((1, 2, len(printed)))
    paths = [folder / f"part{index * count // len(printed) + 1}{suffix}" for index in range(len(printed))]
    for table, path in zip(printed, paths, strict=True):
        with path.open("a", encoding="utf-8") as file:
            file.write(text_of(table) + "\n\n")
    return paths
