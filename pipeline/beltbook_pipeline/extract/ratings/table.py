"""Rating grids: power by speed and small sheave, and the add-ons beside or after them."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from beltbook_pipeline.extract.ratings.columns import Column, Size, columns_of
from beltbook_pipeline.extract.ratings.departures import has_rows_of_its_own, has_shifted_column
from beltbook_pipeline.extract.ratings.lawless import take_as_printed
from beltbook_pipeline.extract.ratings.rows import RatedLine, add_rows, column_of, report_faults
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.model.records import Cell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.model.units import UNITS
from beltbook_pipeline.recover.figures import figures, tokens_of, with_split_figures
from beltbook_pipeline.repair import laws
from beltbook_pipeline.repair.align import MAY_BE_BLANK, REQUIRED, WORST_MISFIT, Slot, align, fits, misfits
from beltbook_pipeline.repair.fit import Floats, fit_robustly
from beltbook_pipeline.repair.grid import GridRow, give_up, keep_near_misses
from beltbook_pipeline.repair.judge import Style, confirm, doubt, judge_label
from beltbook_pipeline.repair.neighbors import misses_in_patches
from beltbook_pipeline.repair.styles import guess_value, styles_by_size, to_true_precision
from beltbook_pipeline.repair.tokens import is_cleanly_typed, read_number, read_rpm

_FEWEST_RATINGS = 8
_FITTING_SHARE = 0.4
_ANCHORED_SHARE = 0.75
_SURE_COLUMNS = 4
_FEWEST_ROUNDED = 4
_NEAR_SPEED_SHARE = 0.05
# The cost of a speed that is no multiple of 5: a print hardly ever lists one.
_ODD_SPEED = 8.0


def extract_ratings(region: Region) -> None:
    lines = []
    for grid in (grid for one in region.found for grid in one.grids):
        region.headings += grid.headings
        columns = columns_of(region, grid)
        for token, message in grid.remarks:
            region.report("heading_misfit", "ratings", message, token.line.place(token.start, token.end))
        cautions: dict[int, dict[int, str]] = defaultdict(dict)
        for (number, column), text in grid.cautions.items():
            cautions[number][column] = text
        for number, (label, *tokens) in enumerate(grid.rows):
            rpm = label.cell(read_rpm(label.text), "unchecked", "range", "Too few figures test this speed.")
            placed = grid.placed.get(number)
            if placed is not None and (len(placed) != len(columns) or not all(map(_is_one_figure, tokens))):
                placed, tokens = None, [piece for token in tokens for piece in _pieces(token)]
            lines.append(RatedLine(label, rpm, tokens, columns, placed, cautions[number]))
    if sum(len(line.tokens) for line in lines) >= _FEWEST_RATINGS:
        _Table(region, lines).extract()


def _is_one_figure(token: Token) -> bool:
    return len(token.text.split()) == 1 or bool(re.fullmatch(r"[0-9]+ [0-9]+", token.text))


def _pieces(cell: Token) -> list[Token]:
    return figures([token for token in tokens_of(cell.line) if cell.start <= token.start < cell.end])


class _Table:
    """Fits the laws, lets them place each figure and mend the labels, and fits again."""

    def __init__(self, region: Region, lines: list[RatedLine]) -> None:
        self.region, self.lines = region, lines
        self.is_timing = any(column.size and column.size.teeth for column in lines[0].columns)
        self.is_torque = UNITS[region.basis.unit or "hp"].is_torque
        self.law = laws.TIMING_RATING if self.is_timing else laws.V_RATING
        tokens = [token for line in lines for token in line.tokens]
        self.count = len(tokens)
        self.is_clean = region.is_typed or is_cleanly_typed(tokens, region.habits)
        self.rating: dict[Hashable, laws.RatingLaw] = {}
        self.style_of: dict[bool, Callable[[float], Style]] = {}

    def extract(self) -> None:
        sound = self._anchored(self._first_fit())
        fault = self._fault(sound)
        if not fault:
            self._fit(self._placed(), sound)
            self._place()
        is_lawless = self.is_clean and (
            len(sound) < _FITTING_SHARE * self.count or self._departs_from_its_law()
        )
        if not fault and is_lawless and take_as_printed(self.region, self.lines):
            add_rows(self.region, self.lines)
            report_faults(self.region, self.lines)
            return
        if fault or len(sound) < _FITTING_SHARE * self.count:
            self._give_up(fault or f"does not follow {self.law.name}")
            return
        if self.is_clean and self._varies_its_precision():
            self.region.habits = replace(self.region.habits, is_typed=True)
        self._check_speeds()
        self._check_sizes()
        self._place()
        self.region.settle("ratings", [line.grid for line in self.lines])
        keep_near_misses([line.grid for line in self.lines], self.region.habits)
        self._check_addon_order()
        add_rows(self.region, self.lines)
        report_faults(self.region, self.lines)

    def _departs_from_its_law(self) -> bool:
        """Tell whether a table that mostly fits has figures of the maker's own."""
        rows, lines = self._by_speed(), self._in_order()

        def is_mislabelled(number: int) -> bool:
            judged = self._judged_speed(lines[number])
            return judged.status == "repaired" and isinstance(judged.value, float) and judged.value % 10 == 0

        departs = misses_in_patches(rows) or has_rows_of_its_own(rows, is_mislabelled)
        return departs and not has_shifted_column(rows)

    def _in_order(self) -> list[RatedLine]:
        return sorted((line for line in self.lines if line.speed > 0), key=lambda line: line.speed)

    def _varies_its_precision(self) -> bool:
        """A lost last digit cuts a figure short. Where many short figures are rounded, the maker did it."""
        rounded = cut = 0
        for slot in (slot for line in self.lines for slot in line.grid.slots):
            read = read_number(slot.token.text if slot.token else "")
            if read.value and read.decimals and read.decimals < min(slot.style.decimals):
                miss = (slot.expected - read.value) * 10**read.decimals
                rounded += -0.6 < miss < -0.15
                cut += miss > 0.7
        return rounded > max(3 * cut, _FEWEST_ROUNDED)

    def _by_speed(self) -> list[list[Slot]]:
        """Figures stand where the source has them, if it says: a law that is wrong would misplace them."""
        rows = []
        for line in self._in_order():
            slots = line.grid.slots
            tokens = line.placed or (
                line.tokens if len(line.tokens) == len(slots) else [s.token for s in slots]
            )
            rows.append([replace(slot, token=token) for slot, token in zip(slots, tokens, strict=True)])
        return rows

    def _first_fit(self) -> list[Slot]:
        """Fit to the figures by position, and return the slots that then agree.

        If blanks were dropped within many rows, only their first few figures are in place, so start there.
        """
        for reach in (None, _SURE_COLUMNS):
            by_position = [_by_position(line, self.is_timing)[:reach] for line in self.lines]
            self._fit(
                [(line, *pair) for line, pairs in zip(self.lines, by_position, strict=True) for pair in pairs]
            )
            self._place()
            for _ in range(3):
                if len(self._sound(1.5)) > 0.8 * self.count:
                    return self._sound(3)
                self._fit(self._placed())
                self._place()
            if len(self._sound(1)) > 0.6 * self.count:
                break
        return self._sound(3)

    def _anchored(self, sound: list[Slot]) -> list[Slot]:
        """Where most rows have lost a figure, the law may settle one column over. Full rows show it."""
        full = [line for line in self.lines if not line.placed and len(line.tokens) == len(line.columns)]

        def fitting_share() -> float:
            pairs = [pair for line in full for pair in zip(line.tokens, line.grid.slots, strict=True)]
            return sum(fits(token.text, slot, 1.5) for token, slot in pairs) / len(pairs)

        if not 0 < len(full) < len(self.lines) / 2 or (share := fitting_share()) > _ANCHORED_SHARE:
            return sound
        self._fit([(line, *pair) for line in full for pair in zip(line.columns, line.tokens, strict=True)])
        for _ in range(3):
            self._place()
            self._fit(self._placed())
        self._place()
        return self._sound(3) if fitting_share() > max(share, _ANCHORED_SHARE) else self._first_fit()

    def _sound(self, steps: float) -> list[Slot]:
        slots = (slot for line in self.lines for slot in line.grid.slots)
        return [slot for slot in slots if slot.token and fits(slot.token.text, slot, steps)]

    def _fault(self, sound: Sequence[Slot]) -> str | None:
        """Why no figure of the table can be trusted, if that is so."""
        # The law holds at any scale and nearly so one column over, so it would not see these two.
        may_be_whole = self.region.is_typed or self.region.basis.unit not in ("hp", "kW", None)
        if not (
            may_be_whole or any(read_number(t.text).decimals for line in self.lines for t in line.tokens)
        ):
            return "has no decimal points"
        for columns in {id(line.columns): line.columns for line in self.lines}.values():
            own = [line for line in self.lines if line.columns is columns]
            if (
                sum(len(line.tokens) > len(columns) and bool(line.grid.left_over) for line in own)
                > 0.3 * len(own) + 1
            ):
                return "has more columns than headings that can be read"
            if not any(line.placed or len(line.tokens) >= len(columns) for line in own):
                return "has more headings than any row has figures"
        return None

    def _check_addon_order(self) -> None:
        """Each add-on column has a law of its own, so only their order shows one fitted to its neighbor."""
        doubtful: set[Column] = set()
        for line in self.lines:
            addons = [column for column in line.columns if not column.size]
            for pair in pairwise(addons):
                if 0 < pair[1].slope < 1.01 * pair[0].slope:
                    # A figure with no place shows that a column was skipped, and nothing shows which.
                    doubtful.update(addons if line.grid.left_over else pair)
        for slot in (slot for line in self.lines for slot in line.grid.slots if slot.column in doubtful):
            if slot.cell:
                doubt(slot.cell, "addons_rise", "The add-on columns do not rise, so its column is in doubt.")

    def _give_up(self, fault: str) -> None:
        """With no law to place them, figures go by position."""
        for line in self.lines:
            placed = dict(_by_position(line, self.is_timing) or zip(line.columns, line.tokens, strict=False))
            for slot in line.grid.slots:
                slot.token = placed.get(column_of(slot))
            give_up(line.grid.slots, self.region.habits)
        self.region.misfit("ratings", fault, [line.grid for line in self.lines])
        add_rows(self.region, self.lines)

    def _placed(self) -> list[tuple[RatedLine, Column, Token]]:
        return [(line, column_of(s), s.token) for line in self.lines for s in line.grid.slots if s.token]

    def _fit(self, placed: Sequence[tuple[RatedLine, Column, Token]], sound: Sequence[Slot] = ()) -> None:
        """Once a first fit has shown which slots are `sound`, only they say how the table prints."""
        trims = self.region.habits.trims_zeros
        printed = [(column_of(s), s.token) for s in sound if s.token] or [
            (c, token) for _, c, token in placed
        ]
        for is_addon in (False, True):
            texts = [token.text for column, token in printed if (column.size is None) == is_addon]
            self.style_of[is_addon] = styles_by_size(texts, trims)
        points: dict[Hashable, list[tuple[float, float, float, float]]] = defaultdict(list)
        for line, column, token in placed:
            style_of = self.style_of[column.size is None]
            value = guess_value(token.text, style_of, trims)
            if value is not None and line.speed > 0:
                listed = column.size.listed if column.size else 0
                points[column.series if column.size else column].append(
                    (listed, line.speed, value, style_of(value).step)
                )
        fitted: list[tuple[float, float]] = []
        for owner, found in points.items():
            listed_values, rpm, power, steps = np.array(found).T
            # The laws are of power, which is torque times speed.
            scale = rpm / 1000 if self.is_torque else np.ones(len(rpm))
            if isinstance(owner, Column):
                owner.slope = float(fit_robustly(rpm[:, None], power * scale, steps * scale)[0])
                continue
            law = self._fit_law(owner, listed_values, rpm, power * scale, steps * scale)
            self.rating[owner] = laws.as_torque(law) if self.is_torque else law
            fitted += zip(power.tolist(), self.rating[owner](listed_values, rpm).tolist(), strict=True)
        self.style_of[False] = to_true_precision(self.style_of[False], fitted)

    def _fit_law(
        self, series: Hashable, listed: Floats, rpm: Floats, power: Floats, steps: Floats
    ) -> laws.RatingLaw:
        if self.is_timing:
            return laws.fit_timing_rating(listed, rpm, power, steps)
        assert isinstance(series, tuple)
        offset_in = self.region.sections[series[0][0]].pitch_offset_in
        return laws.fit_v_rating(
            listed, rpm, power, steps, None if offset_in is None else offset_in * self.region.per_in
        )

    def _expected(self, columns: Sequence[Column], rpm: Floats) -> Floats:
        """The law's figure for each speed (rows) and column."""
        per_slope = np.full(len(rpm), 1000.0) if self.is_torque else rpm
        expected = per_slope[:, None] * np.array([column.slope for column in columns])
        for series, rating in self.rating.items():
            own = [(i, c.size.listed) for i, c in enumerate(columns) if c.size and c.series == series]
            if own:
                indexes, listed = zip(*own, strict=True)
                expected[:, indexes] = rating(np.array(listed)[None, :], rpm[:, None])
        return np.asarray(expected)

    def _steps(self, expected: Floats, is_addon: bool = False) -> Floats:
        edges = [self.style_of[is_addon](value).step for value in (0.05, 0.5, 5, 50, 500)]
        return np.asarray(np.select([expected < top for top in (0.1, 1, 10, 100)], edges[:-1], edges[-1]))

    def _place(self, lines: Sequence[RatedLine] | None = None) -> None:
        for line in self.lines if lines is None else lines:
            expected = self._expected(line.columns, np.array([line.speed]))[0].tolist()
            slots = []
            for index, (column, figure) in enumerate(zip(line.columns, expected, strict=True)):
                # Where the law gives no power, no figure can belong, however near zero.
                figure = figure if figure > 0 or (not column.size and math.isfinite(figure)) else -1.0
                style = self.style_of[column.size is None](figure)
                # A figure that fits nowhere belongs away from the side that is blank at high speed.
                lean = index / 1000 if self.is_timing else -index / 1000
                blank_cost = MAY_BE_BLANK + lean if column.size else REQUIRED
                slots.append(Slot(column, figure, style, self.law if column.size else laws.ADDON, blank_cost))
            if line.placed and self._keeps_its_places(line.placed, slots):
                for slot, placed in zip(slots, line.placed, strict=True):
                    slot.token = placed
                line.grid = GridRow(slots)
            else:
                line.grid = self._aligned(line, slots)

    def _aligned(self, line: RatedLine, slots: list[Slot]) -> GridRow:
        """A full row of a clean table may be cut anew, but no figure of it moves to another column."""
        if math.isfinite(line.speed):
            left_over = align(line.tokens, slots)
            is_full = self.is_clean and len(line.tokens) == len(slots)
            if not is_full or (not left_over and all(slot.token for slot in slots)):
                return GridRow(slots, left_over)
        for slot, token in zip(slots, line.tokens, strict=False):
            slot.token = token
        return GridRow(slots, line.tokens[len(slots) :])

    def _keeps_its_places(self, placed: Sequence[Token | None], slots: Sequence[Slot]) -> bool:
        """OCR can put a figure in the wrong cell, and then the law knows better. A typed source cannot."""
        pairs = zip(placed, slots, strict=True)
        return self.region.is_typed or all(fits(token.text, slot) for token, slot in pairs if token)

    def _check_speeds(self) -> None:
        for line in self.lines:
            good = sum(fits(slot.token.text, slot, 1) for slot in line.grid.slots if slot.token)
            # A gearbox gives speeds such as 233. In a table with no other damage, that is what is printed.
            if good > 0.7 * len(line.tokens) and (
                line.speed % 5 == 0 or (self.is_clean and good == len(line.tokens))
            ):
                confirm(line.rpm, "label_fits", "the figures of its row")
                continue
            given = read_rpm(line.label.text)
            # A row that half agrees is a damaged row, and no reason to look for another speed.
            half = 0.45 * WORST_MISFIT * len(line.tokens)
            if given and given % 5 == 0 and self._row_misfits(line, [given])[0] < half:
                confirm(line.rpm, "label_fits", "the figures of its row")
                continue
            judged = self._judged_speed(line)
            if self.is_clean and _is_only_less_round(judged, given):
                confirm(line.rpm, "label_fits", "the figures of its row")
                continue
            line.rpm = judged
            self._place([line])

    def _row_misfits(self, line: RatedLine, speeds: Sequence[float]) -> list[float]:
        rpm = np.array(speeds)
        expected = self._expected(line.columns, rpm)
        steps = self._steps(expected, line.columns[0].size is None)
        return list(misfits(line.tokens, expected, steps) + _ODD_SPEED * (rpm % 5 != 0))

    def _judged_speed(self, line: RatedLine) -> Cell:
        given = read_rpm(line.label.text)
        worst = max(0.8 * len(line.tokens), 3 if given and given % 5 == 0 else 1) * WORST_MISFIT
        against = partial(self._row_misfits, line)
        return judge_label(line.label, given, (0,), against, "the figures of its row", worst)

    def _check_sizes(self) -> None:
        under: dict[Size, list[tuple[RatedLine, Slot]]] = defaultdict(list)
        for line in self.lines:
            for slot in line.grid.slots:
                if slot.token and (size := column_of(slot).size) and line.speed > 0:
                    under[size].append((line, slot))
        written = Counter(read_number(size.token.text).decimals or 0 for size in under)
        decimals = [places for places, count in written.items() if count > 1] or list(written)
        for size, found in under.items():
            good = sum(fits(slot.token.text, slot, 1) for _, slot in found if slot.token)
            fits_well = good > 0.8 * len(found)
            if fits_well and (size.teeth or size.diameter.value == size.listed):
                confirm(size.teeth or size.diameter, "label_fits", "the figures of its column")
            if size.teeth or (fits_well and size.diameter.value == size.listed):
                continue

            def column_misfits(
                sizes: Sequence[float], found: list[tuple[RatedLine, Slot]] = found
            ) -> list[float]:
                total = np.zeros(len(sizes))
                for line, slot in found:
                    assert slot.token is not None
                    expected = self.rating[column_of(slot).series](np.array(sizes), np.array(line.speed))[
                        :, None
                    ]
                    total += misfits([slot.token], expected, self._steps(expected))
                return list(total)

            given = read_number(size.token.text).value
            # A column that is shifted as a whole fits no heading, and is no proof against its own.
            cell = judge_label(
                size.token, given, decimals, column_misfits, "the figures of its column", math.inf
            )
            if cell.status == "repaired" and isinstance(cell.value, float):
                if column_misfits([cell.value])[0] < 0.6 * WORST_MISFIT * len(found):
                    size.diameter, size.listed = cell, cell.value
            elif good * 5 >= len(found) and size.diameter.value == size.listed:
                confirm(size.diameter, "label_fits", "the figures of its column")
            if size.diameter.value != size.listed:
                doubt(size.diameter, "label_fits", "It does not fit its column.")


def _is_only_less_round(judged: Cell, given: float | None) -> bool:
    """A row that fits 203 rpm better than the printed 200 strays from the law, and was not misread."""
    if not (given and isinstance(judged.value, float)):
        return False
    return given % 10 == 0 < judged.value % 10 and math.isclose(
        judged.value, given, rel_tol=_NEAR_SPEED_SHARE
    )


def _by_position(line: RatedLine, is_timing: bool) -> list[tuple[Column, Token]]:
    """The first guess. At high speed, large sheaves and small pulleys go unrated; add-ons never do."""
    if line.placed:
        return [(column, token) for column, token in zip(line.columns, line.placed, strict=True) if token]
    tokens = with_split_figures(line.tokens)
    if is_timing:
        return list(zip(reversed(line.columns), reversed(tokens), strict=False))
    addons = [column for column in line.columns if not column.size]
    if len(addons) == len(line.columns) != len(tokens):
        return []
    ratings = tokens[: max(len(tokens) - len(addons), 0)]
    sizes = [column for column in line.columns if column.size]
    rest = tokens[len(ratings) :]
    return [*zip(sizes, ratings, strict=False), *zip(addons, [] if _falls(rest) else rest, strict=False)]


def _falls(addons: Sequence[Token]) -> bool:
    """Add-ons rise. If these fall, the row has lost a cell, and a rating has been counted among them."""
    values = [read.value or 0 for token in addons if (read := read_number(token.text)).decimals]
    return len(values) > 1 and values[0] > values[-1]
