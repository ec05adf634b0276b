"""What the heading rows of a rating table say of its columns: sizes, speed ratios and sections."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from beltbook_pipeline.identify.headings import Rows, turned
from beltbook_pipeline.identify.rating_grids.grid import BandTokens
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.identify.words import plain
from beltbook_pipeline.model.table import TableCell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.ranges import range_of
from beltbook_pipeline.repair.tokens import read_number

TEETH = re.compile(r"([0-9lIO]{2,3}) ?([MX]?X?[LH]|T)", re.IGNORECASE)
FEWEST_SIZES = 3

_SIZE = re.compile(r"(?<![\w.,/])([0-9]*[.,]?[0-9]+)( ?(?:[MX]?X?[LH]|T)\b)?(?![0-9/])")
# No maker's first band of speed ratios starts higher.
_HIGHEST_FIRST_RATIO = 2.1

# One line of the headings: the figure that it has over each column.
Layer = dict[int, Token]


def bare_teeth(teeth: Token) -> Token:
    found = TEETH.fullmatch(teeth.text)
    return teeth.part(*found.span(1)) if found else teeth


def sizes_in(cell: TableCell) -> list[Token]:
    """The figures of a heading that has little else: `28` over `4.912`, `10XL`, or `5.0 and up`."""
    if ends := range_of(cell.token):
        return [ends[0]] if ends[0] and not ends[1] else []
    if re.search(r"[^\W\d]{4}", cell.text):
        return []
    return [cell.token.part(*match.span()) for match in _SIZE.finditer(cell.text)]


def first_size(cell: TableCell) -> Token | None:
    return next(iter(sizes_in(cell)), None)


def value_of(token: Token | None) -> float:
    return (read_number(token.text).value or 0.0) if token else 0.0


def is_series(sizes: Sequence[Token | None]) -> bool:
    """Sizes rise or fall gently, bar a misread or two. Each may head several columns."""
    steps = [(a, b) for a, b in pairwise(map(value_of, sizes)) if a != b]
    gentle = max(sum(a < b < 2.1 * a for a, b in steps), sum(b < a < 2.1 * b for a, b in steps))
    return len(steps) >= FEWEST_SIZES - 1 and gentle >= max(0.7 * len(steps), 2) and all(sizes[:2])


def size_layers(headings: Rows, label: int, left_out: Sequence[int] = ()) -> list[tuple[Layer, str]]:
    """Each line of sizes, with the words at its left."""
    found = []
    for row in headings:
        lines: dict[int, Layer] = defaultdict(dict)
        for index, cell in enumerate(row):
            for depth, token in enumerate(sizes_in(cell) if index > label and index not in left_out else ()):
                lines[depth][index] = token
        words = plain(" ".join(cell.text for cell in row[: label + 1]))
        found += [(layer, words) for layer in lines.values() if is_series(list(layer.values()))]
    return found


def ratio_bands(headings: Rows, label: int) -> dict[int, BandTokens]:
    """The columns headed by a range of ratios, in one cell or in two or three rows."""
    bands: dict[int, BandTokens] = {}
    for index, column in enumerate(turned(headings)):
        ends = next(filter(None, (range_of(cell.token) for cell in column)), None)
        stacked = [token for cell in column for token in sizes_in(cell)]
        is_ratios = all(read_number(t.text).decimals == 2 for t in stacked) and len(stacked) in (1, 2)
        starts_them = is_ratios and value_of(stacked[0]) < 1.1 and value_of(stacked[-1]) < 1.3
        if not ends and is_ratios and (bands or starts_them):
            ends = stacked[0], stacked[1] if len(stacked) == 2 else None
        highest = 20 if bands else _HIGHEST_FIRST_RATIO
        if index > label and ends and ends[0] and 1 <= value_of(ends[0]) < highest:
            bands[index] = ends[0], ends[1]
    return bands


def ratios_under_sizes(headings: Rows, label: int) -> dict[int, float]:
    """A line of speed ratios that starts again at 1 under each size."""
    for row in headings:
        firsts = (first_size(cell) or (range_of(cell.token) or [None])[0] for cell in row)
        ratios = {index: value_of(token) for index, token in enumerate(firsts) if index > label and token}
        repeats = sum(ratio == 1 for ratio in ratios.values())
        if 1 < repeats < len(ratios) and all(1 <= ratio < 20 for ratio in ratios.values()):
            return ratios
    return {}


def over_their_ratios(layer: Layer, ratios: dict[int, float]) -> Layer:
    """A size is printed once for all its ratios: by the first of them, or by any other."""
    groups: list[list[int]] = []
    for index, ratio in ratios.items():
        if not groups or ratio <= ratios[groups[-1][-1]]:
            groups.append([])
        groups[-1].append(index)
    sizes = ({layer[index].text: layer[index] for index in group if index in layer} for group in groups)
    return {
        index: next(iter(own.values()))
        for group, own in zip(groups, sizes, strict=True)
        for index in group
        if len(own) == 1
    }


def sections_in_turn(headings: Rows, label: int, sections: Sections) -> tuple[str, ...]:
    """The sections of a line that names them in turn under each size: C, CX, C, CX."""
    for row in headings:
        texts = [cell.text for cell in row[label + 1 :] if len(sections.only_names(cell.text)) == 1]
        names = tuple(dict.fromkeys(texts))
        if 1 < len(names) <= len(texts) / FEWEST_SIZES and texts == [*names] * (len(texts) // len(names)):
            return names
    return ()


def rising_columns(layer: Layer) -> list[list[int]]:
    """The columns, parted where sizes start again. A misread size alone parts none."""
    columns = sorted(layer)
    sizes = [(size, list(own)) for size, own in groupby(columns, key=lambda index: value_of(layer[index]))]
    values = [size for size, _ in sizes]
    sign = 1 if sum(a < b for a, b in pairwise(values)) * 2 >= len(values) - 1 else -1
    runs: list[list[int]] = [[]]
    for at, (_, own) in enumerate(sizes):
        near = [sign * value for value in values[max(at - 2, 0) : at + 2]]
        if at > 1 and len(near) == 4 and near[0] < near[1] > near[3] > near[2] < near[0]:
            runs.append([])
        runs[-1] += own
    return runs


def columns_by_section(
    headings: Rows, layer: Layer, sections: Sections
) -> list[tuple[str, list[int]]] | None:
    """Where a line names a section over each group of sizes, each one's columns. None if that is unclear."""
    columns, runs = sorted(layer), rising_columns(layer)
    for row in headings:
        named = {index: text for index in columns if (text := _section_phrase(row[index].text, sections))}
        if len(set(named.values())) < 2:
            continue
        if columns[0] in named:
            text, filled = "", []
            for index in columns:
                text = named.get(index, text)
                filled.append((text, index))
            return [(text, [i for _, i in own]) for text, own in groupby(filled, key=lambda pair: pair[0])]
        # A name beside the middle of its group does not show where the group ends. Only the sizes can.
        names = [{named[index] for index in run if index in named} for run in runs]
        is_clear = all(len(own) == 1 for own in names)
        return [(min(own), run) for own, run in zip(names, runs, strict=True)] if is_clear else None
    return [("", columns)] if len(runs) == 1 else None


def _section_phrase(text: str, sections: Sections) -> str | None:
    names = sections.only_names(plain(text))
    return f"Section {', '.join(names)}" if names else plain(text) if sections.named_in(plain(text)) else None
