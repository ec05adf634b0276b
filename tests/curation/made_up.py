"""Rating tables computed from the law, with constants that no shipped catalog has."""

import math

from beltbook_pipeline.build.stages import curate
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.page import Page

SPEEDS = (100, 200, 400, 600, 800, 950, 1160, 1400, 1750, 2000, 2400)
DIAMETERS = (5.0, 5.6, 6.2, 6.8, 7.4, 8.0, 8.6, 9.4)
CONSTANTS = (1.9, 4.2, 0.00042, 0.33)
CATALOG = Catalog.model_validate(
    {
        "maker": "Made up",
        "title": "B belts",
        "family": "classical",
        "sections": {"B": {"pitch_offset_in": 0.4}},
        "tables": [{"kind": "ratings", "title": "Power per belt", "sections": ["B"]}],
    }
)
# A maker's own section has no known level, so its tables may have any constants.
OWN_SECTION = CATALOG.model_copy(
    update={
        "sections": {"Q": CATALOG.sections["B"]},
        "tables": (CATALOG.tables[0].model_copy(update={"sections": ("Q",)}),),
    }
)


def power(rpm, pitch, constants=CONSTANTS):
    k1, k2, k3, k4 = constants
    speed = pitch * rpm / 1000
    return speed * (k1 - k2 / pitch - k3 * speed**2 - k4 * math.log10(speed))


def grid(constants=CONSTANTS, decimals=2):
    """Rows of text: the title, the heading, then a speed and its ratings."""
    rows = [["Power per belt"], ["rpm", *map(str, DIAMETERS)]]
    for rpm in SPEEDS:
        rows.append([str(rpm), *(f"{power(rpm, d + 0.4, constants):.{decimals}f}" for d in DIAMETERS)])
    return rows


def pages(text):
    lines = tuple(Line("made-up.txt", 1, n, line) for n, line in enumerate(text.split("\n"), 1))
    return [Page(1, lines)]


def curated(rows, catalog=CATALOG):
    return curate(catalog, [pages("\n".join(" ".join(row) for row in rows))])


def ratings(found):
    return {row.key[1:]: row.fields["hp"] for row in found.rows if row.table == "ratings"}


def open_findings(found):
    return [finding for finding in found.findings if finding.state == "open"]
