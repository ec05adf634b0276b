"""Finding V-belt drives: every stock pair of every rated section, cheapest sound drive first."""

import math
from collections.abc import Iterator, Sequence

from beltbook import mechanics, ranking
from beltbook.catalog import pick_editions
from beltbook.ranking import Limit, Tally
from beltbook.requests import VBeltJob
from beltbook.results import Reason, Selection, VBeltDrive
from beltbook.standards import BUSHINGS, CAST_IRON_FPM, DUCTILE_IRON_FPM
from beltbook.stock import Belt, nearest_belts, pick_sections
from beltbook.units import KG_PER_LB, MM_PER_IN, Units
from beltbook.vbelt import sizing
from beltbook.vbelt.index import VBeltIndex, VSection
from beltbook.vbelt.report import build_drive
from beltbook.vbelt.sheaves import WEIGHT_FACE_POWER, Pair, Sheave
from beltbook.vbelt.sizing import Duty, Sizing

# The rough cost of a drive is in pounds of sheave; docs/selecting.md gives the reasons for each figure.
_BUSHINGS_LB = 8
_BELT_COST_PER_LB = 4
_LB_PER_IN_OF_KG_M = MM_PER_IN / 1000 / KG_PER_LB
_USUAL_MASS_KG_M = 0.2
_MANY_BELTS = 5
_MANY_BELTS_PENALTY = 0.12
_SINGLE_BELT_HP = 10
_SINGLE_BELT_PENALTY = 1.3
_ARAMID_PENALTY = 1.15
_NOT_STOCK_PENALTY = 1.6
_DUCTILE_IRON_PENALTY = 1.5
_TWO_PLANE_PENALTY = 1.1

# A pair, whether its large sheave drives, its rating, and the penalties that no belt can change.
_Candidate = tuple[Pair, bool, float, float]


def select(job: VBeltJob, index: VBeltIndex) -> Selection[VBeltDrive]:
    editions = pick_editions(index.editions, job.catalog, "V-belt")
    asked = pick_sections(index.sections, editions, job.section)
    duties = sizing.duties(job, index, list({s.edition.catalog: s.edition for s in asked}.values()))
    sections = _that_take_kept_sheaves(job, [section for section in asked if not section.missing_table])
    tally = Tally()
    searches = [_Search(job, duties[section.edition.catalog], section, tally) for section in sections]
    drives = ranking.rank(job, [search.candidates() for search in searches], build_drive)
    reasons = [] if drives else _reasons(job, asked, searches, tally)
    return ranking.selection(job, job.power, {c: duty.service for c, duty in duties.items()}, drives, reasons)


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
        self.belt_cost_per_in = (
            _BELT_COST_PER_LB * _LB_PER_IN_OF_KG_M * (section.mass_kg_m or _USUAL_MASS_KG_M)
        )
        self.options = self._kept_pairs() if job.driver_sheave or job.driven_sheave else None

    def candidates(self) -> Iterator[tuple[float, Sizing]]:
        return ranking.ascending(self._bounded(), self._size)

    def ratios(self) -> Sequence[float]:
        """Of every pair that might have served."""
        return self.section.ratios if self.options is None else [pair.ratio for pair, _ in self.options]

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

    def _bounded(self) -> list[tuple[float, int, _Candidate]]:
        """The pairs that pass the limits that need no belt, each with a score that it cannot beat."""
        job, duty, section, tally = self.job, self.duty, self.section, self.tally
        options = (
            ranking.pairs_in_range(job, section.pairs, section.ratios)
            if self.options is None
            else self.options
        )
        max_rim_fpm = DUCTILE_IRON_FPM if job.ductile_iron else CAST_IRON_FPM
        max_outside_in = job.max_diameter or math.inf
        min_driver_in = duty.motor.min_diameter.value - 1e-6 if duty.motor and duty.motor.min_diameter else 0
        section_penalty = _ARAMID_PENALTY if section.is_aramid else 1.0
        by_table = job.method == "table"
        bounded: list[tuple[float, int, _Candidate]] = []
        for pair, speeds_up in options:
            ratio, small, large = pair[:3]
            faster_rpm = job.rpm * ratio if speeds_up else job.rpm
            off_percent = 100 * abs((faster_rpm if speeds_up else faster_rpm / ratio) / job.driven_rpm - 1)
            if off_percent > job.speed_tolerance:
                continue
            if large.outside_in > max_outside_in:
                tally["max_diameter"].append(large.outside_in)
            elif (large if speeds_up else small).diameter_in < min_driver_in:
                tally["nema_diameter"].append(min_driver_in)
            elif (rim_fpm := sizing.rim_speed_fpm(pair, faster_rpm)) > max_rim_fpm:
                tally["rim_speed"].append(rim_fpm)
            elif not (hp_per_belt := self._hp_per_belt(pair, speeds_up, faster_rpm)):
                tally["rating_table"].append(faster_rpm)
            else:
                penalty = section_penalty * (1 + ranking.SPEED_PENALTY * off_percent)
                if rim_fpm > CAST_IRON_FPM:
                    penalty *= _DUCTILE_IRON_PENALTY
                if not (small.is_stock and large.is_stock):
                    penalty *= _NOT_STOCK_PENALTY
                bound = 0.0 if by_table else penalty * self._least_cost(pair, hp_per_belt)
                bounded.append((bound, len(bounded), (pair, speeds_up, hp_per_belt, penalty)))
        return bounded

    def _hp_per_belt(self, pair: Pair, speeds_up: bool, faster_rpm: float) -> float | None:
        if printed := sizing.stock_rating(self.duty, self.section, pair, speeds_up):
            return printed.value
        return sizing.rated_hp(self.section, pair, faster_rpm)

    def _least_cost(self, pair: Pair, hp_per_belt: float) -> float:
        belts = sizing.belts_needed(
            self.duty.design_hp, hp_per_belt * max(self.section.length_factor_of.values())
        )
        return self._cost(pair, belts, belts, self.section.rated_lengths_in[0])

    def _cost(self, pair: Pair, belts: int, grooves: int, length_in: float) -> float:
        face_in = self.section.groove.face_in(grooves) if self.section.groove else grooves
        cost: float = _BUSHINGS_LB + pair.weight_lb_per_face * face_in**WEIGHT_FACE_POWER
        cost += belts * length_in * self.belt_cost_per_in
        return cost * (1 + _MANY_BELTS_PENALTY * (belts - _MANY_BELTS)) if belts > _MANY_BELTS else cost

    def _size(self, candidate: _Candidate) -> tuple[float, Sizing] | None:
        """The pair on the nearest belt that works. If none does, the nearest one's fault is tallied."""
        pair = candidate[0]
        large_in, small_in = pair.large.diameter_in, pair.small.diameter_in
        wanted_in = self.job.center or mechanics.usual_center_in(large_in, small_in)
        if wanted_in * (1 + self.job.center_tolerance / 100) <= (
            touching_in := sizing.touching_center_in(pair)
        ):
            self.tally["clearance"].append(touching_in)
            return None
        length_in = mechanics.v_belt_length_in(large_in, small_in, max(wanted_in, touching_in))
        faults = []
        for belt in nearest_belts(self.section.rated_belts, self.section.rated_lengths_in, length_in):
            result = self._size_on(belt, wanted_in, candidate)
            if isinstance(result, Sizing):
                return self._score(result, wanted_in, candidate[3]), result
            faults.append(result)
        self.tally.add_first(faults)
        return None

    def _size_on(self, belt: Belt, wanted_in: float, candidate: _Candidate) -> Sizing | tuple[str, float]:
        """The drive, or the limit that it breaks and the figure that breaks it."""
        job, duty, section = self.job, self.duty, self.section
        pair, speeds_up, hp_per_belt, _ = candidate
        center_in = mechanics.v_belt_center_in(pair.large.diameter_in, pair.small.diameter_in, belt.length_in)
        if center_in is None or center_in <= sizing.touching_center_in(pair):
            return "clearance", sizing.touching_center_in(pair)
        if job.center and 100 * abs(center_in / wanted_in - 1) > job.center_tolerance:
            return "center", center_in
        if not (arc_factor := section.shared.arc_factors.at(sizing.diff_over_center(pair, center_in))):
            return "arc", center_in
        printed = sizing.stock_factor(duty, section, pair, belt)
        factor = printed.value if printed else arc_factor * section.length_factor_of[belt.length_in]
        belts = sizing.belts_needed(duty.design_hp, hp_per_belt * factor)
        if belts > job.max_belts:
            return "max_belts", belts
        if not (grooves := pair.grooves_for(belts)):
            return "grooves", belts
        driver, driven = pair.ends(speeds_up)
        if duty.motor and duty.motor.max_face:
            face_in = section.face_in(driver, grooves) or 0
            if face_in > duty.motor.max_face.value:
                return "nema_face", face_in
        if job.driver_shaft and not job.driver_sheave and job.driver_shaft > _max_bore_in(driver, grooves):
            return "driver_bore", _max_bore_in(driver, grooves)
        if job.driven_shaft and not job.driven_sheave and job.driven_shaft > _max_bore_in(driven, grooves):
            return "driven_bore", _max_bore_in(driven, grooves)
        return Sizing(
            duty, section, pair, speeds_up, belt, center_in, hp_per_belt, factor, belts, belts, grooves
        )

    def _score(self, sized: Sizing, wanted_in: float, penalty: float) -> float:
        penalty *= ranking.center_penalty(self.job, sized.center_in, wanted_in)
        if sized.belts == 1 and self.duty.design_hp > _SINGLE_BELT_HP:
            penalty *= _SINGLE_BELT_PENALTY
        small = sized.pair.small
        face_in = self.section.face_in(small, sized.grooves)
        if face_in and sized.faster_rpm > mechanics.one_plane_balance_rpm(small.outside_in, face_in):
            penalty *= _TWO_PLANE_PENALTY
        return penalty * self._cost(sized.pair, sized.belts, sized.grooves, sized.belt.length_in)


def _max_bore_in(sheave: Sheave, grooves: int) -> float:
    """With no known bushing, all that is certain is that the shaft is smaller than the sheave."""
    part = sheave.parts.get(grooves)
    bores = BUSHINGS.get(part.bushing or "") if part else None
    return bores.shallow_keyway_in + 1e-6 if bores else sheave.diameter_in - 1e-6


def _reasons(
    job: VBeltJob, asked: Sequence[VSection], searches: Sequence[_Search], tally: Tally
) -> list[Reason]:
    if not searches:
        return [ranking.missing_tables(asked, asked[0].missing_table or "", "hp_per_belt")]
    tally.add_speeds(job, (ratio for search in searches for ratio in search.ratios()))
    return tally.reasons(ranking.belt_limits(job, "sheaves") | _limits(job))


def _limits(job: VBeltJob) -> dict[str, Limit]:
    units = Units(job.units)

    def bore(bores_in: Sequence[float]) -> str:
        return f"The shaft is too large for the sheaves that fit; the best takes {units.size(max(bores_in))}."

    def rim_speed(speeds_fpm: Sequence[float]) -> str:
        helps = min(speeds_fpm) <= DUCTILE_IRON_FPM
        advice = "Allow ductile iron sheaves, or lower the speed" if helps else "Lower the speed"
        return f"The rims would run at {units.rim_speed(min(speeds_fpm))} or more. {advice}."

    return {
        "rim_speed": Limit("ductile_iron", rim_speed),
        "driver_bore": Limit("driver_shaft", bore),
        "driven_bore": Limit("driven_shaft", bore),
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
