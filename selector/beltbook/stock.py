"""Stock belts, and how a request's catalog, section and belt are found among the sections."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from beltbook.catalog import BELT_NUMBER, Edition, Section, Tables, squash
from beltbook.errors import InputError

S = TypeVar("S", bound=Section)


class Belt(NamedTuple):
    """`is_stock` is false for a length that the catalog names but does not list for sale."""

    length_in: float
    name: str
    is_stock: bool
    cell_id: str | None = None
    weight_lb: float | None = None


def stock_belts(section: Section, siblings: Sequence[Section], tables: Tables) -> tuple[Belt, ...]:
    """Single belts by rising length: from the belt list, else the stock drives, else the length factors."""
    belts = (
        _listed_belts(section, tables)
        or _belts_of_stock_drives(section, siblings, tables)
        or _belts_of_length_factors(section, tables)
    )
    return tuple(sorted({belt.length_in: belt for belt in belts}.values()))


def _listed_belts(section: Section, tables: Tables) -> list[Belt]:
    belts = []
    for row in tables.rows("belts", section.edition, section.name):
        if (row["strands"] or 1) == 1 and tables.cells.trusts(row, "part_number", "length_in"):
            weight_lb = row["weight_lb"] if tables.cells.trusts(row, "weight_lb") else None
            belts.append(Belt(row["length_in"], row["part_number"], True, row["part_number_cell"], weight_lb))
    return belts


def _belts_of_stock_drives(section: Section, siblings: Sequence[Section], tables: Tables) -> list[Belt]:
    belts = []
    for row in tables.rows("center_distances", section.edition, section.stock_section):
        if tables.cells.trusts(row, "belt") and (found := _owner(row["belt"], section, siblings)):
            number = found[1]
            name = row["belt"] if section.name == section.stock_section else section.belt_name(number)
            belts.append(Belt(section.belt_length_in(number), name, True, row["belt_cell"]))
    return belts


def _belts_of_length_factors(section: Section, tables: Tables) -> list[Belt]:
    rows = tables.rows("length_factors", section.edition, section.length_section)
    lengths_in = [row["length_in"] for row in rows if tables.cells.trusts(row, "length_in")]
    return [Belt(length, section.belt_name(section.number_of_length(length)), False) for length in lengths_in]


def _owner(name: str, section: Section, siblings: Sequence[Section]) -> tuple[Section, float] | None:
    """The section of the same groove that names its belts so, and the belt's number."""
    for sibling in (section, *siblings):
        if sibling.profile == section.profile and (number := sibling.belt_number(name)):
            return sibling, number
    return None


def nearest_belts(
    belts: tuple[Belt, ...], lengths_in: Sequence[float], wanted_in: float, and_longer: bool
) -> tuple[Belt, ...]:
    """The belts on either side of a length, the nearer first; then the longer ones, if they are wanted."""
    longer = bisect_left(lengths_in, wanted_in)
    either_side = belts[max(longer - 1, 0) : longer + 1]
    if len(either_side) == 2 and lengths_in[longer] - wanted_in <= wanted_in - lengths_in[longer - 1]:
        either_side = either_side[::-1]
    return either_side + belts[longer + 1 :] if and_longer else either_side


def pick_sections(
    sections: Sequence[S], editions: Sequence[Edition], name: str | None
) -> tuple[list[S], Sequence[Edition]]:
    """Those of the catalogs' sections that are so named, or else of that groove; and their catalogs."""
    catalogs = {edition.catalog for edition in editions}
    offered = [section for section in sections if section.edition.catalog in catalogs]
    if name is None:
        return offered, editions
    named = [section for section in offered if squash(section.name) == squash(name)]
    if found := named or [section for section in offered if squash(section.profile) == squash(name)]:
        return found, list(dict.fromkeys(section.edition for section in found))
    known = ", ".join(dict.fromkeys(section.name for section in offered)) or "none"
    raise InputError(
        f"section {name!r} is not in {', '.join(sorted(catalogs))}. There are: {known}", "section"
    )


def find_belt(
    name: str, choices: Sequence[tuple[S, Sequence[Belt]]], everything: Sequence[Section]
) -> tuple[S, Belt]:
    """The belt as typed, and which of the chosen sections (each with its stock belts) it belongs to."""
    typed = squash(name)
    fits = [fit for section, belts in choices if (fit := _fit(typed, section, belts, everything))]
    if not fits:
        examples = ", ".join(belts[len(belts) // 2].name for _, belts in choices if belts)
        names = ", ".join(dict.fromkeys(section.name for section, _ in choices))
        hint = f". Belts are named like {examples}" if examples else ""
        raise InputError(f"belt {name!r} is not a belt of section {names}{hint}", "belt")
    closest = min(rank for rank, _, _ in fits)
    best = [(section, belt) for rank, section, belt in fits if rank == closest]
    best = [(section, belt) for section, belt in best if not section.missing_table] or best
    if len(best) > 1:
        places = ", ".join(f"{section.edition.catalog} {section.name}" for section, _ in best)
        raise InputError(f"belt {name!r} could be of {places}. Give the catalog and section", "section")
    return best[0]


def _fit(
    typed: str, section: S, belts: Sequence[Belt], everything: Sequence[Section]
) -> tuple[int, S, Belt] | None:
    """How closely the name fits a section (0 is best), and the belt that it then means."""
    if listed := next((belt for belt in belts if squash(belt.name) == typed), None):
        return 0 if listed.is_stock else 1, section, listed
    siblings = [other for other in everything if other.edition is section.edition]
    if owned := _owner(typed, section, siblings):
        owner, number = owned
        rank = 1 if owner is section else 2
    elif loose := re.fullmatch(rf"(?:{re.escape(squash(section.profile))}[A-Z]*)?({BELT_NUMBER})", typed):
        rank, owner, number = 3, section, float(loose[1])
    else:
        return None
    length_in = section.belt_length_in(number)
    same = next((belt for belt in belts if abs(belt.length_in - length_in) < 0.01), None)
    if same and (same.is_stock or owner is section):
        return rank, section, same
    return rank, section, Belt(length_in, owner.belt_name(number), False)
