"""A list of jobs in, one result a row out. Rows are read, sized and printed one at a time."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from beltbook import Drive, FieldSpec, InputError, Selection
from beltbook.fields import Request
from beltbook.units import System
from beltbook_app.drives.columns import brief_columns, brief_row, full_columns, full_row
from beltbook_app.options import Format
from beltbook_app.output import print_rows, warn
from beltbook_pipeline.read.lists import Record, open_records

# Other headings that plant lists use for a field.
_ALSO_CALLED = {
    "power": ("motor power", "motor"),
    "rpm": ("driver rpm", "motor rpm", "driver speed", "motor speed"),
    "driven_rpm": ("driven speed",),
    "center": ("centre", "center distance", "centre distance"),
    "machine": ("driven machine",),
    "hours": ("hours a day", "hours per day"),
    "service_factor": ("sf",),
}
_POWER_HEADINGS = {"hp": "power hp", "horsepower": "power hp", "kw": "power kw"}
# These set how the whole list is printed, so a column cannot change them.
_NOT_COLUMNS = ("units", "limit")


@dataclass(frozen=True)
class Batch:
    """`defaults` are the flags given, which fill a row's blanks."""

    path: Path
    request: type[Request]
    drive: type[Drive]
    defaults: Mapping[str, object]
    answer: Callable[[Any], Selection[Drive]]


class _Outcome(NamedTuple):
    record: Record
    result: str
    message: str
    selection: Selection[Drive] | None = None


def run_batch(batch: Batch, format: Format, explain: bool) -> int:
    """Print every row's result. The exit status is 2 if a row is bad, else 1 if one has no passing drive."""
    specs = {spec.name: spec for spec in batch.request.specs()}
    defaults = {name: specs[name].read(given) for name, given in batch.defaults.items()}
    units: System = "metric" if defaults.get("units") == "metric" else "inch"
    headings = _headings(spec for spec in specs.values() if spec.name not in _NOT_COLUMNS)
    counts: Counter[str] = Counter()
    with open_records(batch.path, headings) as listed:
        known = set(headings.values())
        _require_columns(batch, {name.split()[0] for name in listed.header if name in known})
        carried = [name for name in dict.fromkeys(listed.header) if name and name not in known]
        if carried:
            warn(f"note: these columns are not job fields, and are only copied: {', '.join(carried)}")

        def outcomes() -> Iterator[_Outcome]:
            for record in _with_units_row(listed.records, specs):
                outcome = _size(batch, record, specs, defaults)
                counts[outcome.result] += 1
                if outcome.result == "error":
                    warn(f"error: {batch.path}, line {record.line}: {outcome.message}")
                yield outcome

        if format is Format.json:
            print_rows(_JSON_COLUMNS, (_json_row(outcome, explain) for outcome in outcomes()), format)
        else:
            _print_flat(batch.drive, outcomes(), carried, units, format)
    if not counts:
        raise InputError(f"{batch.path} has a header but no jobs")
    warn(
        f"{counts.total()} jobs: " + ", ".join(f"{count} {result}" for result, count in counts.most_common())
    )
    return 2 if counts["error"] else int(counts["ok"] < counts.total())


def _headings(specs: Iterable[FieldSpec]) -> dict[str, str]:
    """Each accepted heading, and its column: a field's name, then its unit if the heading has one."""
    headings: dict[str, str] = {}
    for spec in specs:
        for name in (spec.name, *_ALSO_CALLED.get(spec.name, ())):
            units = [unit for unit in spec.quantity.factors if unit[0].isalpha()] if spec.quantity else []
            headings |= {f"{name} {unit}": f"{spec.name} {unit}" for unit in units}
            # A column headed `motor` is as likely a tag as a power.
            headings |= {} if name == "motor" else {name: spec.name}
    return headings | _POWER_HEADINGS


def _require_columns(batch: Batch, columns: set[str]) -> None:
    for spec in batch.request.specs():
        if spec.required and spec.name not in columns and spec.name not in batch.defaults:
            raise InputError(f"{batch.path} has no column {spec.name}, and no flag gives it")


def _with_units_row(records: Iterator[Record], specs: Mapping[str, FieldSpec]) -> Iterator[Record]:
    """The records. If the first holds nothing but its columns' units, they join the headings."""
    if (first := next(records, None)) is None:
        return
    quantities = {column: specs[column.split()[0]].quantity for column in first.values}
    units = {column: first.values[column].strip("()[] ") for column in quantities if quantities[column]}
    if not units or not all((q := quantities[column]) and q.factor(unit) for column, unit in units.items()):
        yield from chain([first], records)
        return
    renamed = {column: f"{column.split()[0]} {unit}".strip() for column, unit in units.items()}
    for record in records:
        yield replace(
            record, values={renamed.get(column, column): text for column, text in record.values.items()}
        )


def _size(
    batch: Batch, record: Record, specs: Mapping[str, FieldSpec], defaults: Mapping[str, object]
) -> _Outcome:
    try:
        given = {**defaults, **_fields(record, specs), **({"limit": 1} if "limit" in specs else {})}
        # A row's own machine outranks a service factor given for the whole list.
        if "service_factor" not in record.values and {"machine", "duty"} & record.values.keys():
            given.pop("service_factor", None)
        selection = batch.answer(batch.request.parse(given))
    except InputError as error:
        return _Outcome(
            record, "error", "; ".join(line.strip() for line in str(error).splitlines()).replace(":;", ":")
        )
    if not selection.drives:
        return _Outcome(record, "no drive", " ".join(r.message for r in selection.reasons[:1]), selection)
    faults = [check.message for check in selection.drives[0].checks if check.outcome == "fail"]
    return _Outcome(record, "fails" if faults else "ok", " ".join([*faults, *selection.notes]), selection)


def _fields(record: Record, specs: Mapping[str, FieldSpec]) -> dict[str, str]:
    if record.problem:
        raise InputError(record.problem)
    fields: dict[str, str] = {}
    for column, text in record.values.items():
        name, _, unit = column.partition(" ")
        if name in fields:
            raise InputError(f"{name} is given in two columns", name)
        if specs[name].quantity:
            text = record.number_text(column)
        fields[name] = f"{text} {unit}" if unit and text[-1].isnumeric() else text
    return fields


_JSON_COLUMNS = (
    "line",
    "other_columns",
    "result",
    "message",
    "service_factor",
    "design_hp",
    "drives",
    "reasons",
)


def _json_row(outcome: _Outcome, explain: bool) -> list[object]:
    selection = (
        outcome.selection.to_dict(explain=explain) if outcome.selection else {"drives": [], "reasons": []}
    )
    about = [outcome.record.line, outcome.record.extra, outcome.result, outcome.message]
    return [*about, *(selection.get(name) for name in _JSON_COLUMNS[len(about) :])]


def _print_flat(
    kind: type[Drive], outcomes: Iterable[_Outcome], carried: list[str], units: System, format: Format
) -> None:
    is_brief = format is Format.table
    columns = brief_columns(kind) if is_brief else full_columns(kind, units)

    def row(outcome: _Outcome) -> list[object]:
        figures: list[object] = [None] * len(columns)
        message = outcome.message
        if outcome.selection and outcome.selection.drives:
            drive = outcome.selection.drives[0]
            figures = brief_row(drive, units) if is_brief else full_row(drive, units)
            if is_brief:
                message = ", ".join(
                    dict.fromkeys(c.name for c in drive.checks if c.outcome in ("fail", "warn"))
                )
        return [
            outcome.record.line,
            *map(outcome.record.extra.get, carried),
            outcome.result,
            *figures,
            message,
        ]

    print_rows(["line", *carried, "result", *columns, "message"], map(row, outcomes), format)
