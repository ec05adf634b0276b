"""The lowest length, arc and mesh factors known, for a belt whose catalog gives none that can be used."""

import math

from beltbook.standards.sections import DATA, TradeSection, named_sections
from beltbook.standards.units import MM_PER_IN

# No maker at hand rates a V-belt on less wrap than this (D − d)/C leaves, which is 83°.
MOST_DIFF_OVER_CENTER = 1.5
FULL_MESH_TEETH = 6
# The most that any printed length factor falls for each unit of ln(length).
STEEPEST_LENGTH_SLOPE = 0.34
LEAST_LENGTH_FACTOR = 0.2

_V_BELT_SLOPE = 0.25
_ROUND_TOOTH_SLOPE = 0.3
# Dodge's table. Gates' agrees, and alone rates two teeth.
_MESH_FACTORS = {5: 0.8, 4: 0.6, 3: 0.4}


def lowest_length_factor(section: TradeSection | None, tooth_pitch_in: float, length_in: float) -> float:
    """Return min(1, 1 + k·ln(L/L0)), which no table at hand falls under.

    L0 is the section's full rating length, and k is 0.25 for V-belts and 0.3 for round teeth. Belts with
    trapezoidal teeth take no length factor. A section that is not known takes the worst of its kind.

    >>> round(lowest_length_factor(None, 8 / MM_PER_IN, 480 / MM_PER_IN), 2)  # Gates prints 0.8
    0.7
    """
    if section and section.teeth == "trapezoidal":
        return 1.0
    if tooth_pitch_in:
        slope, full_in = _ROUND_TOOTH_SLOPE, _round_tooth_full_in(tooth_pitch_in)
    else:
        slope, full_in = _V_BELT_SLOPE, _v_belt_full_in(section)
    return max(min(1 + slope * math.log(length_in / full_in), 1.0), LEAST_LENGTH_FACTOR)


def _round_tooth_full_in(tooth_pitch_in: float) -> float:
    known_mm = {float(pitch): float(mm) for pitch, mm in DATA["round_full_rating_lengths"].items()}
    most_teeth = max(mm / pitch for pitch, mm in known_mm.items())
    pitch_mm = round(tooth_pitch_in * MM_PER_IN, 1)
    return known_mm.get(pitch_mm, most_teeth * pitch_mm) / MM_PER_IN


def _v_belt_full_in(section: TradeSection | None) -> float:
    plain = named_sections().get(section.profile) if section else None
    if plain and (full_in := plain.size_in("full_rating_length")):
        return full_in
    return max(each.size_in("full_rating_length") or 0 for each in named_sections().values())


def lowest_arc_factor(diff_over_center: float) -> float | None:
    """Return 1.25·(1 − 5^(−arc/180°)), rounded down to two decimals. None on too little wrap.

    Dodge's and TB Wood's tables follow this formula within 0.005, and Optibelt's is higher.

    >>> lowest_arc_factor(0), lowest_arc_factor(1.0), lowest_arc_factor(1.6)
    (1.0, 0.82, None)
    """
    if diff_over_center > MOST_DIFF_OVER_CENTER:
        return None
    half_turns = 1 - 2 * math.asin(diff_over_center / 2) / math.pi
    return math.floor(125 * (1 - math.pow(5, -half_turns)) + 1e-9) / 100


def lowest_mesh_factor(teeth: int) -> float | None:
    """Return the factor for so many whole teeth in mesh. None for fewer than three."""
    return 1.0 if teeth >= FULL_MESH_TEETH else _MESH_FACTORS.get(teeth)
