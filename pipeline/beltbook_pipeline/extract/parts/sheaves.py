"""Stock sheaves. The part number, the datum and the outside diameter are copies of each other."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from beltbook_pipeline.extract.parts.hubs import Hub, check_hubs
from beltbook_pipeline.extract.parts.sheave_layout import Heading, SheaveRow, find_sheave_rows
from beltbook_pipeline.extract.region import Region
from beltbook_pipeline.model.line import Place
from beltbook_pipeline.model.records import Cell, Row
from beltbook_pipeline.model.token import Token
from beltbook_pipeline.repair import slips
from beltbook_pipeline.repair.fit import usual
from beltbook_pipeline.repair.judge import Style, confirm, doubt, judge, judge_alone, label, mend, missing
from beltbook_pipeline.repair.laws import Law
from beltbook_pipeline.repair.styles import guess_value, usual_style
from beltbook_pipeline.repair.tokens import read_number

_SIZES = Law("sheave_sizes", "the rest of the sheave's row", 0.51)
_DIAMETERS = ("datum", "datum_a", "outside")
_MOST_GROOVES = 24
# The rim of a stock sheave is never deeper than this.
_DEEPEST_RIM_IN = 4.0
# A row, which of its groups of columns, and that sheave's tokens by column.
_Sheave = tuple[SheaveRow, int, dict[str, Token]]


def extract_sheaves(region: Region) -> None:
    by_section: dict[str, list[_Sheave]] = defaultdict(list)
    # Longest first, so that an SPB sheave is not taken for a B.
    sections = sorted(region.spec.sections, key=len, reverse=True)
    for row in find_sheave_rows(region):
        for index, own in row.groups.items():
            if "part_number" in own:
                tokens = row.shared | own
                name = tokens.get("section", own["part_number"]).text.upper()
                section = next((s for s in sections if s.upper() in name), region.spec.sections[0])
                by_section[section].append((row, index, tokens))
    for section, sheaves in by_section.items():
        _Table(region, section, sheaves).extract()


def _confirm_insides(rows: Sequence[Row]) -> None:
    """The list for another number of grooves mostly prints the same inside diameter again."""
    copies: dict[tuple[object, object], set[Cell]] = defaultdict(set)
    for row in rows:
        if isinstance(inside := row.fields.get("inside_in"), Cell):
            copies[row.value("datum_in"), inside.value].add(inside)
    for cell in (cell for cells in copies.values() if len(cells) > 1 for cell in cells):
        confirm(cell, "second_copy", "the same sheave with other grooves")


class _Table:
    def __init__(self, region: Region, section: str, sheaves: Sequence[_Sheave]) -> None:
        self.region, self.section, self.sheaves = region, section, sheaves
        self.styles = {
            name: self._style([tokens[name].text for *_, tokens in self.sheaves if name in tokens])
            for name in (*_DIAMETERS, "inside", "weight")
        }
        self.shared: dict[tuple[Place | None, bool], Cell] = {}

    def _style(self, texts: Sequence[str]) -> Style:
        return (
            usual_style(texts)
            if sum("." in t or "," in t for t in texts) * 3 > len(texts)
            else Style.fixed(0)
        )

    def _guess(self, tokens: dict[str, Token], name: str) -> float | None:
        if name not in tokens:
            return None
        return guess_value(tokens[name].text, lambda _: self.styles[name], self.region.habits.trims_zeros)

    def _share(self, cell: Cell) -> Cell:
        """One cell for each place, unless it is in doubt for only some of the sheaves that use it."""
        known = self.shared.setdefault((cell.place, cell.is_doubted), cell)
        if cell.status == "ok":
            confirm(known, cell.rule, cell.reason.removeprefix("Agrees with ").removesuffix("."))
        return known

    def extract(self) -> None:
        gaps = usual([(name, self._gap(tokens, name)) for *_, tokens in self.sheaves for name in _DIAMETERS])
        grooves = self._grooves()
        hubs = [
            Hub(
                tokens,
                [tokens["face"]] if "face" in tokens else self._faces(row.heading, index, len(row.groups)),
            )
            for row, index, tokens in self.sheaves
        ]
        rows = []
        for (row, index, tokens), hub in zip(self.sheaves, check_hubs(hubs, self._share), strict=True):
            count = grooves.get((row.heading, index))
            cells = hub | self._sizes(row, tokens, gaps, count)
            if "weight" in tokens:
                cells["weight_lb"] = judge_alone(
                    tokens["weight"], self.styles["weight"], (0.01, 9999), self.region.habits
                )
            for cell in cells.values() if row.has_slid else ():
                if cell.is_untested:
                    doubt(cell, "slid", "A cell of this block is missing, so this may be another row's.")
            rows.append(self.region.add("sheaves", section=self.section, **cells))
        _confirm_insides(rows)

    def _faces(self, heading: Heading, index: int, groups: int) -> list[Token]:
        return heading.faces[index] if index < len(heading.faces) >= groups else []

    def _gap(self, tokens: dict[str, Token], name: str) -> float | None:
        own, datum = self._guess(tokens, name), self._guess(tokens, "datum")
        return None if own is None or datum is None else own - datum

    def _part_number(self, datum: float, grooves: int) -> str | None:
        template = self.region.spec.part_number
        if template is None:
            return None
        return template.format(
            datum=f"{datum:g}", tenths=round(datum * 10), grooves=grooves, section=self.section
        )

    def _grooves(self) -> dict[tuple[Heading, int], int]:
        """Each group's grooves, as most of its part numbers have it; or else as its heading does."""
        votes: list[tuple[tuple[Heading, int], float | None]] = []
        for row, index, tokens in self.sheaves:
            datum, part = self._guess(tokens, "datum") or 0, tokens["part_number"].text
            named = (
                read_number(row.heading.grooves[index].text).value
                if index < len(row.heading.grooves)
                else None
            )
            counts = [int(named or 0), *range(1, _MOST_GROOVES + 1)]
            votes.append(
                ((row.heading, index), next((n for n in counts if self._part_number(datum, n) == part), None))
            )
            votes.append(((row.heading, index), named if self.region.spec.part_number is None else None))
        found = {group: int(count) for group, count in votes if count is not None}
        return found | {group: int(count) for group, count in usual(votes).items()}

    def _sizes(
        self, row: SheaveRow, tokens: dict[str, Token], gaps: dict[str, float], count: int | None
    ) -> dict[str, Cell]:
        habits, part = self.region.habits, tokens["part_number"]
        cells = {}
        if "grooves" in tokens:
            cells["grooves"] = judge_alone(tokens["grooves"], Style.fixed(0), (1, _MOST_GROOVES), habits)
            count = int(read_number(tokens["grooves"].text).value or 0)
        elif count:
            cells["grooves"] = part.cell(
                float(count), "ok", _SIZES.rule, "Agrees with the others under its heading."
            )
        else:
            cells["grooves"] = missing(part, "No heading gives the number of grooves.")
        datum = self._datum(row, tokens, gaps, count)
        for name in _DIAMETERS:
            if name in tokens and datum is not None and name in gaps:
                cell = judge(tokens[name], datum + gaps[name], self.styles[name], _SIZES, habits)
            elif name in tokens:
                cell = judge_alone(tokens[name], self.styles[name], (0.1, 5000), habits)
                if len(gaps) > 1 and name in gaps:
                    doubt(
                        cell, _SIZES.rule, "The sheave's diameters disagree, and nothing says which is right."
                    )
            else:
                continue
            cells[f"{name}_in"] = self._share(cell)
        if "datum_in" not in cells:
            cells["datum_in"] = missing(part.part(0, 0), "The row gives no datum.", datum)
        if "inside" in tokens:
            depth = _DEEPEST_RIM_IN * self.region.per_in
            bounds = (max(datum - depth, 0.1), datum) if datum else (0.1, 5000)
            cells["inside_in"] = self._share(
                judge_alone(tokens["inside"], self.styles["inside"], bounds, habits)
            )
        cells["part_number"] = self._check_part(
            part, self._part_number(datum, count) if datum and count else None
        )
        return cells

    def _datum(
        self, row: SheaveRow, tokens: dict[str, Token], gaps: dict[str, float], count: int | None
    ) -> float | None:
        """The datum that most of the row's copies of it give, if two or more do."""
        votes: Counter[float] = Counter()
        for name, gap in gaps.items():
            if (value := self._guess(tokens, name)) is not None:
                votes[round(value - gap, 2)] += 1
        if self.region.spec.part_number and count:
            for own in row.groups.values():
                digits = read_number(own["part_number"].text).digits if "part_number" in own else ""
                for end in range(max(len(digits) - 2, 1), len(digits)):
                    for datum in (int(digits[:end]) / 10, float(digits[:end])):
                        is_own = own["part_number"] is tokens["part_number"]
                        counts = [count] if is_own else [n for n in range(count - 2, count + 3) if n != count]
                        if any(self._part_number(datum, n) == own["part_number"].text for n in counts):
                            votes[datum] += 1
        ranked = [*votes.most_common(2), (0.0, 0), (0.0, 0)]
        return ranked[0][0] if ranked[0][1] > max(ranked[1][1], 1) else None

    def _check_part(self, token: Token, wanted: str | None) -> Cell:
        cell = label(token)
        if wanted == cell.value:
            confirm(cell, _SIZES.rule, "the sheave's datum and grooves")
        elif wanted is not None:
            how = slips.explain(token.text.upper(), wanted)
            reason = f"Read as {token.text}, but its datum and grooves make it {wanted}"
            if how.cost <= slips.ODD_MISREAD.cost and not how.mark:
                mend(cell, wanted, "part_misread", f"{reason}.")
            else:
                doubt(cell, _SIZES.rule, f"{reason}.")
        return cell
