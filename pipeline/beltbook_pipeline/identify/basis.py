"""What a table's figures are for, from its own words: sections, units and width."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from statistics import median
from typing import TypeVar

from beltbook_pipeline.identify.identity import Identified
from beltbook_pipeline.identify.rating_grids import TEETH
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.series import length_of
from beltbook_pipeline.identify.vocabulary import ROLES, WORDS
from beltbook_pipeline.identify.words import (
    LENGTH_UNITS,
    POWER_UNITS,
    first,
    is_prose,
    reference_length_in,
    says,
    unit_in,
    units_in,
    width_in,
)
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import STREAM
from beltbook_pipeline.repair.tokens import read_number, read_rpm

T = TypeVar("T")

SECTION_KINDS = (
    "ratings",
    "length_factors",
    "belt_widths",
    "belts",
    "sheaves",
    "sprockets",
    "standard_diameters",
)
_FASTEST_BELT_M_S = 60
# By kind: the role of its main length, the size above which that can only be mm,
# and the size below which it can only be inches.
_SIZES = {
    "ratings": ("", 45, 15),
    "length_factors": ("length", 500, 150),
    "belt_widths": ("width", 8, 3.5),
    "sheaves": ("datum", 70, 30),
    "sprockets": ("pitch", 60, 8),
    "min_sheaves": ("diameter", 40, 20),
    "standard_diameters": ("datum", 70, 30),
}


def read_bases(found: Sequence[Identified], sections: Sections) -> None:
    """Give each table of one file what its words say."""
    before = None
    _take_captions_below([one for one in found if one.kind == "ratings"])
    by_page = defaultdict(list)
    for one in found:
        by_page[one.page].append(one)
    for one in found:
        # The title of another table of its kind says nothing of this one.
        others = (o for o in by_page[one.page] if o.kind == one.kind and o.table is not one.table)
        rivals = {text for other in others for text in other.words.title}
        one.words = replace(one.words, page=tuple(t for t in one.words.page if t not in rivals))
        if one.kind == "ratings":
            _read_rating(one, before, sections)
            before = one
        elif one.kind:
            _read_other(one, sections, [other for other in by_page[one.page] if other.table is one.table])


def _take_captions_below(ratings: Sequence[Identified]) -> None:
    """Where a page's first table has no title and each has one below it, those below are their own."""
    for _, run in groupby(ratings, key=lambda one: one.page):
        own = list(run)
        captions = [[text for text in one.words.notes[:2] if not is_prose(text)] for one in own]
        if not says(WORDS["rating"], own[0].words.title) and all(says(WORDS["rating"], c) for c in captions):
            for one, caption in zip(own, captions, strict=True):
                one.words = replace(one.words, title=tuple(caption))


def _sole(read: Callable[[str], T | None], phrases: Sequence[str]) -> T | None:
    values = {value for text in phrases if (value := read(text))}
    return values.pop() if len(values) == 1 else None


def _read_rating(one: Identified, before: Identified | None, sections: Sections) -> None:
    words, grid = one.words, one.grids[0]
    suffixes = {found[2].upper() for t in grid.teeth if (found := TEETH.match(t.line.text, t.start))} - {"T"}
    names = (
        grid.side_by_side
        or first(sections.named_in, (*words.headings, *words.title))
        or (tuple(suffixes) if len(suffixes) == 1 else ())
        or _sole(sections.named_in, words.page)
        or first(sections.named_in, words.prose[:3])
        or ()
    )
    about_power = [text for text in (*words.prose, *words.page) if WORDS["rating"].search(text)]
    stated = (*words.headings, *words.title)
    has_unit = first(lambda text: units_in(text, POWER_UNITS), stated)
    unit = (
        unit_in(stated, POWER_UNITS) if has_unit else _sole(lambda t: unit_in([t], POWER_UNITS), about_power)
    )
    one.basis = replace(
        one.basis,
        sections=names,
        unit=unit,
        width_in=first(width_in, words.own) or _sole(width_in, words.page),
        reference_length_in=first(reference_length_in, words.own),
    )
    about_size = [text for text in (*words.own, *words.page) if WORDS["size"].search(text)]
    _read_size_unit(one, grid.size_unit or unit_in(about_size, LENGTH_UNITS), grid.diameters)
    # Add-ons, and a table that goes on, may follow their ratings with no title of their own.
    above = (*words.title, *(words.page if before and before.page != one.page and names else ()))
    is_untitled = not first(sections.named_in, words.title) and not says(WORDS["rating"], above)
    follows = before and one.table.place.page <= before.table.place.page + 1
    if before and follows and (is_untitled or not grid.sizes) and set(names) <= set(before.basis.sections):
        one.basis = replace(before.basis, **{name: value for name, value in vars(one.basis).items() if value})
        one.words = replace(words, page=(*before.words.title, *before.words.page))
        if one.basis.size_unit == before.basis.size_unit:
            one.guesses = dict(before.guesses)
    elif before and before.page == one.page and not unit and not says(WORDS["rating"], words.title):
        one.basis = replace(one.basis, unit=before.basis.unit)
        if one.basis.unit:
            one.guesses["unit"] = "it has no title but its section, and the table above it is in this unit"
    one.doubts += _other_meanings(one)


def _other_meanings(one: Identified) -> Iterator[str]:
    """Why its figures may not be what a belt carries at so many rpm. The law would fit them even so."""
    words = one.words
    if says(WORDS["specific_rating"], words.near):
        yield "its figures are scaled, or are for each tooth in mesh, which Beltbook does not model"
    fastest = max(read_rpm(row[0].text) or 0 for grid in one.grids for row in grid.rows)
    names_rpm = says(WORDS["rpm"], (*words.own, *words.page))
    if says(WORDS["belt_speed"], words.own) and (not names_rpm or fastest <= _FASTEST_BELT_M_S):
        yield "its speeds are the belt's and not the shaft's, which Beltbook does not model"
    elif says(WORDS["scaled_speed"], words.near) or fastest <= _FASTEST_BELT_M_S:
        yield "its speeds do not seem to be in rpm"
    about_power = [text for text in words.near if WORDS["rating"].search(text)]
    is_extra = all(WORDS["addon"].search(t) and not WORDS["base_rating"].search(t) for t in about_power)
    is_filled = all(len(row) <= 1 + len(grid.sizes) for grid in one.grids for row in grid.rows)
    if about_power and is_extra and is_filled and not any(grid.bands for grid in one.grids):
        yield "its words speak only of power to be added, and no speed ratios head its columns"


def _read_other(one: Identified, sections: Sections, series: Sequence[Identified]) -> None:
    """`series` are all those of its table, itself included."""
    words = one.words
    named = first(sections.named_in, words.title[: 40 if one.table.reader == STREAM else 4]) or ()
    if one.table.reader == STREAM and len({sections.named_in(text) for text in words.title} - {()}) > 1:
        named = ()  # Headings that lost their columns name several, and do not say which is this one's.
    if one.kind in SECTION_KINDS and len(series) == 1 and not one.basis.sections:
        one.basis = replace(one.basis, sections=named)
    if one.kind in ("sprockets", "sheaves") and not one.basis.sections:
        parts = {
            sections.named_in(re.sub(r"(?<=[0-9])(?=[A-Z]{2})|[-_]", " ", r.cells["part_number"].text))
            for r in one.records
            if "part_number" in r.cells
        }
        one.basis = replace(one.basis, sections=parts.pop() if len(parts) == 1 else ())
    if one.kind == "min_sheaves":
        one.basis = replace(one.basis, unit=unit_in(words.near, ("hp", "kW")))
    if one.kind in _SIZES and one.records:
        role = _SIZES[one.kind][0]
        units = [
            unit
            for own, unit in one.records[0].units.items()
            if own.startswith(role) and unit in LENGTH_UNITS
        ]
        cue = WORDS["size"] if role == "diameter" else ROLES[role].words
        about = [text for text in words.own if cue.search(text) or len(text) < 9]
        records = (record for other in series for record in other.records)
        tokens = [t for record in records for own, t in record.cells.items() if own.startswith(role)]
        _read_size_unit(one, next(iter(units), None) or unit_in(about, LENGTH_UNITS), tokens)


def _read_size_unit(one: Identified, read: str | None, sizes: Sequence[Token]) -> None:
    """Sizes that only one unit can explain give a guess, and overrule a stray word."""
    _, least_mm, most_in = _SIZES[one.kind or ""]
    usual = median([read_number(token.text).value or 0 for token in sizes] or [0])
    if read and not (read == "in" and usual > 2 * least_mm):
        one.basis = replace(one.basis, size_unit=read)
    elif usual > least_mm or 0 < usual < most_in:
        one.basis = replace(one.basis, size_unit="mm" if usual > least_mm else "in")
        one.guesses["size_unit"] = f"no heading names the unit, but sizes of about {usual:g} suggest it"


def unit_lengths(one: Identified) -> list[float]:
    """The lengths, as printed, at which a length factor is 1."""
    return [length_of(r) for r in one.records if read_number(r.cells["factor"].text).value == 1]
