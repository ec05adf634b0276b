"""The tables that each `[[tables]]` entry of catalog.toml names, with what the entry states of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from beltbook_pipeline.identify.basis import SECTION_KINDS, read_bases
from beltbook_pipeline.identify.identity import Identified
from beltbook_pipeline.identify.kinds import identify_kinds
from beltbook_pipeline.identify.links import link_sections, link_widths
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.settle import settle
from beltbook_pipeline.identify.shapes import read_stated
from beltbook_pipeline.identify.titled import under_title
from beltbook_pipeline.identify.words import folded
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.model.table_spec import TableSpec
from beltbook_pipeline.model.title_pattern import title_pattern
from beltbook_pipeline.recover.tables import find_tables

Source = Sequence[Page]


@dataclass
class Entry:
    """`lines` run from each match of an entry's `title` to the next title. An entry of `words` has none.

    It `is_covered` if other entries have taken the tables that it names.
    """

    spec: TableSpec
    found: list[Identified] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    is_covered: bool = False


def identify(tables: Sequence[Table], sections: Sections) -> list[Identified]:
    """What each table of one file says it is."""
    found = identify_kinds(tables, sections)
    read_bases(found, sections)
    return found


def has_words(one: Identified, words: Iterable[str]) -> bool:
    """Is each of `words` a whole line or heading of this table or of its page?"""
    return one.words.all_folded.issuperset(map(folded, words))


def match_entries(catalog: Catalog, sources: Sequence[Source]) -> tuple[list[Entry], list[Identified]]:
    """An Entry for each of the catalog's, and the tables that are in none."""
    sections = Sections(catalog.sections)
    entries = [Entry(spec) for spec in catalog.tables]
    unlisted: list[Identified] = []
    for pages in sources:
        tables = find_tables(pages)
        titled = _titled_lines(entries, pages)
        for entry, lines in zip(entries, titled, strict=True):
            entry.lines += lines
            own = under_title(entry.spec, lines, tables, catalog, sections) if lines else []
            read_bases(own, sections)
            entry.found += own
        taken = {id(line) for lines in titled for line in lines}
        rest = identify([table for table in tables if id(table.lines[0]) not in taken], sections)
        # Of two entries that name one table, the one with more words is the more particular.
        for entry in sorted(
            (e for e in entries if e.spec.words), key=lambda e: (-len(e.spec.words), e.spec.kind == "ignored")
        ):
            alike = (one for other in entries if other.spec.kind == entry.spec.kind for one in other.found)
            entry.is_covered |= any(has_words(one, entry.spec.words) for one in alike)
            own = _with_words(entry.spec, rest, sections)
            rest = [one for one in rest if not any(one.table is other.table for other in own)]
            entry.found += own
        unlisted += rest
    _state(entries, sections)
    for entry in entries:
        for one in entry.found:
            settle(one, entry.spec, catalog, sections)
    return entries, unlisted


def _titled_lines(entries: Sequence[Entry], pages: Source) -> list[list[Line]]:
    """Tables whose titles share a line share what follows it."""
    titled: list[list[Line]] = [[] for _ in entries]
    titles = [
        (title_pattern(e.spec.title), own) for e, own in zip(entries, titled, strict=True) if e.spec.title
    ]
    current: list[list[Line]] = []
    for line in (line for page in pages for line in page.lines if titles and line.text.strip()):
        # Most lines have no letters, and so no title.
        if line.text.islower() or line.text.lower() != line.text or not line.text.isascii():
            current = [own for title, own in titles if title.search(line.text)] or current
        for own in current:
            own.append(line)
    return titled


def _with_words(spec: TableSpec, found: Sequence[Identified], sections: Sections) -> list[Identified]:
    """Those of its kind that have its words; or else any whose own words they are, read as that kind."""
    named = [one for one in found if has_words(one, spec.words)]
    alike = [one for one in named if one.kind == spec.kind]
    if alike and not (spec.columns or spec.machines):
        return alike
    own = alike or [
        one for one in named if has_words(replace(one, words=replace(one.words, page=())), spec.words)
    ]
    own = own or named[: len(named) == 1]
    if spec.kind == "ignored":
        return [one for one in own if one.kind] or own
    again = read_stated(spec, list(dict.fromkeys(one.table for one in own)), sections)
    read_bases(again, sections)
    doubt = f"it does not have the shape of a table of {spec.kind}"
    return again or [Identified(one.table, one.words, spec.kind, doubts=[doubt]) for one in own]


def _state(entries: Sequence[Entry], sections: Sections) -> None:
    """What catalog.toml states overrides what was read, and other tables may then lean on it."""
    used = [entry for entry in entries if entry.spec.kind != "ignored"]
    for entry in used:
        stated = entry.spec.model_dump(
            include={"product", "unit", "size_unit", "width_in"}, exclude_none=True
        )
        if entry.spec.kind == "ratings" and entry.spec.sections:
            stated["sections"] = entry.spec.sections
        for one in entry.found:
            read = one.basis.sections
            one.basis = replace(one.basis, **stated)
            if one.grids and one.grids[0].label and read and len(entry.found) > 1:
                one.basis = replace(one.basis, sections=read)  # Each part of its table names its own.
    found = [one for entry in used for one in entry.found]
    link_sections(found, sections)
    for entry in used:
        if entry.spec.kind in SECTION_KINDS and entry.spec.sections:
            _state_sections(entry)
    link_widths(found, sections)


def _state_sections(entry: Entry) -> None:
    """Where a table has a series for each section, the entry's sections choose among them."""
    stated = entry.spec.sections
    named = [one for one in entry.found if one.basis.sections and one.kind != "ratings"]
    for one in entry.found:
        common = tuple(name for name in one.basis.sections if name in stated)
        has_rivals = sum(other.table is one.table for other in entry.found) > 1
        if common and (len(entry.found) > 1 or one.kind == "belts"):
            one.basis = replace(one.basis, sections=common)
        elif not has_rivals and (len(stated) == 1 or all(other is one for other in named)):
            one.basis = replace(one.basis, sections=stated)
        else:
            one.kind, one.subject = None, "a series for sections that its entry does not list"
