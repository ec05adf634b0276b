"""Which tables hold ratings: by their shape first, and then by their words or the rating law."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from beltbook_pipeline.identify.identity import Identified, RatingGrid
from beltbook_pipeline.identify.rating_grids import grids_of, heading_count, is_smooth, law_share
from beltbook_pipeline.identify.rating_grids import side_by_side_count as side_by_side_count
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.vocabulary import DRIVE_SELECTION, SUBJECTS, WORDS
from beltbook_pipeline.identify.words import Words, says
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.repair.tokens import read_rpm

_SLOWEST_TOP_RPM = 300
_FITTING_SHARE = 0.6


def find_ratings(
    tables: Sequence[Table], sections: Sections, *, is_stated: bool = False, given: Line | None = None
) -> list[Identified]:
    """The rating tables among a file's tables. If catalog.toml `is_stated` them to be, their shape is enough.

    `given` holds headings from catalog.toml, for rows whose own cannot be read.
    """
    found: list[Identified] = []
    for table in tables:
        if grids := grids_of(table, sections, given.text.split("\t") if given else ()):
            words = Words.of(table, heading_count(table, grids[0]))
            if is_stated or _is_rating(grids[0], words):
                found += _by_label(table, words, grids)
    return found


def _by_label(table: Table, words: Words, grids: list[RatingGrid]) -> Iterator[Identified]:
    """Grids with labels of their own, such as sections or widths, are each a table."""
    labels = {grid.label for grid in grids}
    for label, run in groupby(grids, key=lambda grid: grid.label):
        own = list(run)
        doubts = list({grid.doubt: None for grid in own if grid.doubt})
        if len(labels) == 1:
            own[0].label = ""
            words = replace(words, title=(*words.title, *filter(None, {label} - {*words.headings})))
            yield Identified(table, words, "ratings", grids=own, doubts=doubts)
        else:
            shared = [text for text in words.headings if text not in labels]
            labelled = replace(words, headings=(*filter(None, [label]), *shared))
            yield Identified(replace(table), labelled, "ratings", grids=own, doubts=doubts)


def _is_rating(grid: RatingGrid, words: Words) -> bool:
    if says(WORDS["price"], words.near) or says(
        SUBJECTS[DRIVE_SELECTION], (*words.headings, *words.title[:2])
    ):
        return False
    names_its_axes = says(WORDS["speed"], words.headings) or says(WORDS["teeth"], words.headings)
    is_named = says(
        WORDS["rating"], (*words.near, *words.title[:30], *(words.page if names_its_axes else ()))
    )
    if not grid.sizes:
        return is_smooth(grid) and (is_named or says(WORDS["addon"], words.near))
    if not is_smooth(grid):
        return False
    if is_named and not any(says(subject, words.near) for subject in SUBJECTS.values()):
        return True
    speeds = [read_rpm(row[0].text) or 0 for row in grid.rows]
    return len(speeds) > 3 and max(speeds) >= _SLOWEST_TOP_RPM and law_share(grid) > _FITTING_SHARE
