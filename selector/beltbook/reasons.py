"""Why nothing fits: the tally of what each limit ruled out, and its wording."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from beltbook.catalog import Section
from beltbook.ranking import Geared, driven_rpm_of
from beltbook.requests import BeltJob
from beltbook.results import Reason
from beltbook.units import Units


class Limit(NamedTuple):
    """How to word a limit that rules candidates out, from the figures by which they missed it."""

    field: str | None
    describe: Callable[[Sequence[float]], str]


class Tally(defaultdict[str, list[float]]):
    """For each limit, the figure by which each candidate broke it. A candidate counts once."""

    def __init__(self) -> None:
        super().__init__(list)

    def reasons(self, limits: Mapping[str, Limit]) -> list[Reason]:
        reasons = [
            Reason(name, len(figures), limits[name].describe(figures), limits[name].field)
            for name, figures in self.items()
        ]
        return sorted(reasons, key=lambda reason: (-reason.count, reason.limit))

    def add_first(self, faults: Sequence[tuple[str, float]]) -> None:
        """One candidate's faults on the belts tried. A belt too short for the wheels says the least."""
        limit, figure = next((fault for fault in faults if fault[0] != "clearance"), faults[0])
        self[limit].append(figure)

    def add_speeds(self, job: BeltJob, options: Iterable[tuple[Geared, bool]]) -> None:
        """Most pairs miss any one speed, so this is a reason only when all of them do."""
        if not self and (speeds := [driven_rpm_of(job, *option) for option in options]):
            self["speed"] = speeds


def belt_limits(job: BeltJob, wheels: str) -> dict[str, Limit]:
    """The limits that V-belts and timing belts share."""
    units = Units(job.units)

    def speed(speeds: Sequence[float]) -> str:
        nearest = min(speeds, key=lambda rpm: abs(rpm - job.driven_rpm))
        advice = "Widen the speed tolerance" if abs(nearest / job.driven_rpm - 1) < 0.25 else "Use two stages"
        return (
            f"No pair of stock {wheels} comes within {job.speed_tolerance:g}% of {job.driven_rpm:g} rpm; "
            f"the nearest gives {nearest:.0f} rpm. {advice}."
        )

    def center(centers_in: Sequence[float]) -> str:
        wanted_in = job.center or 0
        nearest_in = min(centers_in, key=lambda center_in: abs(center_in - wanted_in))
        return (
            f"No stock belt gives a center distance within {job.center_tolerance:g}% of "
            f"{units.length(wanted_in)}; the nearest is {units.length(nearest_in)}. Move the shafts, or "
            "widen the center tolerance."
        )

    def bore(bores_in: Sequence[float]) -> str:
        return (
            f"The shaft is too large for the {wheels} that fit; the best takes {units.size(max(bores_in))}."
        )

    return {
        "driver_bore": Limit("driver_shaft", bore),
        "driven_bore": Limit("driven_shaft", bore),
        "speed": Limit("speed_tolerance", speed),
        "center": Limit("center_tolerance", center),
        "clearance": clearance_limit(wheels, units),
        "max_diameter": Limit(
            "max_diameter", lambda sizes: f"The {wheels} are too large. Allow {units.length(min(sizes))}."
        ),
        "rating_table": Limit(
            "rpm",
            lambda speeds: (
                f"The rating tables do not reach these small {wheels} at {min(speeds):.0f} rpm, and "
                "no rating is extrapolated. Change the speed, or check a drive with the maker's own rating."
            ),
        ),
    }


def clearance_limit(wheels: str, units: Units) -> Limit:
    def describe(needs_in: Sequence[float]) -> str:
        return f"The {wheels} would touch. Allow a center distance above {units.length(min(needs_in))}."

    return Limit("center", describe)


def missing_tables(asked: Sequence[Section], everything: Sequence[Section], field: str) -> list[Reason]:
    """The sections asked for that could not be searched, and any rated ones that would fit their wheels."""
    if not (unrated := [section for section in asked if section.missing_table]):
        return []
    names: dict[tuple[str | None, str], list[str]] = defaultdict(list)
    for section in unrated:
        names[section.missing_table, section.edition.catalog].append(section.name)
    lacking = "; ".join(f"no {table} for {catalog} {', '.join(of)}" for (table, catalog), of in names.items())
    message = f"The data has {lacking}. A drive can still be checked with your own rating ({field})."
    profiles = {section.profile for section in unrated}
    if rated := [s for s in everything if s.profile in profiles and not s.missing_table and s not in asked]:
        listed = ", ".join(f"{section.edition.catalog} {section.name}" for section in rated)
        message += f" Rated belts for the same grooves: {listed}."
    return [Reason("missing_table", len(unrated), message, "section")]
