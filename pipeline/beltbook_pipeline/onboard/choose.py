"""Which of a manual's tables a draft takes, and why it drops the others."""

from collections import Counter
from collections.abc import Sequence

from beltbook_pipeline.extract.kinds import EXTRACTORS
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.identify.basis import SECTION_KINDS
from beltbook_pipeline.identify.identity import Identified
from beltbook_pipeline.identify.sections import Sections, family_of
from beltbook_pipeline.identify.vocabulary import WORDS
from beltbook_pipeline.identify.words import says
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.table_spec import TableSpec
from beltbook_pipeline.repair.tokens import read_number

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
_MOST_SUSPECT = 0.25


def family_among(found: Sequence[Identified]) -> str:
    """The kind of drive that most ratings are for, or else most lists."""
    ratings = [one for one in found if one.kind == "ratings"]
    votes = Counter(
        family_of(name) or ("timing" if any(grid.teeth for grid in one.grids) else "classical")
        for one in ratings or found
        for name in one.basis.sections[:1] or ("",) * bool(one.grids)
    )
    if votes["timing"] * 2 > votes.total():
        return "timing"
    return "wedge" if votes["wedge"] >= max(votes["classical"], 1) else "classical"


def drop_unwanted(found: Sequence[Identified], family: str, sections: Sections) -> None:
    """Give a `subject`, the reason, to each table of a known kind that the draft leaves out."""
    rated = {name for one in found if one.kind == "ratings" for name in one.basis.sections}
    for one in found:
        if one.kind:
            one.subject = _misfit(one, family == "timing", rated, sections) or _unreadable(one)
    for kind in _SINGLE_KINDS:
        alike = sorted(
            (one for one in found if one.kind == kind and not one.subject), key=lambda one: bool(one.doubts)
        )
        for one in alike[1:]:
            one.subject = f"an edition has one such table, and that at {alike[0].table.place} is taken"


def _misfit(one: Identified, is_timing: bool, rated: set[str], sections: Sections) -> str | None:
    names = one.basis.sections
    is_other = any(family_of(name) and sections.is_timing(name) != is_timing for name in names)
    if is_other or one.kind in (_V_BELT_KINDS if is_timing else _TIMING_KINDS):
        return (
            f"it is for {'V-belts' if is_timing else 'timing belts'}, and an edition holds one kind of drive"
        )
    if one.kind in SECTION_KINDS and one.kind != "ratings":
        if not names and one.kind != "length_factors":
            return "it names no belt section"
        if names and rated and rated.isdisjoint(names) and not {*map(sections.profile, rated)} & {*names}:
            return f"the manual has no ratings for {names[0]}"
    if one.kind in ("sprockets", "sheaves", "belts") and says(WORDS["caution"], one.words.notes[:3]):
        return "a note by it cautions against these parts; read it before you list the table"
    if one.kind == "arc_factors" and one.records:
        best = max(read_number(record.cells["factor"].text).value or 0 for record in one.records)
        return (
            None
            if best > 0.97
            else "its factors never reach 1, so it is not for a drive on two grooved wheels"
        )
    return None


def _unreadable(one: Identified) -> str | None:
    """A trial reading. Ratings and length factors are listed even so, for a steward to settle."""
    if (
        one.kind in ("ratings", "length_factors")
        or one.doubts
        or (one.kind == "service_factors" and not one.columns)
    ):
        return None
    assert one.kind is not None
    spec = TableSpec(kind=one.kind, words=("trial",))
    catalog = Catalog(format=2, maker="trial", title="trial", family="classical", tables=(spec,))
    region = Region(catalog, spec, list(one.table.lines), one.basis, [one])
    EXTRACTORS[one.kind](region)
    rows = region.result.rows
    if not rows or sum(row.is_doubted for row in rows) > _MOST_SUSPECT * len(rows):
        return f"its figures do not bear out that it holds {one.kind.replace('_', ' ')}"
    return None
