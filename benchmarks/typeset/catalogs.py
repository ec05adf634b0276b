"""The pages of each shipped catalog, from its curated values."""

from collections.abc import Callable, Sequence

from benchmarks.typeset import factors, parts, ratings
from benchmarks.typeset.entries import Curated
from benchmarks.typeset.pages import Item
from benchmarks.typeset.samples import PROSE

Pages = list[Sequence[Item]]


def _dodge_classical(data: Curated) -> Pages:
    nema = "TABLE 8 - MIN. RECOMMENDED CLASSICAL GROOVE SHEAVE DIAMETERS FOR DRIVES USING ELECTRIC MOTORS"
    return [
        [PROSE, factors.service_factors(data, "TABLE 7 - TYPICAL SERVICE FACTORS"), factors.idler_note(data)],
        [factors.min_sheaves_across(data, nema, ("Min. P.D.", "Max. Face Width")), PROSE],
        [
            factors.classical_length_factors(data),
            factors.arc_factors(data, "TABLE 10 - ARC CORRECTION FACTORS", 2),
        ],
        *([table] for table in ratings.stock_drives(data, "classical")),
        *([table] for table in ratings.classical_ratings(data, "Basic Horsepower Rating")),
    ]


def _dodge_wedge(data: Curated) -> Pages:
    nema = "Table 3 - NEMA Min. Sheave Dia. for D-V Wedge Drives"
    return [
        [
            factors.service_factors(data, "Table 2 - Typical Service Factors"),
            factors.idler_note(data),
            factors.min_sheaves_across(data, nema, ("Min O.D.", "Max F.W.")),
        ],
        [
            PROSE,
            (
                factors.wedge_length_factors(data),
                factors.arc_factors(data, "Table 5 - Arc Correction Factors", 1),
            ),
        ],
        *([table] for table in ratings.stock_drives(data, "wedge")),
        [ratings.wedge_ratings(data, "8V", "8V Basic Horsepower Ratings")],
        [
            ratings.wedge_ratings(data, "5VF", "5VF BASIC HORSEPOWER RATINGS Aramide Cord Belt"),
            ratings.wedge_ratings(data, "8VF", "8VF SEE CAUTION BELOW"),
        ],
    ]


def _dodge_dyna_sync(data: Curated) -> Pages:
    return [
        [(factors.driver_classes(data), factors.additional_factors(data)), PROSE],
        [factors.timing_service_factors(data)],
        *([table] for table in ratings.stock_drives(data, "timing")),
        [factors.belt_widths(data), factors.teeth_in_mesh(data)],
        [ratings.timing_ratings(data)],
    ]


def _tbwoods(data: Curated) -> Pages:
    belts = parts.belts(data)
    return [
        [
            parts.grooves(data, "standard"),
            parts.face_widths(data, "standard", "STANDARD SHEAVE FACE WIDTHS"),
            parts.grooves(data, "deep"),
            parts.face_widths(data, "deep", "DEEP GROOVE SHEAVE FACE WIDTHS"),
        ],
        *([table] for table in parts.sheaves(data)),
        ["Classic (Premium-V) V-Belts", tuple(belts[:2]), tuple(belts[2:])],
        [factors.idler_table(data), factors.service_factors(data, "Service Factors")],
        [factors.min_sheaves_down(data), PROSE, factors.h_factors(data)],
        [(factors.arc_factors(data, "AC FACTORS", 2), factors.premium_length_factors(data))],
        *([table] for section in ("APR", "BPR", "CPR") for table in ratings.premium_ratings(data, section)),
    ]


def _hi_lo(data: Curated) -> Pages:
    return [[factors.variable_service_factors(data), PROSE, parts.variable_speed_drives(data)]]


CATALOGS: dict[str, Callable[[Curated], Pages]] = {
    "dodge-classical": _dodge_classical,
    "dodge-wedge": _dodge_wedge,
    "dodge-dyna-sync": _dodge_dyna_sync,
    "tbwoods-classical": _tbwoods,
    "hi-lo-fixed-center": _hi_lo,
}
