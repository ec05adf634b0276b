"""A drive as one row: every figure for CSV, and the few that fit a terminal."""

from collections.abc import Sequence
from decimal import Decimal

from beltbook import Drive, TimingDrive, VariableSpeedDrive, VBeltDrive
from beltbook.units import MM_PER_IN, System, inch_fraction, metric_twin

_FIRST = ("catalog", "section")
_BELT = ("driver_in", "driven_in", "driven_rpm", "belt", "center_in")
_POWER = ("service_factor", "design_hp", "actual_service_factor")
_INSTALLATION = ("tension_lb", "span_hz", "shaft_load_lb")
_LAST = ("parts", "warnings", "flagged_cells")
_FIGURES: dict[type[Drive], tuple[str, ...]] = {
    VBeltDrive: (*_BELT, "belts", "grooves", "hp_per_belt", "corrected_hp_per_belt", *_POWER, *_INSTALLATION),
    TimingDrive: ("driver_teeth", "driven_teeth", *_BELT, "width_in", "hp_per_inch", *_POWER, *_INSTALLATION),
    VariableSpeedDrive: (
        *("driver_model", "driven_model", "rpm_min", "rpm_max", "speed_stop_rpm"),
        *("center_in", "belt_length_in", *_POWER),
    ),
}
_BRIEF: dict[type[Drive], tuple[str, ...]] = {
    VBeltDrive: ("catalog", "section", "driver", "driven", "belts", "rpm", "center", "SF"),
    TimingDrive: ("catalog", "driver", "driven", "belt", "width", "rpm", "center", "SF"),
    VariableSpeedDrive: ("catalog", "driver", "driven", "belt", "from rpm", "to rpm", "SF"),
}


def full_columns(kind: type[Drive], units: System) -> list[str]:
    names = (*_FIRST, *_FIGURES[kind], *_LAST)
    return [twin[0] if units == "metric" and (twin := metric_twin(name)) else name for name in names]


def full_row(drive: Drive, units: System) -> list[object]:
    row: list[object] = [drive.catalog, drive.section]
    for name in _FIGURES[type(drive)]:
        value = getattr(drive.installation if name in _INSTALLATION else drive, name)
        twin = metric_twin(name) if units == "metric" else None
        row.append(round(value * (twin[1] if twin else 1), 3) if isinstance(value, float) else value)
    parts = (
        f"{part.quantity} × {part.part_number or part.description}"
        for part in drive.parts
        if not part.existing
    )
    cells = (f"{cell.cell_id} ({cell.status})" for cell in drive.flagged_cells)
    return [*row, " | ".join(parts), " ".join(drive.warnings), " | ".join(cells)]


def brief_columns(kind: type[Drive]) -> Sequence[str]:
    return _BRIEF[kind]


def brief_row(drive: Drive, units: System) -> list[object]:
    """Lengths are in inches or mm, and SF is the real service factor."""

    def length(length_in: float, decimals: int) -> Decimal:
        return _fixed(length_in * MM_PER_IN, 0) if units == "metric" else _fixed(length_in, decimals)

    row: list[object] = []
    if isinstance(drive, VBeltDrive):
        row = [drive.section, length(drive.driver_in, 2), length(drive.driven_in, 2)]
        row += [f"{drive.belts_fitted} × {drive.belt}", round(drive.driven_rpm), length(drive.center_in, 1)]
    elif isinstance(drive, TimingDrive):
        width = inch_fraction(drive.width_in) if units == "inch" else None
        row = [f"{drive.driver_teeth}{drive.section}", f"{drive.driven_teeth}{drive.section}", drive.belt]
        row += [width or _fixed(drive.width_in * (MM_PER_IN if units == "metric" else 1), 1)]
        row += [round(drive.driven_rpm), length(drive.center_in, 2)]
    elif isinstance(drive, VariableSpeedDrive):
        row = [
            drive.driver_model,
            drive.driven_model,
            drive.section,
            round(drive.rpm_min),
            round(drive.rpm_max),
        ]
    return [drive.catalog, *row, _fixed(drive.actual_service_factor, 2)]


def _fixed(value: float, decimals: int) -> Decimal:
    """A number that keeps its trailing zeros, so that a column's points line up."""
    return Decimal(f"{value:.{decimals}f}")
