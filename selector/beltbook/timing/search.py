"""Finding timing-belt drives: every stock pair of every rated pitch, the soundest small drive first."""

import math

from beltbook import mechanics, ranking
from beltbook.catalog import pick_editions
from beltbook.reasons import Limit, Tally, belt_limits, missing_tables
from beltbook.requests import TimingJob
from beltbook.results import Selection, TimingDrive
from beltbook.service import Service
from beltbook.standards import CAST_IRON_FPM, largest_bore_in
from beltbook.stock import Belt, nearest_belts, pick_sections
from beltbook.timing import sizing
from beltbook.timing.index import Pair, TimingIndex, TimingSection, pair_of
from beltbook.timing.report import build_drive
from beltbook.timing.sizing import Sizing
from beltbook.units import Units

# The rough cost of a drive is (both diameters + this) × (width + this); docs/selecting.md gives the reasons.
_HUBS_IN = 4
_FLANGES_IN = 0.5
_FEW_TEETH = 18
_FEW_TEETH_PENALTY = 0.05
_UNDERSIZED_PENALTY = 2.0
_NOT_STOCK_PENALTY = 1.5


def select(job: TimingJob, index: TimingIndex) -> Selection[TimingDrive]:
    editions = pick_editions(index.editions, job.catalog, "timing-belt")
    asked, editions = pick_sections(index.sections, editions, job.section)
    services = sizing.services(job, index, editions)
    tally = Tally()
    searches = [
        _Search(job, index, services[s.edition.catalog], s, tally) for s in asked if not s.missing_table
    ]
    drives = ranking.rank(job, searches, build_drive)
    reasons = []
    if not drives:
        tally.add_speeds(job, (option for search in searches for option in search.options()))
        reasons = tally.reasons(belt_limits(job, "pulleys") | _limits(job))
        reasons += missing_tables(asked, index.sections, "hp_per_inch")
    wanted = {
        c: sizing.with_speed_up(s, index.shared[c], job.driven_rpm / job.rpm) for c, s in services.items()
    }
    return ranking.selection(job, job.power, wanted, drives, reasons)


class _Search:
    """One section's candidates."""

    def __init__(
        self, job: TimingJob, index: TimingIndex, service: Service, section: TimingSection, tally: Tally
    ) -> None:
        self.job = job
        self.index = index
        self.service = service
        self.section = section
        self.tally = tally
        self.widths = [
            width for width in section.widths if width.width_in <= (job.max_width or math.inf) + 1e-3
        ]
        self.kept = self._kept_pairs() if job.driver_teeth or job.driven_teeth else None

    def candidates(self) -> list[tuple[float, int, tuple[Pair, bool]]]:
        if self.kept is None:
            options = ranking.pairs_in_range(self.job, self.section.pairs, self.section.ratios)
        else:
            options = ranking.kept_in_range(self.job, self.kept)
        return [(0.0, serial, option) for serial, option in enumerate(options)]

    def options(self) -> list[tuple[Pair, bool]]:
        """Every pair that might have served, at any speed."""
        return self.kept or [(pair, self.job.driven_rpm > self.job.rpm) for pair in self.section.pairs]

    def _kept_pairs(self) -> list[tuple[Pair, bool]]:
        drivers, drivens = (
            [self.section.pulley(teeth)] if teeth else list(self.section.pulleys.values())
            for teeth in (self.job.driver_teeth, self.job.driven_teeth)
        )
        return [
            (pair_of(driver, driven), driver.teeth > driven.teeth) for driver in drivers for driven in drivens
        ]

    def size(self, option: tuple[Pair, bool]) -> tuple[float, Sizing] | None:
        pair, speeds_up = option
        large_in, small_in = pair.large.pitch_in, pair.small.pitch_in
        wanted_in = self.job.center or mechanics.usual_center_in(large_in, small_in)
        length_in = mechanics.exact_length_in(
            large_in, small_in, max(wanted_in, sizing.touching_center_in(pair))
        )
        faults, found = [], []
        for belt in nearest_belts(
            self.section.belts, self.section.lengths_in, length_in, not self.job.center
        ):
            if not isinstance(result := self._size_on(belt, pair, speeds_up), Sizing):
                faults.append(result)
                continue
            found.append((self._score(result, wanted_in), result))
            # Where the center distance is free, a longer belt may bring more teeth into mesh.
            if self.job.center or (result.mesh_factor and result.mesh_factor.value >= 1):
                break
        if not found:
            self.tally.add_first(faults)
        return min(found, key=lambda scored: scored[0], default=None)

    def _size_on(self, belt: Belt, pair: Pair, speeds_up: bool) -> Sizing | tuple[str, float]:
        """The drive, or the limit that it breaks and the figure that breaks it."""
        job, section = self.job, self.section
        faster_rpm = job.rpm * pair.ratio if speeds_up else job.rpm
        if pair.large.pitch_in > (job.max_diameter or math.inf):
            return "max_diameter", pair.large.pitch_in
        if (rim_fpm := sizing.rim_speed_fpm(pair, faster_rpm)) > CAST_IRON_FPM:
            return "rim_speed", rim_fpm
        for end, pulley in zip(("driver", "driven"), pair.ends(speeds_up), strict=True):
            if (getattr(job, f"{end}_shaft") or 0) > largest_bore_in(pulley.pitch_in):
                return f"{end}_bore", largest_bore_in(pulley.pitch_in)
        if not (hp_per_inch := section.ratings.at(pair.small.teeth, faster_rpm)):
            return "rating_table", faster_rpm
        service = sizing.with_speed_up(self.service, section.shared, pair.ratio if speeds_up else 1)
        factor_needed = job.power * service.factor / hp_per_inch
        if not sizing.width_for(self.widths, factor_needed):
            return "width", hp_per_inch * max((width.factor.value for width in self.widths), default=0)
        center_in = mechanics.exact_center_in(pair.large.pitch_in, pair.small.pitch_in, belt.length_in)
        if center_in is None or center_in <= sizing.touching_center_in(pair):
            return "clearance", sizing.touching_center_in(pair)
        if job.center and 100 * abs(center_in / job.center - 1) > job.center_tolerance:
            return "center", center_in
        teeth = sizing.teeth_in_mesh(pair, center_in)
        mesh = section.shared.mesh_factor(teeth)
        if not (mesh and (width := sizing.width_for(self.widths, factor_needed / mesh.value))):
            return "teeth_in_mesh", teeth
        return Sizing(
            job,
            self.index,
            service,
            section,
            pair,
            speeds_up,
            belt,
            center_in,
            hp_per_inch,
            teeth,
            mesh,
            width,
            width,
        )

    def _score(self, sized: Sizing, wanted_in: float) -> float:
        job, pair = self.job, sized.pair
        driven_rpm = ranking.driven_rpm_of(job, pair, sized.speeds_up)
        score = (pair.small.pitch_in + pair.large.pitch_in + _HUBS_IN) * (sized.width.width_in + _FLANGES_IN)
        score *= 1 + ranking.SPEED_PENALTY * 100 * abs(driven_rpm / job.driven_rpm - 1)
        score *= ranking.center_penalty(job, sized.center_in, wanted_in)
        score *= 1 + _FEW_TEETH_PENALTY * max(_FEW_TEETH - pair.small.teeth, 0)
        if self.section.is_undersized(pair.small.teeth, sized.faster_rpm):
            score *= _UNDERSIZED_PENALTY
        if not (sized.width.is_stock and pair.small.is_stock and pair.large.is_stock):
            score *= _NOT_STOCK_PENALTY
        return score / (sized.mesh_factor.value if sized.mesh_factor else 1)


def _limits(job: TimingJob) -> dict[str, Limit]:
    units = Units(job.units)

    return {
        "rim_speed": Limit(
            "rpm",
            lambda speeds: f"The rims would run at {units.rim_speed(min(speeds))} or more. Lower the speed.",
        ),
        "width": Limit(
            "max_width" if job.max_width else "power",
            lambda powers: (
                f"The widest belt carries a design power of {units.power(max(powers))} at most. "
                f"{'Allow a wider belt, or use' if job.max_width else 'Use'} a larger pitch or V-belts."
            ),
        ),
        "teeth_in_mesh": Limit(
            "center",
            lambda teeth: (
                f"Too few teeth would be in mesh, {max(teeth):.0f} at most. Allow a longer center distance."
            ),
        ),
    }
