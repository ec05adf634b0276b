"""A rating grid: figures by speed and size, as they are printed."""

from dataclasses import dataclass, field

from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.token import Token

BandTokens = tuple[Token, Token | None]


@dataclass
class RatingGrid:
    """Rows of ratings under one set of headings. Each row is its speed, then its figures.

    The columns are the sizes, each once for every section of `side_by_side`, and then the `bands` of
    add-ons. `placed` has the figure of each column for the rows whose blanks are known, by row number.
    `ratios` has each size's speed ratio, where the print rates several. `cautions` is what shading or a
    footnote says, by row and column. Where one table holds several grids, `label` has the words that are
    this one's alone. `unit` is the one that its figures carry, or the heading of their one column.
    A `doubt` keeps it from use. `remarks` say which figures were left out or moved, and why.
    """

    headings: list[Line]
    diameters: list[Token] = field(default_factory=list)
    teeth: list[Token] = field(default_factory=list)
    bands: list[BandTokens] = field(default_factory=list)
    rows: list[list[Token]] = field(default_factory=list)
    placed: dict[int, list[Token | None]] = field(default_factory=dict)
    ratios: list[float] = field(default_factory=list)
    side_by_side: tuple[str, ...] = ()
    size_unit: str | None = None
    cautions: dict[tuple[int, int], str] = field(default_factory=dict)
    label: str = ""
    doubt: str | None = None
    unit: str | None = None
    remarks: list[tuple[Token, str]] = field(default_factory=list)

    @property
    def sizes(self) -> list[Token]:
        return self.teeth or self.diameters


class NoGridError(Exception):
    """Why a view of a table is no grid. The view that `got_further` has the more telling reason."""

    def __init__(self, reason: str, *, got_further: bool = False) -> None:
        super().__init__(reason)
        self.got_further = got_further
