"""Where a procedure writes a drive's steps, checks and parts, and where its cells are accounted for."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from beltbook import mechanics
from beltbook.cells import CellBook, Reading
from beltbook.requests import AnyRequest, BeltJob
from beltbook.results import BeltDrive, Cell, Check, Drive, Figure, Installation, Outcome, Part, Report, Step
from beltbook.service import Service
from beltbook.standards import CAST_IRON_FPM, DUCTILE_IRON_FPM, largest_bore_in
from beltbook.units import Units, trim

# Sums of printed decimals are not exact in floating point, and a drive that just carries its load passes.
ROUNDING = 1e-9


class Source(NamedTuple):
    """A figure that a step looked up, before its cell has been read."""

    name: str
    value: float | str
    cell_id: str | None
    label_cells: tuple[str | None, ...] = ()


def source(name: str, reading: Reading) -> Source:
    return Source(name, *reading)


class _Step(NamedTuple):
    title: str
    text: str
    sources: tuple[Source, ...]


class Worksheet:
    def __init__(self, request: AnyRequest, cells: CellBook) -> None:
        self.units = Units(request.units)
        self._is_to_buy = isinstance(request, BeltJob)
        self._cells = cells
        self._steps: list[_Step] = []
        self._checks: list[Check] = []
        self.parts: list[Part] = []

    def step(self, title: str, text: str, *sources: Source) -> None:
        self._steps.append(_Step(title, text, tuple(s for s in sources if s.cell_id)))

    def check(self, name: str, outcome: Outcome, message: str) -> None:
        self._checks.append(Check(name, outcome, message))

    def service(self, service: Service, power_hp: float) -> None:
        """The first two steps of every procedure."""
        first, *adders = [f"{reading.value:g}" for _, reading in service.terms] or [f"{service.factor:g}"]
        added = "".join(
            f" + {value} ({name})" for value, (name, _) in zip(adders, service.terms[1:], strict=True)
        )
        total = f"{added.replace('+ -', '− ')} = {service.factor:g}" if adders else ""
        sources = (source(name, reading) for name, reading in service.terms)
        self.step("Service factor", f"{service.basis}: {first}{total}", *sources)
        design_hp = trim(power_hp * service.factor, 3)
        self.step("Design power", f"{trim(power_hp, 3)} hp × {service.factor:g} = {design_hp} hp")
        if service.warning:
            self.check("service_factor", "warn", service.warning)

    def capacity(self, drive: Drive, remedy: str = "") -> None:
        carried, needed = self.units.power(drive.capacity_hp), self.units.power(drive.design_hp)
        real, asked = drive.actual_service_factor, drive.service_factor
        factors = f"its real service factor is {real:.2f}, and {asked:g} is needed"
        if drive.capacity_hp >= drive.design_hp - ROUNDING:
            self.check("capacity", "pass", f"It carries {carried} for a design power of {needed}: {factors}.")
        else:
            message = f"It carries only {carried} for a design power of {needed}: {factors}. {remedy}"
            self.check("capacity", "fail", message.strip())

    def rim_speed(self, speed_fpm: float, ductile_iron: bool) -> None:
        speed = f"Rim speed is {self.units.rim_speed(speed_fpm)}"
        cast, ductile = self.units.rim_speed(CAST_IRON_FPM), self.units.rim_speed(DUCTILE_IRON_FPM)
        if speed_fpm <= CAST_IRON_FPM:
            self.check("rim_speed", "pass", f"{speed}, within the {cast} of stock cast iron.")
        elif speed_fpm <= DUCTILE_IRON_FPM:
            message = f"{speed}, above the {cast} of stock cast iron: it needs made-to-order ductile iron."
            self.check("rim_speed", "warn" if ductile_iron else "fail", message)
        else:
            self.check("rim_speed", "fail", f"{speed}, above even the {ductile} of ductile iron.")

    def own_rating(self) -> None:
        self.check("rating", "unchecked", "The rating rests on your own figure, not on the catalog's tables.")

    def clearance(self, wheels: str, gap_in: float, fitting_room_in: float = 0) -> None:
        clear = f"The {wheels} clear each other by"
        if gap_in <= 0:
            self.check("clearance", "fail", f"The {wheels} would touch: the belt is too short for them.")
        elif gap_in < fitting_room_in:
            message = f"{clear} only {self.units.length(gap_in)}: confirm that the belts can be put on."
            self.check("clearance", "warn", message)
        else:
            self.check("clearance", "pass", f"{clear} {self.units.length(gap_in)}.")

    def unlisted_bore(self, end: str, shaft_in: float, wheel_in: float) -> None:
        shaft = f"the {self.units.size(shaft_in)} {end} shaft"
        if shaft_in > largest_bore_in(wheel_in):
            message = f"No bore can take {shaft}: it leaves no hub in a {self.units.length(wheel_in)} wheel."
            self.check(f"{end}_bore", "fail", message)
        else:
            self.check(f"{end}_bore", "warn", f"The catalog lists no bores: confirm that one takes {shaft}.")

    def unlisted_stock(self, parts: Sequence[str]) -> None:
        if parts:
            message = f"Not in a stock list, so confirm stock: {', '.join(dict.fromkeys(parts))}."
            self.check("stock", "warn" if self._is_to_buy else "unchecked", message)

    def tension(
        self, drive: BeltDrive, tension_lb: float, belts: int, mass_kg_m: float | None
    ) -> Installation:
        """The last step of a belt drive's procedure."""
        small_in, large_in = sorted((drive.driver_in, drive.driven_in))
        span_in = mechanics.span_in(large_in, small_in, drive.center_in)
        fitted = mechanics.installation(tension_lb, belts, span_in, drive.arc_deg, mass_kg_m)
        frequency = f"; {fitted.span_hz:.1f} Hz at {mass_kg_m:.2f} kg/m" if fitted.span_hz else ""
        self.step(
            "Tension (an estimate from outside the catalog)",
            f"{tension_lb:.1f} lb a belt on a span of {span_in:.2f} in{frequency}. Shaft load = 2 × "
            f"{tension_lb:.1f} × {belts} × sin({drive.arc_deg:.0f}°/2) = {fitted.shaft_load_lb:.0f} lb",
        )
        return fitted

    def report(self, installation: Installation | None = None) -> Report:
        sources = [source for step in self._steps for source in step.sources]
        flagged = self._cells.flagged(key for s in sources for key in (s.cell_id, *s.label_cells))
        suspects = {cell.cell_id: cell for cell in flagged if cell.status == "suspect"}
        for name, value, cell_id, _ in sources:
            if cell_id and (cell := suspects.pop(cell_id, None)):
                used = value if isinstance(value, str) else f"{value:g}"
                message = (
                    f"The {name} is a suspect cell, read as {cell.raw_text!r}; {used} was used ({cell_id})."
                )
                self.check("suspect_cell", "warn", message)
        working = partial(_working, tuple(self._steps), flagged, self._cells)
        return Report(tuple(self._checks), tuple(self.parts), installation, flagged, working)


def _working(steps: tuple[_Step, ...], flagged: tuple[Cell, ...], book: CellBook) -> tuple[Step, ...]:
    """The steps with their cells. A row or column label is shown only where it is itself in doubt."""
    cells = book.fetch(s.cell_id for step in steps for s in step.sources if s.cell_id)
    labels = {cell.cell_id: cell for cell in flagged if cell.cell_id not in cells}

    def figures(step: _Step) -> tuple[Figure, ...]:
        found = []
        for name, value, cell_id, label_cells in step.sources:
            if cell_id and cell_id in cells:
                found.append(Figure(name, value, cell_id, cells[cell_id]))
            for label in (labels.pop(key) for key in label_cells if key and key in labels):
                shown = label.value if label.value is not None else label.raw_text or ""
                found.append(Figure(f"label of {name}", shown, label.cell_id, label))
        return tuple(found)

    return tuple(Step(step.title, step.text, figures(step)) for step in steps)
