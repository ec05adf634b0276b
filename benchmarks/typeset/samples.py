"""Small made-up tables, each with a feature that readers get wrong."""

import random
from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas

from benchmarks.typeset.pages import LEFT, UP, Printed

PROSE = (
    "A belt should be tensioned until it no longer slips under the peak load, and checked again after the "
    "first day of running. Sheaves that are out of line wear the sides of the belt and shorten its life, so "
    "lay a straightedge across both faces before the guard goes back on. In 1998 a survey of 240 drives "
    "found that 3 in 10 ran slack, and that most of those had never been looked at since they were fitted."
)


def figures(rows: int, columns: int, seed: int = 0, title: str = "Table 1 - Rated Power") -> Printed:
    """A plain grid of speeds and figures, with its lower right corner blank."""
    rng = random.Random(seed)
    head = ["RPM", *(f"{4 + 0.5 * column:.1f}" for column in range(columns))]
    body = [
        [
            str(100 * (row + 1)),
            *(
                "" if row + column > rows + columns - 4 else f"{rng.uniform(0.5, 40):.2f}"
                for column in range(columns)
            ),
        ]
        for row in range(rows)
    ]
    return Printed(title, [head], body)


SPANNED = Printed(
    "Table 2 - Stock Drives",
    [
        ["Ratio", "Stock Sheaves", LEFT, "1750 RPM Driver", LEFT],
        [UP, "Driver", "Driven", "Speed", "Power"],
    ],
    [
        ["1.00", "7.0", "7.0", "1750", "12.09"],
        ["1.07", "7.0", "7.5", "1633", "12.35"],
        ["1.14", "7.0", "8.0", "", "12.83"],
        ["1.21", "7.0", "8.5", "1446", "13.28"],
    ],
)

MACHINES = Printed(
    "Table 3 - Service Factors",
    [["Driven\nMachine", "Light\nDuty", "Heavy\nDuty"]],
    [
        ["Agitators for Liquids\nBlowers and Exhausters\nFans up to 10 HP", "1.0", "1.2"],
        ["Dough Mixers\nLine Shafts", "1.1", "1.3"],
        ["Hoists", "1.3", "1.5"],
        ["Brick Machinery\nBucket Elevators\nExciters\nPiston Pumps", "1.2", "1.4"],
    ],
    has_labels=True,
)

PARTS = Printed(
    "Table 4 - Sheaves",
    [["Part", "Bush", "Face", "Offset", "Stock", "Speed"]],
    [
        ["341B", "SH", "1 3/8", "-3/16", "12 500", "250⁹"],
        ["562C", "SDS", "2 5/8", "1-1/16", "870", "2509"],
        ["1101C", "SF", "10 3/4", "0", "1 160", "175¹²"],
        ["2002C", "E", "7/8", "11/16", "3 450", "3.90†"],
    ],
)


SMALL = (
    ("Speed", "Small", "Large"),
    ("870", "7.98", "11.39"),
    ("1160", "9.69", "14.22"),
    ("1750", "12.09", "18.97"),
    ("2200", "6.86", "20.68"),
)


def draw_grid(
    canvas: Canvas, grid: Sequence[Sequence[str]] = SMALL, x: float = 60, y: float = 200, step: float = 50
) -> None:
    """Bare columns, flush right, the first ending at `x`; the first row stands on `y`."""
    for row, cells in enumerate(grid):
        for column, text in enumerate(cells):
            canvas.drawRightString(x + step * column, y - 14 * row, text)
