"""The tables of entries that name a `title` or `words`, as formats 1 and 2 do, and not one table."""

from collections.abc import Iterable, Sequence

from beltbook_pipeline.identify.identity import SURE_WEIGHT, Identified, Surveyed
from beltbook_pipeline.identify.likeness import sample_of
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.titled import under_title
from beltbook_pipeline.identify.words import Words, folded
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.model.table_spec import TableSpec
from beltbook_pipeline.model.title_pattern import title_pattern


def titled_lines(
    specs: Sequence[TableSpec], files: Iterable[Sequence[Line]], others: Iterable[Line]
) -> list[list[Line]]:
    """Return each entry's lines: from each match of its title to the next title, or to one of the `others`.

    Entries whose titles match one line share what follows it.
    """
    titled: list[list[Line]] = [[] for _ in specs]
    titles = [(title_pattern(spec.title), own) for spec, own in zip(specs, titled, strict=True) if spec.title]
    ends = set(map(id, others))
    for lines in files:
        current: list[list[Line]] = []
        for line in lines:
            if id(line) in ends:
                current = []
            # Most lines have no letters, and so no title.
            elif line.text.islower() or line.text.lower() != line.text or not line.text.isascii():
                current = [own for title, own in titles if title.search(line.text)] or current
            for own in current:
                own.append(line)
    return titled


def titled_tables(
    spec: TableSpec, lines: list[Line], tables: Sequence[Table], catalog: Catalog, sections: Sections
) -> list[Identified]:
    found = under_title(spec, lines, tables, catalog, sections)
    for one in found:
        series = [other for other in found if other.table is one.table]
        one.spec, one.sample = spec, sample_of(one.table)
        one.part = series.index(one) + 1 if len(series) > 1 else None
    return found


def _has_words(words: Sequence[str], phrases: Iterable[str]) -> bool:
    return set(map(folded, phrases)).issuperset(map(folded, words))


def _all_phrases(table: Surveyed) -> list[str]:
    own: list[Words] = [table.words, *(one.words for reading in table.readings for one in reading.series)]
    return [text for words in dict.fromkeys(own) for text in (*words.own, *words.page)]


def _best_kind(table: Surveyed) -> str | None:
    return table.readings[0].kind if table.readings and table.readings[0].weight >= SURE_WEIGHT else None


def tables_with_words(
    specs: Sequence[TableSpec], tables: Sequence[Surveyed]
) -> dict[int, tuple[list[Surveyed], bool]]:
    """Return, by each entry's place, the tables that its words name, and whether others took any of them.

    They are those of its kind that have all its words on their page, or else any whose own words they are.
    """
    worded = [(index, spec) for index, spec in enumerate(specs) if spec.words]
    phrases = {table: _all_phrases(table) for table in tables if worded}
    taken: dict[Surveyed, str] = {}
    found = {}
    # Of two entries that name one table, the one with more words is the more particular.
    for index, spec in sorted(worded, key=lambda pair: (-len(pair[1].words), pair[1].kind == "ignored")):
        having = [table for table in tables if _has_words(spec.words, phrases[table])]
        named = [table for table in having if table not in taken]
        own = [table for table in named if _best_kind(table) == spec.kind]
        own = own or [table for table in named if _has_words(spec.words, table.words.own)]
        own = own or (named if len(named) == 1 else [])
        if spec.kind == "ignored":
            own = [table for table in own if _best_kind(table)] or own
        found[index] = own, any(taken.get(table) == spec.kind for table in having)
        taken |= dict.fromkeys(own, spec.kind)
    return found
