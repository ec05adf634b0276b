"""How each limit of a V-belt search is worded when it rules drives out."""

from collections.abc import Sequence

from beltbook.reasons import Limit, belt_limits
from beltbook.requests import VBeltJob
from beltbook.standards import DUCTILE_IRON_FPM
from beltbook.units import Units


def limits(job: VBeltJob) -> dict[str, Limit]:
    units = Units(job.units)

    def rim_speed(speeds_fpm: Sequence[float]) -> str:
        helps = min(speeds_fpm) <= DUCTILE_IRON_FPM
        advice = "Allow ductile iron sheaves, or lower the speed" if helps else "Lower the speed"
        return f"The rims would run at {units.rim_speed(min(speeds_fpm))} or more. {advice}."

    return belt_limits(job, "sheaves") | {
        "rim_speed": Limit("ductile_iron", rim_speed),
        "nema_diameter": Limit(
            "driver",
            lambda sizes: (
                f"The driver sheave would be under NEMA's smallest for this motor, "
                f"{units.length(min(sizes))}. If the driver is not an electric motor, say what it is."
            ),
        ),
        "nema_face": Limit(
            "driver",
            lambda faces: (
                f"The driver sheave would be {units.length(min(faces))} wide or more, over NEMA's widest "
                "for this motor. Allow larger sheaves or another section."
            ),
        ),
        "arc": Limit(
            "center", lambda _: "The arc of contact is below the table's. Allow a longer center distance."
        ),
        "max_belts": Limit(
            "max_belts",
            lambda needs: (
                f"It would take {min(needs):.0f} belts or more, and the most allowed is {job.max_belts}. "
                "Allow more belts or larger sheaves."
            ),
        ),
        "grooves": Limit(
            "section",
            lambda needs: (
                f"It would take {min(needs):.0f} belts or more, and those sheaves are not stocked with "
                "so many grooves. Allow a heavier section or larger sheaves."
            ),
        ),
    }
