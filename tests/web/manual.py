"""A made-up maker's manual, of which Beltbook cannot understand the ratings without help."""

import math

from benchmarks.typeset.pages import LOOKS, Printed, typeset
from tests.steward import acme

# Each is a few units off in its last digit, which no misreading explains.
MISPRINTS = {(400, 8.0): 0.09, (1000, 11.0): -0.08, (1600, 12.0): 0.13}
RATINGS_TITLE = "Table 1. Capacity of type Nordic"
SHEAVES_TITLE = "Tabel 4. Schijven uit voorraad"


def printed_rating(rpm, diameter_in):
    return round(acme.rating(rpm, diameter_in) + MISPRINTS.get((rpm, diameter_in), 0), 2)


def ratings(title=RATINGS_TITLE, scale=1.0):
    """It names neither its section nor its unit."""
    body = [
        [str(rpm), *(f"{scale * printed_rating(rpm, d):.2f}" for d in acme.DIAMETERS)] for rpm in acme.SPEEDS
    ]
    return Printed(title, [["RPM", *(f"{d:.1f}" for d in acme.DIAMETERS)]], body)


def sheaves():
    """Its words are Dutch."""
    sizes = [(d, grooves) for d in (9.0, 10.0, 12.0, 18.0, 20.0, 24.0) for grooves in (2, 3, 4)]
    body = [[f"NS{d * 10:.0f}-{n}", str(n), f"{d:.1f}", f"{d + 0.4:.1f}"] for d, n in sizes]
    return Printed(SHEAVES_TITLE, [["Nummer", "Groeven", "Werkmaat", "Buitenmaat"]], body)


def factors():
    numbers = range(60, 181, 12)
    lengths = [[f"C{n}", f"{1 + 0.48 * math.log10((n + 2.9) / 146.9):.2f}"] for n in numbers]
    arcs = [(tenth / 10, math.pi - 2 * math.asin(tenth / 20)) for tenth in range(13)]
    rows = [
        [f"{x:.2f}", f"{math.degrees(arc):.0f}", f"{1.25 * (1 - 5 ** (-arc / math.pi)):.2f}"]
        for x, arc in arcs
    ]
    return [
        Printed("Table 2. Length correction factors, section C", [["Belt", "Factor"]], lengths),
        Printed("Table 3. Arc of contact factors", [["(D-d)/C", "Arc", "Factor"]], rows),
    ]


def write(path, tables=None):
    return typeset(path, [[table] for table in tables or (ratings(), *factors(), sheaves())], LOOKS["ruled"])
