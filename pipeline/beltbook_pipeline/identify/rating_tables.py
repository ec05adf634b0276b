"""Which tables hold ratings: by their shape first, and then by their words or the rating law."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from beltbook_pipeline.identify.identity import Identified, RatingGrid, Record
from beltbook_pipeline.identify.lists import read_list
from beltbook_pipeline.identify.rating_grids.headings import TEETH, first_size
from beltbook_pipeline.identify.rating_grids.loose_ratings import loose_grids
from beltbook_pipeline.identify.rating_grids.reading import pivoted, rating_grids
from beltbook_pipeline.identify.rating_grids.views import _grids, _rises_with_size, heading_count, law_share
from beltbook_pipeline.identify.rating_grids.views import side_by_side_count as side_by_side_count
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.series import by_section
from beltbook_pipeline.identify.vocabulary import DRIVE_SELECTION, KINDS, SUBJECTS, WORDS
from beltbook_pipeline.identify.words import Words, says
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.table import Table, TableCell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.loose_rows import LOOSE
from beltbook_pipeline.recover.tables import cut_out, loose_text
from beltbook_pipeline.repair.tokens import read_rpm

_FEWEST_RATINGS = 8
_SLOWEST_TOP_RPM = 300
_LARGEST_MM = 2000
# The law is only asked whether this is a rating table at all, so its pitch offset is not fitted.
_ROUGH_SHARE = 0.015
_FITTING_SHARE = 0.6


def find_ratings(
    tables: Sequence[Table], sections: Sections, *, is_stated: bool = False, given: Line | None = None
) -> list[Identified]:
    """The rating tables among a file's tables. If catalog.toml `is_stated` them to be, their shape is enough.

    `given` holds headings from catalog.toml, for rows whose own cannot be read.
    """
    found: list[Identified] = []
    shapes: list[tuple[Table, list[RatingGrid]]] = []
    subjects = {table: () if is_stated else _plain_subjects(table) for table in tables}
    for table in tables:
        grids = (
            []
            if given or DRIVE_SELECTION in subjects[table]
            else _grids(table, sections)
            or _listed(table, sections)
            or _running_on(table, shapes[-1:], sections)
        )
        shapes.append((table, grids))
    is_timing = is_stated and bool(sections.own) and all(map(sections.is_timing, sections.own))
    for has_grids, run in groupby(shapes, key=lambda shape: bool(shape[1])):
        own = list(run)
        loose = [table for table, _ in own if not subjects[table]]
        shaped = own if has_grids else _loose(loose, is_timing, given)
        for table, grids in shaped:
            words = Words.of(table, heading_count(table, grids[0]))
            if is_stated or _is_rating(grids, words):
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


def _plain_subjects(table: Table) -> list[str]:
    """What else a table that kept its columns says that it is. It need not be searched line by line."""
    if table.reader == LOOSE or not table.heading_rows or not table.is_placed:
        return []
    words = Words.of(table, table.heading_rows)
    phrases = (*words.headings, *words.title[:2])
    is_rated = says(WORDS["rating"], words.title[:2]) and not says(SUBJECTS[DRIVE_SELECTION], words.title[:2])
    return [name for name, pattern in SUBJECTS.items() if says(pattern, phrases) and not is_rated]


def _running_on(
    table: Table, before: Sequence[tuple[Table, list[RatingGrid]]], sections: Sections
) -> list[RatingGrid]:
    """Rows that go on from the last page's, at other speeds and under no headings of their own."""
    for last, grids in before:
        is_alike = grids and grids[-1].placed and last.width == table.width and len(table.title) < 4
        if is_alike and table.is_placed:
            headings = last.spread()[: heading_count(last, grids[0])]
            speeds = {row[0].text for row in grids[-1].rows}
            own = rating_grids(table, [*headings, *table.spread()], sections)
            return [grid for grid in own if speeds.isdisjoint(row[0].text for row in grid.rows)]
    return []


def _loose(
    tables: Sequence[Table], is_timing: bool, given: Line | None
) -> Iterator[tuple[Table, list[RatingGrid]]]:
    lines = loose_text(tables)
    timing = [grid for grid in loose_grids(lines, True, given) if is_timing or _names_teeth(grid)]
    taken = {id(grid.rows[0][0].line) for grid in timing}
    others = [] if is_timing else loose_grids(lines, False, given)
    grids = timing + [grid for grid in others if id(grid.rows[0][0].line) not in taken]
    index_of = {id(line): index for index, line in enumerate(lines)}
    end = 0
    for grid in sorted(grids, key=lambda grid: index_of[id(grid.rows[0][0].line)]):
        start = index_of.get(id(grid.headings[0]), 0) if grid.headings else index_of[id(grid.rows[0][0].line)]
        last = index_of[id(grid.rows[-1][0].line)] + 1
        yield cut_out(lines[min(end, start) : start], lines[start:last], tables), [grid]
        end = last


def _names_teeth(grid: RatingGrid) -> bool:
    """Bare whole numbers may be millimeters. The section will say."""
    return any(TEETH.match(token.line.text, token.start) for token in grid.teeth)


def _is_rating(grids: Sequence[RatingGrid], words: Words) -> bool:
    if not _has_the_shape(grids[0]) or says(WORDS["price"], words.near):
        return False
    grid = grids[0]
    names_its_axes = says(WORDS["speed"], words.headings) or says(WORDS["teeth"], words.headings)
    is_named = says(
        WORDS["rating"], (*words.near, *words.title[:30], *(words.page if names_its_axes else ()))
    )
    if not grid.sizes:
        return len(grid.bands) > 1 and (is_named or says(WORDS["addon"], words.near))
    if not _rises_with_size(grid):
        return False
    if is_named and not any(says(subject, words.near) for subject in SUBJECTS.values()):
        return True
    speeds = [read_rpm(row[0].text) or 0 for row in grid.rows]
    return len(speeds) > 3 and max(speeds) >= _SLOWEST_TOP_RPM and law_share(grid) > _FITTING_SHARE


def _has_the_shape(grid: RatingGrid) -> bool:
    labels = [row[0].text.removesuffix(".0") for row in grid.rows]
    figures = [token.text for row in grid.rows for token in row[1:]]
    # 1.400 is a speed only where commas are the decimal mark.
    is_decimal = all(sum("." in text for text in texts) * 2 > len(texts) for texts in (labels, figures))
    is_filled = max(map(len, grid.rows)) > 0.8 * (len(grid.sizes) + len(grid.bands))
    has_speeds = len(set(filter(None, map(read_rpm, labels)))) >= max(0.6 * len(labels), 3)
    return has_speeds and is_filled and not is_decimal and len(figures) >= _FEWEST_RATINGS


def _listed(table: Table, sections: Sections) -> list[RatingGrid]:
    if table.width > 8 or len(table.rows) < 12:
        return []
    if records := read_list(table, KINDS["ratings"], sections):
        return [
            replace(grid, label=f"Section {', '.join(names)}" if names else "")
            for names, own in by_section(records, sections)
            for grid in pivoted([(r.cells["speed"], _size_of(r), r.cells["rating"]) for r in own])
        ]
    return []


def _size_of(record: Record) -> Token:
    return first_size(TableCell(record.cells["size"])) or record.cells["size"]
