"""What is known of a table once its words have been read."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from beltbook_pipeline.identify.rating_grids.grid import RatingGrid as RatingGrid
from beltbook_pipeline.identify.words import Words
from beltbook_pipeline.model.table import Table
from beltbook_pipeline.model.table_spec import Kind
from beltbook_pipeline.model.token import Token


@dataclass(frozen=True)
class Basis:
    """What a table's figures are for. `unit` is that of its body; `size_unit` of its diameters or lengths."""

    sections: tuple[str, ...] = ()
    product: str | None = None
    unit: str | None = None
    size_unit: str | None = None
    width_in: float | None = None
    reference_length_in: float | None = None


@dataclass
class Record:
    """One entry of a list, or one figure of a grid with its labels. `cells` and `units` are by role.

    `facts` are what its headings say of it, such as its duty.
    It is not `is_placed` if its row's blanks are lost.
    """

    cells: dict[str, Token]
    units: dict[str, str] = field(default_factory=dict)
    facts: dict[str, str] = field(default_factory=dict)
    is_placed: bool = True


class ServiceColumn(NamedTuple):
    """`hours_to` is the most hours a day of its duty, if its heading says."""

    driver_class: str | None
    duty: str | None
    hours_to: float | None = None


@dataclass
class MachineGroup:
    """Machines that share a row of service factors. `factors` holds None for a blank whose place is known.

    With a `name`, the machines are the lines of that one name.
    """

    machines: list[Token] = field(default_factory=list)
    factors: list[Token | None] = field(default_factory=list)
    name: str | None = None
    is_guessed: bool = False  # nothing shows where its machines end and the next group's begin


@dataclass(eq=False)
class Identified:
    """A table, or one series of it. With no `kind`, `subject` may say what else it is.

    Ratings have `grids`, service factors `columns` and `groups`, and the other kinds `records`.
    `doubts` are what must be settled before it is used, and `guesses` the fields of `basis` that its words
    do not state.
    """

    table: Table
    words: Words
    kind: Kind | None = None
    basis: Basis = Basis()
    grids: list[RatingGrid] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    columns: list[ServiceColumn] = field(default_factory=list)
    groups: list[MachineGroup] = field(default_factory=list)
    subject: str | None = None
    doubts: list[str] = field(default_factory=list)
    guesses: dict[str, str] = field(default_factory=dict)

    @cached_property
    def page(self) -> tuple[str, int, int]:
        """Tables of one page have the same text around them, even in a file with no page numbers."""
        place, around = self.table.place, self.table.around
        return place.source_file, place.page, around[0].number if around else 0
