"""Stock belts. The outside length follows from the belt number, and the weight from the length."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from beltbook_pipeline.extract.belt_names import BeltName, BeltNames, belt_name
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.model.records import Cell
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.recover.figures import figures, tokens_of
from beltbook_pipeline.repair.fit import fit_robustly, usual
from beltbook_pipeline.repair.judge import Style, copy_judgement, judge, judge_alone, judge_label
from beltbook_pipeline.repair.laws import Law
from beltbook_pipeline.repair.styles import guess_figure, usual_style
from beltbook_pipeline.repair.tokens import read_number

_LENGTH = Law("belt_length", "the belt's number", 0.51)
_WEIGHT = Law("belt_weight", "the weight of the other belts for their length", 1.5)
_STRANDS = re.compile(r"([0-9]{1,2}) ?/ ?$")
_FEWEST_WEIGHTS = 5


@dataclass
class _Belt:
    name: BeltName
    strands: int
    part: Token
    printed: dict[str, Token]
    number: float


def extract_belts(region: Region) -> None:
    belts = _find_belts(region)
    styles = {
        name: usual_style((b.printed[name].text for b in belts if name in b.printed), 0)
        for name in ("outside_length", "weight")
    }
    extras = usual([(_kind(region, belt, belt.number), _extra(region, belt, belt.number)) for belt in belts])
    weights: dict[tuple[str, bool], list[tuple[_Belt, float]]] = defaultdict(list)
    for belt in belts:
        if "weight" in belt.printed:
            weight = guess_figure(belt.printed["weight"], styles["weight"], region.habits)
            weights[belt.name.section, belt.strands > 1].append((belt, weight))
    lines = {kind: _fit_weight(found, styles["weight"]) for kind, found in weights.items()}
    for belt in belts:
        line = lines.get((belt.name.section, belt.strands > 1))
        part = _check_number(region, belt, extras, line, styles["weight"])
        section = region.catalog.sections[belt.name.section]
        cells: dict[str, Cell] = {}
        if token := belt.printed.get("outside_length"):
            style, extra = styles["outside_length"], extras.get(_kind(region, belt, belt.number))
            cells["outside_length_in"] = (
                judge_alone(token, style, (1, 50_000), region.habits)
                if extra is None
                else judge(token, _nominal(region, belt, belt.number) + extra, style, _LENGTH, region.habits)
            )
        if token := belt.printed.get("weight"):
            cells["weight_lb"] = (
                judge_alone(token, styles["weight"], (0.001, 999), region.habits)
                if line is None
                else judge(
                    token,
                    _weight(belt, belt.number, line),
                    styles["weight"],
                    _weight_law(belt),
                    region.habits,
                )
            )
        length_in = section.length_in(belt.number)
        region.add(
            "belts",
            part_number=part,
            section=belt.name.section,
            strands=belt.strands,
            length_in=length_in,
            is_stock=True,
            **cells,
        )


def _find_belts(region: Region) -> list[_Belt]:
    names = BeltNames(region.catalog, region.spec.sections)
    columns = [name for name in region.spec.columns or ("outside_length", "weight") if name != "part_number"]
    belts = []
    for line in region.lines:
        named = names.find(line)
        parts = []
        for name in named:
            band = _STRANDS.search(line.text, 0, name.token.start)
            start = band.start() if band else name.token.start
            parts.append(
                (
                    int(band[1]) if band else 1,
                    Token(line.text[start : name.token.end], line, start, name.token.end),
                )
            )
        ends = [part.start for _, part in parts[1:]] + [len(line.text)]
        for name, (strands, part), end in zip(named, parts, ends, strict=False):
            after = [token for token in tokens_of(line) if part.end <= token.start < end]
            found = figures(after) if "other" not in columns else after
            if figures(found) and len(found) <= len(columns) and len(after) <= len(columns):
                number = read_number(name.number.text).value or 0
                belts.append(
                    _Belt(name, max(strands, 1), part, dict(zip(columns, found, strict=False)), number)
                )
    return belts


def _kind(region: Region, belt: _Belt, number: float) -> tuple[str, bool]:
    long_above = region.catalog.sections[belt.name.section].long_above
    return belt.name.section, long_above is not None and number > long_above


def _nominal(region: Region, belt: _Belt, number: float) -> float:
    return region.catalog.sections[belt.name.section].length_in(number) * region.per_in


def _extra(region: Region, belt: _Belt, number: float) -> float | None:
    """Outside length less datum length, which is the same throughout a section."""
    outside = (
        read_number(belt.printed["outside_length"].text).value if "outside_length" in belt.printed else None
    )
    return None if outside is None else round(outside - _nominal(region, belt, number), 2)


def _fit_weight(found: Sequence[tuple[_Belt, float]], style: Style) -> tuple[float, float] | None:
    if len(found) < _FEWEST_WEIGHTS:
        return None
    terms = np.array([(belt.strands, belt.strands * belt.number) for belt, _ in found])
    steps = np.array([style.step * belt.strands for belt, _ in found])
    start, slope = fit_robustly(terms, np.array([weight for _, weight in found]), steps).tolist()
    return start, slope


def _weight(belt: _Belt, number: float, line: tuple[float, float]) -> float:
    return belt.strands * (line[0] + line[1] * number)


def _weight_law(belt: _Belt) -> Law:
    """Makers work weights out from several lengths, so they keep to a line only within about 1%."""
    weight = read_number(belt.printed["weight"].text).digits[:6]
    return _WEIGHT._replace(tolerance=_WEIGHT.tolerance + min(int(weight or 0) / 100, 40))


def _check_number(
    region: Region,
    belt: _Belt,
    extras: dict[tuple[str, bool], float],
    line: tuple[float, float] | None,
    style: Style,
) -> Cell:
    """The part number's cell. If the length and the weight both say another number, it is misread."""

    def misfit(number: float) -> float:
        extra, usual_extra = _extra(region, belt, number), extras.get(_kind(region, belt, number))
        is_tested = None not in (extra, usual_extra)
        cost = 5.0 if (extra != usual_extra if is_tested else number != belt.number) else 0.0
        if line is not None and "weight" in belt.printed:
            weight = guess_figure(belt.printed["weight"], style, region.habits)
            cost += 5.0 * (
                abs(weight - _weight(belt, number, line)) > _weight_law(belt).tolerance * style.step
            )
        # Another number must explain both figures, since each of them may be the misread one.
        return cost if number == belt.number or not cost else math.inf

    witness = "its length and weight"
    cell = belt.part.cell(None, "ok", _LENGTH.rule, f"Agrees with {witness}.")
    if misfit(belt.number) > 0 or not belt.name.number.text.isdigit():
        given = belt.number if belt.name.number.text.isdigit() else None
        mended = judge_label(
            belt.name.number, given, (0,), lambda numbers: list(map(misfit, numbers)), witness, 5
        )
        copy_judgement(mended, cell)
        if isinstance(mended.value, float):
            belt.number = mended.value
    band = f"{belt.strands}/" if belt.strands > 1 else ""
    cell.value = band + belt_name(region.catalog, belt.name.section, belt.number)
    return cell
