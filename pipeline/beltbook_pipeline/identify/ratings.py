"""The basis of each rating table: its continuations, section, units and width, or the questions for them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mean

from beltbook.standards.levels import Level, level_warning
from beltbook.standards.signs import SMALLEST_PULLEY_IN
from beltbook_pipeline.identify import rating_grids
from beltbook_pipeline.identify.identity import Basis, Identified, Question, RatingGrid
from beltbook_pipeline.identify.naming import title_of
from beltbook_pipeline.identify.section_choice import (
    choose_section,
    learn_cues,
    likely_size_unit,
    word_evidence,
)
from beltbook_pipeline.identify.sections import Sections, trade_facts
from beltbook_pipeline.identify.statements import apply_defaults, apply_entry, typed
from beltbook_pipeline.identify.surfaces import (
    level_under,
    oddness,
    printed_points,
    printed_sizes,
    shared_ratios,
    step_between,
)
from beltbook_pipeline.identify.vocabulary import WORDS
from beltbook_pipeline.identify.words import POWER_UNITS, folded, lengths_in, says, units_in
from beltbook_pipeline.model.units import converted

# A table's figures run on from another's if they are within this factor of where that one leads.
MOST_STEP = 1.17
_WHOLE_SHARE = 0.8
_MOST_TITLE_LINES = 4
_WIDEST_IN = 14
# No table starts at a pulley outside these multiples of its section's usual first one.
_FIRST_PULLEY_RANGE = (0.25, 10)
_MOST_CHOICES = 4
_WIDTH_IN_NAME = re.compile(r"[0-9]M[A-Z]{0,2}-([1-9][0-9]{0,2})\b")
_USUAL_WIDTHS = ("1in", "10mm", "20mm", "1mm", "6mm", "9mm", "15mm", "25mm", "30mm", "40mm", "50mm")
# The units of ratings, the likeliest first, in a table of inches and in one of millimeters.
_USUAL_UNITS = (("hp", "kW", "W", "lbf·in", "N·m", "ozf·in"), ("kW", "hp", "W", "N·m", "lbf·in", "ozf·in"))
# A unit is no choice if it puts the level this much further from the usual, in logarithms, than the best.
_OTHER_LEVEL = 0.7


def settle_ratings(ratings: Sequence[Identified], defaults: Basis, sections: Sections) -> None:
    """Give each rating table its lead or its own basis. `defaults` hold for those that do not say."""
    cues = learn_cues(ratings, sections)
    before: Identified | None = None
    for one in ratings:
        if before and not _is_next(before, one):
            before = None
        named = word_evidence(one, sections, cues)
        if before and _continues(before, one, {name for names in named for name in names}):
            one.lead = before.lead or before
        else:
            question = choose_section(one, before and (before.lead or before), sections, cues)
            apply_entry(one)
            apply_defaults(one, defaults)
            if question and not one.basis.sections:
                one.questions.append(question)
        before = one
    leads = [one for one in ratings if not one.lead]
    for one in leads:
        _join_addons(one, leads)
    for one in (one for one in leads if not one.lead):
        _share_unit(one, leads)
        read_columns(one, sections)
        _read_by_section(one, sections)


def _is_next(before: Identified, one: Identified) -> bool:
    last, place = before.table.lines[-1], one.table.place
    return last.source_file == place.source_file and place.page <= last.page + 1


def _continues(before: Identified, one: Identified, named: set[str]) -> bool:
    """Is this the add-ons of the table before it, or more of its ratings under no name of their own?"""
    lead = before.lead or before
    own, known = one.basis, lead.basis
    is_alike = all(a in (None, b) for a, b in ((own.unit, known.unit), (own.width_in, known.width_in)))
    if one.spec not in (None, lead.spec) or not is_alike or (named and named.isdisjoint(known.sections)):
        return False
    if not one.grids[0].sizes:
        return True
    first, second = printed_points(before if before.grids[0].sizes else lead), printed_points(one)
    if shared_ratios(first, second) or one.part:
        return False
    if step := step_between(first, second):
        return 1 / MOST_STEP < step < MOST_STEP
    # The figures cannot tell, so it must have no title of its own, or the same one.
    return one.spec is not None or not one.words.title or title_of(one) == title_of(lead)


def _join_addons(one: Identified, leads: Sequence[Identified]) -> None:
    """Join add-ons that stand apart, as in a file of their own, to the only ratings of their section."""
    if one.grids[0].sizes or one.spec:
        return
    names = set(one.basis.sections) or {
        n for q in one.questions if q.field == "section" for n in q.choices[:1]
    }
    rated = [other for other in leads if other.grids[0].sizes and names & set(other.basis.sections)]
    if len(rated) == 1 and one.basis.unit in (None, rated[0].basis.unit):
        one.lead, one.questions = rated[0], []


def layout_of(one: Identified) -> frozenset[str]:
    """Return what tables that are set alike have in common: the words of their headings."""
    return frozenset(
        word for text in one.words.headings if len(word := re.sub(r"[\W\d]", "", folded(text))) > 2
    )


def _share_unit(one: Identified, leads: Sequence[Identified]) -> None:
    """Take the unit that is printed by every table of its file that is set like it and has one."""
    if one.basis.unit or any(units_in(text, POWER_UNITS) for text in one.words.own):
        return
    alike = [
        other
        for other in leads
        if other.page[0] == one.page[0]
        and layout_of(other) == layout_of(one)
        and (layout_of(one) or other.page == one.page)
        and not (other.spec and other.spec.unit)
    ]
    if len(units := {other.basis.unit for other in alike} - {None}) == 1:
        one.learn("the tables that are set like it are all in one unit", unit=units.pop())


def read_columns(one: Identified, sections: Sections) -> None:
    """Read what only the sections can say of a grid: whether its sizes are teeth, and how many share each."""
    names = one.basis.sections
    is_timing = any(map(sections.is_timing, names))
    for grid in one.grids:
        if is_timing and _are_teeth(grid, one):
            grid.teeth, grid.diameters = grid.diameters, []
        count = rating_grids.side_by_side_count(grid)
        if count > 1 and len(names) == count:
            grid.side_by_side = names
        elif count > 1 and names and not (one.doubts or one.asks("section")):
            text = f"It has {count} columns under each size. Which {count} sections are they for, in order?"
            one.questions.append(Question("section", text))


def _are_teeth(grid: RatingGrid, one: Identified) -> bool:
    near = one.words.near
    is_diameter = says(WORDS["diameter"], near) and not says(WORDS["teeth"], near)
    is_whole = sum(token.text.isdigit() for token in grid.diameters) > _WHOLE_SHARE * len(grid.diameters)
    return not grid.teeth and is_whole and not is_diameter


def _level(one: Identified, sections: Sections, **fields: object) -> Level | None:
    basis = replace(one.basis, **fields)  # type: ignore[arg-type]
    return level_under(printed_points(one), basis, sections, has_teeth=bool(one.grids[0].teeth))


def _lengths_by(one: Identified, sections: Sections) -> list[float]:
    """Return the lengths in a timing table's title that could be a width: all but the tooth pitch."""
    pitch_in = sections[one.basis.sections[0]].tooth_pitch_in or 0
    phrases = (*one.words.title[:_MOST_TITLE_LINES], *one.words.headings)
    lengths = (length_in for text in phrases for length_in in lengths_in(text) if length_in < _WIDEST_IN)
    return list(dict.fromkeys(x for x in lengths if not math.isclose(x, pitch_in, rel_tol=0.02)))


def _width_in_name(one: Identified, sections: Sections) -> float | None:
    """Return the width in a name such as 8M-20, unless the level shows it to be a length, as in 5M-300."""
    named = set(_WIDTH_IN_NAME.findall(" ".join(one.words.title[:_MOST_TITLE_LINES])))
    width_in = converted(float(named.pop()), "mm") if len(named) == 1 else None
    level = _level(one, sections, width_in=width_in) if width_in else None
    return width_in if level and level.is_possible else None


def _read_by_section(one: Identified, sections: Sections) -> None:
    """Settle the unit of the sizes, or a width that stands bare in the title, by what the section allows."""
    names, sizes = one.basis.sections, printed_sizes(one)
    if not (names and sizes):
        return
    pitch_in = sections[names[0]].tooth_pitch_in
    if not pitch_in:
        one.basis = replace(one.basis, width_in=None)
        if not one.basis.size_unit and (unit := likely_size_unit(sizes[0], names[0], sections)):
            one.learn(f"only in {unit} do its pulleys suit {names[0]}", size_unit=unit)
    elif not one.basis.width_in and (width_in := _width_in_name(one, sections)):
        one.learn("the belt's name in its title ends in its width", width_in=width_in)
    elif not one.basis.width_in:
        lengths = _lengths_by(one, sections)
        usual = [x for x in lengths if (level := _level(one, sections, width_in=x)) and level.is_usual]
        if len(usual) == 1:
            one.learn("one length in its title gives its ratings their usual level", width_in=usual[0])


def ask_about_ratings(ratings: Sequence[Identified], sections: Sections) -> None:
    """Ask what is still unknown of each table, and warn of a level that is well above the usual."""
    _ask_for_units(ratings, sections)
    for one in ratings:
        one.questions += _questions(one, sections)
        for name in one.basis.sections[:1]:
            one.warning = level_warning(name, _level(one, sections))
            if not (trade_facts(name) or sections[name].profile or sections.is_timing(name)):
                one.warning = f"{name} is no section that Beltbook knows. Check its spelling."
            one.doubts += _impossible_sizes(one, name, sections)


def _impossible_sizes(one: Identified, name: str, sections: Sections) -> Iterator[str]:
    first_in, unit = SMALLEST_PULLEY_IN.get(sections.profile(name)), one.basis.size_unit
    sizes = printed_sizes(one)
    # The second size is taken, as the first may be misread.
    if first_in and unit and sizes[1:] and not one.grids[0].teeth:
        low, high = _FIRST_PULLEY_RANGE
        if not low < converted(sizes[1], unit) / first_in < high:
            yield f"no {name} belt is rated from pulleys of {sizes[1]:g} {unit}"


def _ask_for_units(ratings: Sequence[Identified], sections: Sections) -> None:
    """Ask one question of all the tables that are set alike. Their level only ranks its choices."""
    alike = defaultdict(list)
    for one in (one for one in ratings if not one.basis.unit):
        alike[layout_of(one), one.basis.size_unit].append(one)
    for (_, size_unit), own in alike.items():
        usual = _USUAL_UNITS[size_unit == "mm"]
        odd = {unit: mean(oddness(_level(one, sections, unit=unit)) for one in own) for unit in usual}
        ranked = sorted(usual, key=lambda unit: round(odd[unit], 1))
        choices = [unit for unit in ranked if odd[unit] - odd[ranked[0]] < _OTHER_LEVEL][:_MOST_CHOICES]
        named = " or ".join(choices[:2])
        text = f"Are these ratings in {named}?" if len(choices) > 1 else "What unit are these ratings in?"
        for one in own:
            one.questions.append(Question("unit", text, tuple(choices)))


def _questions(one: Identified, sections: Sections) -> Iterator[Question]:
    basis, grid = one.basis, one.grids[0]
    if grid.diameters and not grid.teeth and not basis.size_unit and basis.sections:
        yield Question("size_unit", "Are its diameters in inches or mm?", ("mm", "in"))
    if any(map(sections.is_timing, basis.sections)) and not basis.width_in:
        odd = {text: oddness(_level(one, sections, width_in=lengths_in(text)[0])) for text in _USUAL_WIDTHS}
        titled = (typed(width_in) for width_in in _lengths_by(one, sections))
        choices = list(dict.fromkeys([*titled, *sorted(odd, key=odd.__getitem__)]))[:_MOST_CHOICES]
        yield Question("width", "Which belt width does it rate?", tuple(choices))
