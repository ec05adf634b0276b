"""How an entry of catalog.toml finds its table again: by its caption, and by a sample of its figures."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from rapidfuzz import fuzz

from beltbook_pipeline.identify.identity import Surveyed
from beltbook_pipeline.identify.words import Words, folded
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.model.table_spec import TableSpec

_FIGURE = re.compile(r"[0-9]*[.,]?[0-9]+")
_SAMPLE_PAIRS = 8
# The first pairs of a table are mostly its headings, which a new edition keeps when it changes the figures.
_HEADING_PAIRS = 2
_FIGURES_WEIGHT = 2.0
_SAME_CAPTION, _SAME_KIND = 0.25, 0.5
# Where a table was last seen only settles a tie.
_SAME_FILE, _SAME_PAGE, _SAME_LINE = 0.15, 0.004, 0.002
# A line of the page may be another table's caption.
_PAGE_SHARE = 0.95
# A title may lose or gain a banner beside it. What is left must have this many letters.
_SHORTEST_PART, _PART_LIKENESS = 18, 0.9
# An entry can be for a table that has this share of its sample, or this likeness of caption and its kind.
_ENOUGH_FIGURES, _ENOUGH_CAPTION = 0.5, 0.85
_UNCHANGED_FIGURES = 0.75


def _pairs(table: Table) -> list[str]:
    """Return each figure with the next, written alike whatever the decimal mark and the trailing zeros."""
    figures = (found for cell in table.cells() for found in _FIGURE.findall(cell.text))
    return [f"{a} {b}" for a, b in pairwise(f"{float(text.replace(',', '.')):g}" for text in figures)]


def sample_of(table: Table) -> tuple[str, ...]:
    """Return a few pairs of neighboring figures: the first, and others from all through the table."""
    pairs = list(dict.fromkeys(_pairs(table)))
    first, rest = pairs[: 2 * _HEADING_PAIRS : 2], pairs[2 * _HEADING_PAIRS :]
    count = min(_SAMPLE_PAIRS - len(first), len(rest))
    return (*first, *(rest[(2 * index + 1) * len(rest) // (2 * count)] for index in range(count)))


def _figure_share(spec: TableSpec, pairs: set[str]) -> float:
    return sum(pair in pairs for pair in spec.sample) / max(len(spec.sample), 1)


def _caption_likeness(spec: TableSpec, words: Words) -> float:
    """Return how like the caption the likest phrase by a table is, from 0 to 1."""
    caption = folded(spec.caption)

    def likeness(text: str) -> float:
        is_part = min(len(text), len(caption)) >= _SHORTEST_PART and (text in caption or caption in text)
        return max(fuzz.ratio(caption, text) / 100, _PART_LIKENESS * is_part)

    own, page = (max(map(likeness, map(folded, texts)), default=0) for texts in (words.own, words.page))
    return max(own, _PAGE_SHARE * page) if caption else float(not words.own)


def likenesses(table: Surveyed, specs: Sequence[TableSpec]) -> dict[int, float]:
    """Return how like the table each entry is, by the entry's place, for those that could be for it."""
    pairs, place = set(_pairs(table.table)), table.table.place
    titles = set(map(folded, table.words.title[:2]))
    scores = {}
    for index, spec in enumerate(specs):
        figures = _figure_share(spec, pairs)
        is_its_kind = any(reading.kind == spec.kind for reading in table.readings)
        is_titled = folded(spec.caption) in titles
        if not spec.file or not (figures or is_its_kind or is_titled or not spec.sample):
            continue
        caption = _caption_likeness(spec, table.words)
        is_named = caption >= _ENOUGH_CAPTION
        if figures >= _ENOUGH_FIGURES or is_named:
            where = _SAME_FILE + (place.page == spec.page) * (
                _SAME_PAGE + _SAME_LINE * (place.line == spec.line)
            )
            scores[index] = (
                _FIGURES_WEIGHT * figures
                + caption
                + _SAME_CAPTION * (caption == 1)
                + _SAME_KIND * is_its_kind
                + where * (place.source_file == spec.file)
            )
    return scores


def match_tables(tables: Sequence[Surveyed], specs: Sequence[TableSpec]) -> dict[int, Surveyed]:
    """Return each entry's table, by the entry's place. Entries of one kind take one table each."""
    pairs = [(-score, index, order) for order, t in enumerate(tables) for index, score in t.likeness.items()]
    by_pointer: dict[object, Surveyed] = {}
    kinds: dict[Surveyed, set[str]] = defaultdict(set)
    # A reader may join two tables into one, which then serves the entry that is left over too.
    for may_share in (False, True):
        for _, index, order in sorted(pairs):
            spec, table = specs[index], tables[order]
            is_free = spec.kind not in kinds[table] if may_share else not kinds[table]
            if spec.pointer in by_pointer or not is_free:
                continue
            if not may_share or _figure_share(spec, set(_pairs(table.table))) >= _ENOUGH_FIGURES:
                by_pointer[spec.pointer] = table
                kinds[table].add(spec.kind)
    return {n: by_pointer[s.pointer] for n, s in enumerate(specs) if s.file and s.pointer in by_pointer}


def is_unchanged(spec: TableSpec, table: Table, words: Words) -> bool:
    """Is this the very table that the entry was written for, with its caption and most of its figures?"""
    has_figures = not spec.sample or _figure_share(spec, set(_pairs(table))) >= _UNCHANGED_FIGURES
    return has_figures and _caption_likeness(spec, words) >= _PAGE_SHARE
