"""The service factor of a job, by each catalog's own table, hour bands and adders."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from beltbook.catalog import Edition, Tables
from beltbook.cells import Reading
from beltbook.errors import InputError, MachineError
from beltbook.machines import SOME_WORDS, Entry, MachineTable, Match, likely_names
from beltbook.requests import AnyRequest, BeltRequest

ALL_DAY_HOURS = 24


class Service(NamedTuple):
    """A service factor, the figures that add up to it, and what the user should know of it."""

    factor: float
    basis: str
    terms: tuple[tuple[str, Reading], ...] = ()
    notes: tuple[str, ...] = ()
    warning: str | None = None

    def plus(self, name: str, adder: Reading | None) -> "Service":
        if adder is None or not adder.value:
            return self
        return self._replace(factor=round(self.factor + adder.value, 6), terms=(*self.terms, (name, adder)))


class ServiceTables:
    """The service factor tables of every catalog of one kind of drive."""

    def __init__(self, tables: Tables, field: str = "machine") -> None:
        editions = tables.editions
        self._field = field
        self._kind = editions[0].kind if editions else ""
        self.machines = {
            edition.catalog: MachineTable(tables.rows("service_factors", edition), tables.cells)
            for edition in editions
        }
        self._bands = {
            edition.catalog: sorted(
                (row["hours_to"], row["duty"]) for row in tables.rows("duty_bands", edition)
            )
            for edition in editions
        }

    def look_up(
        self,
        machine: str,
        driver_classes: Mapping[str, str | None],
        hours: float | None,
        power_hp: float,
        editions: Sequence[Edition],
    ) -> dict[str, Service]:
        """The factor in each of these catalogs. One that lacks the machine takes the others' highest."""
        matches = self._matches(machine)

        def own(catalog: str) -> Service:
            duty = self._duty(catalog, hours or ALL_DAY_HOURS)
            return self._service(machine, matches[catalog], driver_classes[catalog], duty, power_hp)

        services = {}
        for catalog in (edition.catalog for edition in editions):
            if catalog in matches:
                services[catalog] = own(catalog)
                continue
            service, lender = max(((own(other), other) for other in matches), key=lambda pair: pair[0].factor)
            warning = f"{catalog} lists no {self._field} {machine!r}, so its service factor is from {lender}."
            services[catalog] = service._replace(warning=warning)
        return services

    def _matches(self, machine: str) -> dict[str, Match]:
        """Each catalog's match. A match of only some words counts if no catalog has a better one."""
        found = {name: match for name, table in self.machines.items() if (match := table.match(machine))}
        if not found:
            names = list(dict.fromkeys(e.name for table in self.machines.values() for e in table.entries))
            if not names:
                raise InputError("no catalog has service factors, so give a service factor", "service_factor")
            raise self._error(machine, "is not known. The nearest are", likely_names(machine, names))
        best = max([match.fit for match in found.values()])
        return {
            name: match for name, match in found.items() if match.fit[0] > SOME_WORDS or match.fit == best
        }

    def _duty(self, catalog: str, hours: float) -> str | None:
        for hours_to, duty in self._bands[catalog]:
            if hours <= hours_to:
                return str(duty)
        return None

    def _service(
        self, machine: str, match: Match, driver_class: str | None, duty: str | None, power_hp: float
    ) -> Service:
        entries = match.entries if len(match.entries) == 1 else match.at_power(power_hp)
        entry, reading = entries[0], entries[0].factor(driver_class, duty)
        if len(entries) > 1 and not _agree(entries, driver_class, duty):
            raise self._error(machine, "could be any of", tuple(entry.name for entry in entries))
        column = _column_name(driver_class, duty)
        if reading is None:
            message = f"the table has no factor for {entry.name} ({column}), so give a service factor"
            raise InputError(message, "service_factor")
        notes = (f"The {self._field} {machine!r} was read as {entry.name!r}.",) if match.is_guess else ()
        return Service(reading.value, f"{entry.name}; {column}", (("table factor", reading),), notes)

    def _error(self, machine: str, problem: str, names: tuple[str, ...]) -> MachineError:
        listed = "".join(f"\n  {name}" for name in names)
        message = (
            f"{self._field} {machine!r} {problem}:{listed}\n`beltbook machines {self._kind}` lists them all."
        )
        return MachineError(message, self._field, names)


def _agree(entries: Sequence[Entry], driver_class: str | None, duty: str | None) -> bool:
    readings = [entry.factor(driver_class, duty) for entry in entries]
    return len({reading and reading.value for reading in readings}) == 1


def _column_name(driver_class: str | None, duty: str | None) -> str:
    names = [f"{duty} hours"] if duty else []
    if driver_class:
        names.insert(0, f"class {driver_class}" if driver_class.isupper() else driver_class.replace("_", " "))
    return ", ".join(names)


def given_service(request: AnyRequest, editions: Sequence[Edition]) -> dict[str, Service]:
    """The user's own factor for every catalog; or, for a check that names no machine, 1."""
    if request.service_factor is None:
        note = "No machine or service factor was given, so the drive is checked against the bare power."
        service = Service(1.0, "None was given", notes=(note,))
    elif isinstance(request, BeltRequest) and (request.machine or request.idler):
        note = "The service factor given is used as it is: the machine and the idler add nothing to it."
        service = Service(request.service_factor, "As given", notes=(note,))
    else:
        service = Service(request.service_factor, "As given")
    if service.factor < 1:
        service = service._replace(warning="A service factor below 1 sizes the drive for less than its load.")
    return {edition.catalog: service for edition in editions}


def notes_on(request: AnyRequest, services: Mapping[str, Service]) -> tuple[str, ...]:
    """What was assumed on the way to the service factors, and where the catalogs differ."""
    notes = [note for service in services.values() for note in service.notes]
    if any(service.terms for service in services.values()):
        if request.hours is None:
            notes.append(f"No hours were given, so {ALL_DAY_HOURS} a day are assumed.")
        if isinstance(request, BeltRequest) and request.driver is None:
            notes.append("No driver was given, so a normal-torque (NEMA B) motor is assumed.")
    if len({service.factor for service in services.values()}) > 1:
        each = ", ".join(f"{catalog} {service.factor:g}" for catalog, service in services.items())
        notes.append(f"The catalogs differ on the service factor, and each drive uses its own: {each}.")
    return tuple(dict.fromkeys(notes))
