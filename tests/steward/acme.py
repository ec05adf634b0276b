"""A small made-up catalog whose ratings obey the V-belt law."""

import math

SPEEDS = (200, 400, 600, 800, 1000, 1200, 1400, 1600, 1800, 2000)
DIAMETERS = (7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 13.0)
CONFIG = """\
# Made up for the tests.
maker = "Acme"
title = "Classical V-belts"
family = "classical"
errata = ["The cover says 1998 for 1989."]

[sections.C]
pitch_offset_in = 0.4
outside_offset_in = 0.4
length_offset_in = 2.9

[[tables]]
kind = "ratings"
title = "Basic Horsepower Rating"
sections = ["C"]
"""


def rating(rpm, diameter_in, scale=1.0):
    pitch_in, r = diameter_in + 0.4, rpm / 1000
    speed = pitch_in * r
    return round(scale * speed * (2.9 - 9.8 / pitch_in - 0.0007 * speed**2 - 0.49 * math.log10(speed)), 2)


def rating_rows(scale=1.0, damage=None):
    """`damage` maps (rpm, diameter) to the text printed in the rating's place."""
    rows = [["Basic Horsepower Rating"], ["RPM", *(f"{d:.1f}" for d in DIAMETERS)]]
    for rpm in SPEEDS:
        figures = [(damage or {}).get((rpm, d), f"{rating(rpm, d, scale):.2f}") for d in DIAMETERS]
        rows.append([str(rpm), *figures])
    return rows


def rating_text(scale=1.0, damage=None):
    return "".join("\t".join(row) + "\n" for row in rating_rows(scale, damage))


def write_edition(raw_dir, name="1", scale=1.0, damage=None, config=CONFIG):
    folder = raw_dir / "acme" / name
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "catalog.toml").write_text(config)
    (folder / "ratings.txt").write_text(rating_text(scale, damage))
    return folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def write_factors(folder):
    """Add what a selection needs beside ratings: length and arc factors, in a second source."""
    lengths = [(number + 2.9, 1 + 0.48 * math.log10((number + 2.9) / 146.9)) for number in range(60, 181, 12)]
    arcs = [(tenth / 10, math.pi - 2 * math.asin(tenth / 20)) for tenth in range(13)]
    lines = ["Length Factors", "Length,C", *(f"{inches:.1f},{factor:.2f}" for inches, factor in lengths)]
    lines += ["", "Arc Factors", "(D-d)/C,Arc,Factor"]
    lines += [f"{x:.2f},{math.degrees(arc):.0f},{1.25 * (1 - 5 ** (-arc / math.pi)):.2f}" for x, arc in arcs]
    (folder / "factors.csv").write_text("\n".join(lines))
    tables = """
[[tables]]
kind = "length_factors"
title = "Length Factors"
sections = ["C"]

[[tables]]
kind = "arc_factors"
title = "Arc Factors"
"""
    (folder / "catalog.toml").write_text(CONFIG + tables)
