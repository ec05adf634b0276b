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
    this one's alone. A `doubt` keeps it from use.
    `unheaded` has the first figure of each column that goes on from the sizes, but whose heading is none.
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
    unheaded: list[Token] = field(default_factory=list)

    @property
    def has_columns(self) -> bool:
        return bool(self.diameters or self.teeth or self.bands)

    @property
    def sizes(self) -> list[Token]:
        return self.teeth or self.diameters
