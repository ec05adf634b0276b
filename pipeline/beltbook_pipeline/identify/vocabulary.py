"""vocabulary.toml and kinds.toml, compiled."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

Pattern = re.Pattern[str]


class Role(NamedTuple):
    name: str
    shape: str
    words: Pattern
    rather_not: Pattern


class KindWords(NamedTuple):
    title: Pattern
    roles: tuple[Role, ...]
    needs: Sequence[Sequence[str]]
    by_shape: Sequence[str]
    band: str | None
    rises: str | None


def any_of(patterns: Iterable[str]) -> Pattern:
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns) or "(?!)", re.IGNORECASE)


def _each(group: Mapping[str, Sequence[str]]) -> dict[str, Pattern]:
    return {name: any_of(patterns) for name, patterns in group.items()}


def load(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath(name).read_text("utf-8"))


_DATA = load("vocabulary.toml") | load("kinds.toml")
UNIT_WORDS = _each(_DATA["units"])
WORDS = _each(_DATA["words"])
SUBJECTS = _each(_DATA["subjects"])
DRIVE_SELECTION = "a drive selection table"
SECTION_SPELLINGS = _each(_DATA["section_spellings"])
DRIVERS = _each(_DATA["drivers"])
DUTIES = _each(_DATA["duties"])
DRIVER_CLASSES = _each(_DATA["driver_classes"])
ROLES = {
    name: Role(name, role["shape"], any_of(role["words"]), any_of(role.get("rather_not", ())))
    for name, role in _DATA["roles"].items()
}
KINDS = {
    name: KindWords(
        any_of(kind["title"]),
        tuple(ROLES[role] for role in kind.get("roles", ())),
        kind.get("needs", ()),
        kind.get("by_shape", ()),
        kind.get("band"),
        kind.get("rises"),
    )
    for name, kind in _DATA["kinds"].items()
}
