"""Which tables that no entry names an edition can use, and why it passes over the others."""

from collections import Counter
from collections.abc import Sequence

from beltbook.standards.sections import trade_section
from beltbook_pipeline.identify.identity import SECTION_KINDS, Identified
from beltbook_pipeline.identify.list_columns import figure_of
from beltbook_pipeline.identify.sections import Sections, family_of
from beltbook_pipeline.identify.vocabulary import WORDS
from beltbook_pipeline.identify.words import says

_TIMING_KINDS = ("sprockets", "belt_widths", "teeth_in_mesh", "additional_service_factors")
_V_BELT_KINDS = ("sheaves", "arc_factors", "standard_diameters")
# An edition has one table of each of these.
_SINGLE_KINDS = (
    "arc_factors",
    "service_factors",
    "min_sheaves",
    "teeth_in_mesh",
    "additional_service_factors",
    "standard_diameters",
)
_LEAST_TOP_ARC_FACTOR = 0.97


def family_among(found: Sequence[Identified]) -> str:
    """Return the kind of drive that most ratings are for, or else most lists."""
    votes: Counter[str] = Counter()
    for one in [one for one in found if one.grids and not one.lead] or found:
        names = one.basis.sections or [
            q.choices[0] for q in one.questions if q.field == "section" and q.choices
        ]
        if names or one.grids:
            has_teeth = any(grid.teeth for grid in one.grids)
            votes[(names and family_of(names[0])) or ("timing" if has_teeth else "classical")] += 1
    if votes["timing"] * 2 > votes.total():
        return "timing"
    return "wedge" if votes["wedge"] >= max(votes["classical"], 1) else "classical"


def pass_over_unwanted(found: Sequence[Identified], family: str, sections: Sections) -> None:
    ratings = [one for one in found if one.grids and one.is_wanted]
    rated = {name for one in ratings for name in one.basis.sections}
    # Until every rating table has its section, any list may turn out to be wanted.
    is_open = any(one.asks("section") for one in ratings)
    for one in found:
        is_named = one.spec and (one.spec.sections or not (one.spec.file and one.shares_entry))
        has_rivals = any(q.field == "kind" and len(q.choices) > 2 for q in one.questions)
        if one.is_wanted and not (is_named or one.lead or has_rivals):
            one.passed_over = _misfit(one, family == "timing", set() if is_open else rated, sections)
    served = {name for one in found if one.kind == "length_factors" for name in one.basis.sections}
    if rated and not is_open and not any(map(_needs_length_factors, rated - served)):
        for one in found:
            if one.kind == "length_factors" and one.asks("kind") and not one.basis.sections:
                one.passed_over = "it may hold length factors, but each section has its own already"
    for kind in _SINGLE_KINDS:
        alike = [one for one in found if one.kind == kind and one.is_wanted and not one.lead]
        alike.sort(key=lambda one: (not one.spec, not one.is_settled, -one.weight))
        for one in (one for one in alike[1:] if not one.spec and one.table is not alike[0].table):
            one.passed_over = f"an edition has one such table, and that at {alike[0].table.place} is taken"


def _needs_length_factors(name: str) -> bool:
    known = trade_section(name)
    return known is None or known.teeth != "trapezoidal"


def _misfit(one: Identified, is_timing: bool, rated: set[str], sections: Sections) -> str | None:
    names = one.basis.sections
    is_other = any(family_of(name) and sections.is_timing(name) != is_timing for name in names)
    if is_other or one.kind in (_V_BELT_KINDS if is_timing else _TIMING_KINDS):
        return (
            f"it is for {'V-belts' if is_timing else 'timing belts'}, and an edition holds one kind of drive"
        )
    if one.kind in SECTION_KINDS and not one.grids and rated:
        if not names and one.kind != "length_factors":
            return "it names no belt section"
        if names and {*rated, *map(sections.profile, rated)}.isdisjoint(names):
            return f"the manual has no ratings for {names[0]}"
    if one.kind in ("sprockets", "sheaves", "belts") and says(WORDS["caution"], one.words.notes[:3]):
        return "a note by it cautions against these parts; read it before you map the table"
    factors = [figure_of(record.cells["factor"]) or 0 for record in one.records if "factor" in record.cells]
    if one.kind == "length_factors" and one.asks("kind") and min(factors, default=0) >= 1:
        return "its factors rise as length factors do, but none is below 1, and no word names them"
    if one.kind == "arc_factors" and factors and max(factors) <= _LEAST_TOP_ARC_FACTOR:
        return "its factors never reach 1, so it is not for a drive on two grooved wheels"
    return None
