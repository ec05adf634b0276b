"""NEMA's limits on a motor's sheave. They protect the motor, so one catalog can fill another's gaps."""

from typing import NamedTuple

from beltbook.catalog import Edition, Tables
from beltbook.cells import Reading
from beltbook.drivers import listed_motor_rpm

# Nameplate powers in kW convert to a little over the hp size that they stand for: 7.5 kW is 10.06 hp.
_NAMEPLATE_SLACK = 1.01
# A slower shaft is a gearbox's, whatever turns it.
_SLOWEST_MOTOR_RPM = 500


class MotorLimits(NamedTuple):
    """A row of NEMA's table. Where it `covers` only a lighter motor, its diameter is just a floor."""

    motor_hp: float
    motor_rpm: float
    min_diameter: Reading
    max_face: Reading | None
    covers: bool = True


class MotorTables:
    """Every catalog's rows, by motor speed and rising power."""

    def __init__(self, tables: Tables) -> None:
        printed = {edition: _read_rows(edition, tables) for edition in tables.editions}
        faces = {
            (edition.family, row.motor_hp, row.motor_rpm): row.max_face
            for edition, rows in printed.items()
            for row in rows
            if row.max_face
        }
        self._rows: dict[str, dict[float, list[MotorLimits]]] = {}
        for edition, rows in printed.items():
            for row in rows:
                face = row.max_face or faces.get((edition.family, row.motor_hp, row.motor_rpm))
                by_speed = self._rows.setdefault(edition.catalog, {})
                by_speed.setdefault(row.motor_rpm, []).append(row._replace(max_face=face))

    def limits(self, catalog: str, power_hp: float, rpm: float) -> MotorLimits | None:
        """The catalog's row for this motor. Beyond its table, the largest minimum that any catalog gives."""
        if catalog not in self._rows or rpm < _SLOWEST_MOTOR_RPM:
            return None
        if (own := self._row(catalog, power_hp, rpm)).covers:
            return own
        hardest = max(own, *(self._row(other, power_hp, rpm) for other in self._rows), key=_diameter_in)
        return hardest._replace(max_face=None, covers=False)

    def _row(self, catalog: str, power_hp: float, rpm: float) -> MotorLimits:
        """That of the smallest listed motor of at least this power."""
        by_speed = self._rows[catalog]
        speed = listed_motor_rpm(by_speed, rpm)
        rows = by_speed[speed or min(by_speed)]
        for row in rows:
            if row.motor_hp * _NAMEPLATE_SLACK >= power_hp:
                return row if speed else row._replace(covers=False)
        return max(reversed(rows), key=_diameter_in)._replace(covers=False)


def _diameter_in(row: MotorLimits) -> float:
    return row.min_diameter.value


def _read_rows(edition: Edition, tables: Tables) -> list[MotorLimits]:
    cells, motor = tables.cells, ("motor_hp", "motor_rpm")
    rows = [
        MotorLimits(row["motor_hp"], row["motor_rpm"], smallest, cells.reading(row, "max_face_in"))
        for row in tables.rows("min_sheaves", edition)
        if cells.trusts(row, *motor) and (smallest := cells.reading(row, "min_diameter_in", motor, safer=max))
    ]
    return sorted(rows, key=lambda row: row.motor_hp)
