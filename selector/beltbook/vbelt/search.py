"""Finding V-belt drives: every stock pair of every rated section, cheapest sound drive first."""

import math
from bisect import bisect_right
from collections.abc import Sequence

from beltbook import mechanics, ranking
from beltbook.catalog import pick_editions
from beltbook.reasons import Tally, missing_tables
from beltbook.requests import VBeltJob
from beltbook.results import Reason, Selection, VBeltDrive
from beltbook.standards import BUSHINGS, CAST_IRON_FPM, DUCTILE_IRON_FPM, largest_bore_in
from beltbook.stock import Belt, nearest_belts, pick_sections
from beltbook.vbelt import cost, reasons, sizing
from beltbook.vbelt.index import VBeltIndex, VSection
from beltbook.vbelt.report import build_drive
from beltbook.vbelt.sheaves import Pair, Sheave
from beltbook.vbelt.sizing import Duty, Sizing

# A pair, whether its large sheave drives, its rating, and the penalties that no belt can change.
_Candidate = tuple[Pair, bool, float, float]


def select(job: VBeltJob, index: VBeltIndex) -> Selection[VBeltDrive]:
    editions = pick_editions(index.editions, job.catalog, "V-belt")
    asked, editions = pick_sections(index.sections, editions, job.section)
    duties = sizing.duties(job, index, editions)
    sections = _that_take_kept_sheaves(job, [section for section in asked if not section.missing_table])
    tally = Tally()
    searches = [_Search(job, duties[section.edition.catalog], section, tally) for section in sections]
    drives = ranking.rank(job, searches, build_drive)
    why_not = []
    if not drives:
        why_not = _reasons(job, searches, tally) + missing_tables(asked, index.sections, "hp_per_belt")
    return ranking.selection(job, job.power, {c: duty.service for c, duty in duties.items()}, drives, why_not)


def _that_take_kept_sheaves(job: VBeltJob, sections: list[VSection]) -> list[VSection]:
    """A kept sheave of a stock size is taken to be that stock sheave, and so settles the groove."""
    kept_in = [diameter_in for diameter_in in (job.driver_sheave, job.driven_sheave) if diameter_in]
    if not kept_in or job.section:
        return sections
    return [s for s in sections if all(s.sheave(diameter_in).is_stock for diameter_in in kept_in)] or sections


class _Search:
    """One section's candidates. A cheap first pass bounds each score, so most are never sized in full."""

    def __init__(self, job: VBeltJob, duty: Duty, section: VSection, tally: Tally) -> None:
        self.job = job
        self.duty = duty
        self.section = section
        self.tally = tally
        slack_in = (job.center or 0) * job.center_tolerance / 100
        self.centers_in = (job.center - slack_in, job.center + slack_in) if job.center else (0, math.inf)
        self.set_aside: list[tuple[str, float, Pair, bool]] = []
        self.kept = self._kept_pairs() if job.driver_sheave or job.driven_sheave else None

    def options(self) -> list[tuple[Pair, bool]]:
        """Every pair that might have served, at any speed."""
        return self.kept or [(pair, self.job.driven_rpm > self.job.rpm) for pair in self.section.pairs]

    def _kept_pairs(self) -> list[tuple[Pair, bool]]:
        section = self.section
        drivers, drivens = (
            (section.sheave(kept_in),) if kept_in else section.sheaves
            for kept_in in (self.job.driver_sheave, self.job.driven_sheave)
        )
        return [
            (section.pair(driven, driver), True)
            if driver.diameter_in > driven.diameter_in
            else (section.pair(driver, driven), False)
            for driver in drivers
            for driven in drivens
            if min(driver.pitch_in, driven.pitch_in) > 0
        ]

    def candidates(self) -> list[tuple[float, int, _Candidate]]:
        """The pairs that pass the limits that need no belt."""
        job, duty, section, tally = self.job, self.duty, self.section, self.tally
        if self.kept is None:
            options = ranking.pairs_in_range(job, section.pairs, section.ratios)
        else:
            options = ranking.kept_in_range(job, self.kept)
        rpm, driven_rpm = job.rpm, job.driven_rpm
        max_rim_fpm = DUCTILE_IRON_FPM if job.ductile_iron else CAST_IRON_FPM
        max_outside_in = job.max_diameter or math.inf
        min_driver_in = duty.motor.min_diameter.value - 1e-6 if duty.motor else 0
        found: list[tuple[float, int, _Candidate]] = []
        for pair, speeds_up in options:
            faster_rpm = rpm * pair.ratio if speeds_up else rpm
            if (pair.large if speeds_up else pair.small).diameter_in < min_driver_in:
                self.set_aside.append(("nema_diameter", min_driver_in, pair, speeds_up))
            elif (rim_fpm := pair.fpm_per_rpm * faster_rpm) > max_rim_fpm:
                self.set_aside.append(("rim_speed", rim_fpm, pair, speeds_up))
            elif pair.large.outside_in > max_outside_in:
                self.set_aside.append(("max_diameter", pair.large.outside_in, pair, speeds_up))
            elif not (hp_per_belt := sizing.rated_hp(duty, section, pair, speeds_up)):
                tally["rating_table"].append(faster_rpm)
            else:
                speed_error = abs((faster_rpm if speeds_up else rpm / pair.ratio) / driven_rpm - 1)
                penalty = pair.penalty * (1 + ranking.SPEED_PENALTY * 100 * speed_error)
                if rim_fpm > CAST_IRON_FPM:
                    penalty *= cost.DUCTILE_IRON_PENALTY
                bound = penalty * self._least_cost(pair, hp_per_belt)
                found.append((bound, len(found), (pair, speeds_up, hp_per_belt, penalty)))
        return found

    def tally_set_aside(self) -> list[tuple[str, float]]:
        """Blame a pair's first limit only if the pair would otherwise do, so that relaxing it helps.

        Returns the faults of the pairs that have no rating to tell by.
        """
        unrated = []
        for limit, figure, pair, speeds_up in self.set_aside:
            if not (hp_per_belt := sizing.rated_hp(self.duty, self.section, pair, speeds_up)):
                unrated.append((limit, figure))
            elif self.size((pair, speeds_up, hp_per_belt, 1.0)):
                self.tally[limit].append(figure)
        return unrated

    def _least_cost(self, pair: Pair, hp_per_belt: float) -> float:
        """With the best factor and the shortest belt that the center tolerance leaves possible."""
        section, (nearest_in, farthest_in) = self.section, self.centers_in
        longest_in = 2 * farthest_in + pair.wrap_in + pair.lean_in2 / farthest_in
        if not (fitting := bisect_right(section.rated_lengths_in, longest_in + 1e-6)):
            return math.inf
        if self.job.method == "table":
            return 0.0
        belts = sizing.belts_needed(self.duty.design_hp, hp_per_belt * section.best_factors[fitting - 1])
        return section.cost.of(pair.weight_lb, belts, belts, 2 * nearest_in + pair.wrap_in)

    def size(self, candidate: _Candidate) -> tuple[float, Sizing] | None:
        """The pair on the nearest belt that works. If none does, the nearest one's fault is tallied."""
        job, section, pair = self.job, self.section, candidate[0]
        large_in, small_in = pair.large.diameter_in, pair.small.diameter_in
        touching_in = sizing.touching_center_in(pair)
        wanted_in = job.center or mechanics.usual_center_in(large_in, small_in)
        if wanted_in * (1 + job.center_tolerance / 100) <= touching_in:
            self._blame(candidate, [("clearance", touching_in)])
            return None
        faults = []
        length_in = mechanics.v_belt_length_in(large_in, small_in, wanted_in)
        for belt in nearest_belts(section.rated_belts, section.rated_lengths_in, length_in, not job.center):
            center_in = mechanics.v_belt_center_in(large_in, small_in, belt.length_in)
            if center_in is None or center_in <= touching_in:
                faults.append(("clearance", touching_in))
            elif job.center and 100 * abs(center_in / wanted_in - 1) > job.center_tolerance:
                faults.append(("center", center_in))
            elif isinstance(result := self._size_on(belt, center_in, candidate), Sizing):
                penalty = candidate[3] * ranking.center_penalty(job, center_in, wanted_in)
                return penalty * self._cost(result), result
            else:
                faults.append(result)
        self._blame(candidate, faults)
        return None

    def _blame(self, candidate: _Candidate, faults: list[tuple[str, float]]) -> None:
        """Moving the shafts is no advice for a pair that is too weak on any belt."""
        pair, _, hp_per_belt, _ = candidate
        fewest = sizing.belts_needed(self.duty.design_hp, hp_per_belt * self.section.best_factors[-1])
        if fewest > self.job.max_belts or not pair.grooves_for(fewest):
            weak = ("max_belts" if fewest > self.job.max_belts else "grooves", fewest)
            faults = [weak if limit in ("center", "clearance") else (limit, by) for limit, by in faults]
        self.tally.add_first(faults)

    def _size_on(self, belt: Belt, center_in: float, candidate: _Candidate) -> Sizing | tuple[str, float]:
        """The drive, or the limit that it breaks and the figure that breaks it."""
        job, duty, section = self.job, self.duty, self.section
        pair, speeds_up, hp_per_belt, _ = candidate
        if not (factor := sizing.arc_length_factor(duty, section, pair, belt, center_in)):
            return "arc", center_in
        belts = sizing.belts_needed(duty.design_hp, hp_per_belt * factor)
        if belts > job.max_belts:
            return "max_belts", belts
        if not (grooves := pair.grooves_for(belts)):
            return "grooves", belts
        driver, driven = pair.ends(speeds_up)
        face_in = section.face_in(driver, grooves)
        if face_in and duty.motor and duty.motor.max_face and face_in > duty.motor.max_face.value:
            return "nema_face", face_in
        if job.driver_shaft and not job.driver_sheave and job.driver_shaft > _max_bore_in(driver, grooves):
            return "driver_bore", _max_bore_in(driver, grooves)
        if job.driven_shaft and not job.driven_sheave and job.driven_shaft > _max_bore_in(driven, grooves):
            return "driven_bore", _max_bore_in(driven, grooves)
        return Sizing(
            duty,
            section,
            pair,
            speeds_up,
            belt,
            center_in,
            hp_per_belt,
            factor,
            belts,
            belts,
            grooves,
            face_in,
        )

    def _cost(self, sized: Sizing) -> float:
        duty, section, pair, _, belt, _, _, _, belts, _, grooves, face_in = sized
        total = section.cost.of(pair.weight_lb, belts, grooves, belt.length_in)
        if belts == 1 and duty.design_hp > cost.SINGLE_BELT_HP:
            total *= cost.SINGLE_BELT_PENALTY
        if face_in and sized.faster_rpm > mechanics.one_plane_balance_rpm(pair.small.outside_in, face_in):
            total *= cost.TWO_PLANE_PENALTY
        return total


def _max_bore_in(sheave: Sheave, grooves: int) -> float:
    part = sheave.parts.get(grooves)
    bores = BUSHINGS.get(part.bushing or "") if part else None
    return bores.shallow_keyway_in + 1e-6 if bores else largest_bore_in(sheave.diameter_in)


def _reasons(job: VBeltJob, searches: Sequence[_Search], tally: Tally) -> list[Reason]:
    unrated = [fault for search in searches for fault in search.tally_set_aside()]
    if not tally:
        for limit, figure in unrated:
            tally[limit].append(figure)
    tally.add_speeds(job, (option for search in searches for option in search.options()))
    return tally.reasons(reasons.limits(job))
