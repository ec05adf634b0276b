"""The axes of a rating table whose cells are known: speeds down or across, or a row for each rating."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from beltbook_pipeline.identify.headings import Rows, turned
from beltbook_pipeline.identify.rating_grids.cautions import Cautions
from beltbook_pipeline.identify.rating_grids.grid import RatingGrid
from beltbook_pipeline.identify.rating_grids.headings import (
    FEWEST_SIZES,
    TEETH,
    Layer,
    bare_teeth,
    columns_by_section,
    first_size,
    is_series,
    over_their_ratios,
    ratio_bands,
    ratios_under_sizes,
    sections_in_turn,
    size_layers,
    value_of,
)
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.vocabulary import WORDS
from beltbook_pipeline.identify.words import LENGTH_UNITS, POWER_UNITS, plain, unit_in, units_in
from beltbook_pipeline.model.table import Table, TableCell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import is_blank, is_figure, is_word
from beltbook_pipeline.repair.tokens import read_number, read_rpm

_FEWEST_SPEEDS = 3
_MOST_LABEL_COLUMNS = 4
_MIXED_SIZES = "its sizes start again part of the way along, and nothing says which belts each run is for"


def rating_grids(table: Table, rows: Rows, sections: Sections) -> list[RatingGrid]:
    """The grids in `rows` of the table, if speeds label those rows and sizes or ratios head the columns."""
    label = _speed_column(rows)
    if label is None:
        return []
    cautions = Cautions(table)
    return [
        replace(grid, label=grid.label or band)
        for band, headings, body in _blocks(rows, label)
        for grid in _grids(headings, body, label, sections, cautions)
    ]


def speeds_across(table: Table, rows: Rows, sections: Sections) -> list[RatingGrid]:
    """As `rating_grids`, for a table whose speeds head its columns."""
    top = next(
        (index for index, row in enumerate(rows) if sum(map(_is_speed, row)) >= max(len(row) / 2, 3)), None
    )
    if top is None:
        return []
    words = [row for row in rows[:top] if row[0].text and len(row[0].text) < 40][-1:]
    corner = [cell if cell.text or not words else words[0][index] for index, cell in enumerate(rows[top])]
    return rating_grids(table, turned([corner, *rows[top + 1 :]]), sections)


def _is_speed(cell: TableCell) -> bool:
    return read_rpm(cell.unmarked.text) is not None


def _speed_column(rows: Rows) -> int | None:
    """The first column that is full of whole numbers, unless they only count the rows."""
    counts = []
    for column in turned(rows)[:_MOST_LABEL_COLUMNS]:
        speeds = list(dict.fromkeys(read_rpm(cell.unmarked.text) or 0 for cell in column if _is_speed(cell)))
        is_count = sum(b - a == 1 for a, b in pairwise(speeds)) * 2 > len(speeds)
        counts.append(0 if is_count else len(speeds))
    most = max(counts, default=0)
    return (
        next(i for i, count in enumerate(counts) if count >= 0.8 * most) if most >= _FEWEST_SPEEDS else None
    )


def _blocks(rows: Rows, label: int) -> Iterator[tuple[str, Rows, Rows]]:
    """The words of a band across the table, headings, and the rows under them. Each may change on the way."""
    band, is_after_band = "", False
    headings: Rows = []
    body: Rows = []
    for number, row in enumerate(rows):
        figures = sum(is_figure(cell.text) for cell in row[label + 1 :])
        texts = {plain(cell.text) for cell in row if cell.text}
        own = [] if body else list({id(cell.token): cell for cell in row[label:] if cell.text}.values())
        is_shifted = (
            len(own) == len(row) - label - 1 and row[label].text and is_series([*map(first_size, own)])
        )
        if is_shifted and number + 1 < len(rows) and rows[number + 1][-1].text:
            # It has no corner cell.
            headings.append([*row[:label], TableCell.at(row[label].token.line, 0, 0), *own])
        elif figures and (
            _is_speed(row[label]) or (body and re.fullmatch(r"\S*[0-9]\S*[0-9]\S*", row[label].text))
        ):
            body.append(row)
        elif figures >= FEWEST_SIZES and size_layers([row], label) and (body or is_after_band):
            yield band, headings, body
            headings, body, is_after_band = [row], [], False
        elif len(texts) == 1 and _is_band(min(texts)):
            if body:
                yield band, headings, body
            is_after_band = bool(body)
            band, headings, body = min(texts), [*headings, *[row] * (not body)], []
        elif not body:
            headings.append(row)
    yield band, headings, body


def _is_band(text: str) -> bool:
    """Does this lone cell say what the rows under it are for?"""
    cues = (WORDS[name] for name in ("section_before", "section_after", "width", "rating"))
    return len(text.split()) < 12 and (any(cue.search(text) for cue in cues) or not is_word(text))


def _grids(
    headings: Rows, body: Rows, label: int, sections: Sections, cautions: Cautions
) -> Iterator[RatingGrid]:
    """One grid, or one for each section that has sizes of its own."""
    if not (headings and body):
        return
    ratios = ratios_under_sizes(headings, label)
    bands = {} if ratios else ratio_bands(headings, label)
    layers = size_layers(headings, label, list(bands))
    names = sections_in_turn(headings, label, sections)
    filled = [
        i for i, column in enumerate(turned(body)) if i > label and any(is_figure(c.text) for c in column)
    ]
    if ratios:
        layers = [(own, words) for layer, words in layers if (own := over_their_ratios(layer, ratios))]
        layers = [(layer, words) for layer, words in layers if is_series(list(layer.values()))]
    for layer, _ in layers if names else ():
        for index in filled:
            if index not in layer and index - 1 in layer and index not in bands:
                layer[index] = layer[index - 1]
    headed = {*bands, *(index for layer, _ in layers for index in layer)}
    others = [index for index in filled if index not in headed]
    # Headings that the reader left in the title, or set a column aside, are better read as lines.
    is_askew = (others and not headed <= {*filled}) or (not layers and len(others) >= FEWEST_SIZES)
    if is_askew or any(not any(row[index].text for row in headings) for index in others):
        return
    lines = list({id(c.token.line): c.token.line for row in headings for c in row}.values())
    parts = columns_by_section(headings, layers[0][0], sections) if layers and not names else [("", [])]
    for phrase, part in parts or [("", [])]:
        grid = RatingGrid(lines, label=phrase, doubt=None if parts else _MIXED_SIZES)
        kept = [
            ({i: t for i, t in layer.items() if i in part or not phrase}, words) for layer, words in layers
        ]
        columns = _read_sizes(grid, [(layer, words) for layer, words in kept if layer], len(names) or 1)
        served = {} if phrase else bands
        grid.bands, grid.side_by_side = list(served.values()), names
        grid.ratios = [ratios[index] for index in columns] if ratios else []
        for row in body:
            cells = [row[index] for index in (*columns, *served)]
            placed = [None if is_blank(cell.text) else cell.token for cell in cells]
            if any(placed):
                grid.cautions |= {(len(grid.rows), i): text for i, text in cautions.of_row(row[label], cells)}
                grid.placed[len(grid.rows)] = placed
                grid.rows.append([row[label].unmarked, *filter(None, placed)])
        grid.unheaded = [
            cell.token
            for index, cell in enumerate(body[0])
            if index in filled and index not in headed and _goes_on(body[0], index, columns)
            if not any(units_in(plain(row[index].text), POWER_UNITS) for row in headings[-1:])
        ]
        if grid.rows and (columns or len(bands) > 1):
            yield grid


def _goes_on(row: Sequence[TableCell], index: int, columns: Sequence[int]) -> bool:
    """Is this figure much like a rating next to it?"""
    own = read_number(row[index].text)
    beside = (read_number(row[at].text) for at in (index - 1, index + 1) if at in columns)
    return any(
        read.decimals == own.decimals and 0.5 < (own.value or 0) / read.value < 2
        for read in beside
        if read.value
    )


def _read_sizes(grid: RatingGrid, layers: Sequence[tuple[Layer, str]], repeats: int) -> list[int]:
    """Give the grid its teeth and diameters, and return their columns."""

    def is_teeth(layer: Layer, words: str) -> bool:
        tokens = list(layer.values())
        if sum(bool(TEETH.fullmatch(token.text)) for token in tokens) * 2 > len(tokens):
            return True
        is_whole = sum(token.text.isdigit() for token in tokens) > 0.8 * len(tokens)
        has_finer = any(read_number(next(iter(other.values())).text).decimals for other, _ in layers)
        is_named = WORDS["teeth"].search(words) and not WORDS["diameter"].search(words)
        return is_whole and bool(is_named or (has_finer and not unit_in([words], LENGTH_UNITS)))

    teeth = next((layer for layer, words in layers if is_teeth(layer, words)), {})
    others = [(layer, words) for layer, words in layers if layer is not teeth]
    # A timing pulley's diameter is printed most finely in inches. Else the first line is the maker's own.
    others.sort(key=lambda found: bool(teeth) and unit_in([found[1]], LENGTH_UNITS) != "in")
    diameters, words = others[0] if others else ({}, "")
    columns = sorted(teeth or diameters)
    grid.teeth = [bare_teeth(teeth[index]) for index in columns[::repeats]] if teeth else []
    if set(columns) <= diameters.keys():
        grid.diameters = [diameters[index] for index in columns[::repeats]]
        grid.size_unit = unit_in([words], LENGTH_UNITS)
    return columns


def pivoted(triples: Sequence[tuple[Token, Token, Token]]) -> list[RatingGrid]:
    """The grid of a list of (speed, size, rating). A pair that is listed twice is a row printed twice."""
    sizes = {value_of(size): size for _, size, _ in reversed(triples)}
    order = sorted(sizes)
    rows: dict[tuple[str, int], tuple[Token, list[Token | None]]] = {}
    for speed, size, rating in triples:
        column = order.index(value_of(size))
        copy = next(
            n
            for n in range(len(triples))
            if (speed.text, n) not in rows or not rows[speed.text, n][1][column]
        )
        rows.setdefault((speed.text, copy), (speed, [None] * len(order)))[1][column] = rating
    if len(sizes) < FEWEST_SIZES or len(rows) < _FEWEST_SPEEDS or len(triples) < 0.5 * len(sizes) * len(rows):
        return []
    grid = RatingGrid([], [sizes[value] for value in order])
    for speed, placed in rows.values():
        grid.placed[len(grid.rows)] = placed
        grid.rows.append([speed, *filter(None, placed)])
    return [grid]
