"""Every table of an edition's files, with its readings. This is the slow half of identify, and runs once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from beltbook_pipeline.identify.identity import Surveyed
from beltbook_pipeline.identify.likeness import likenesses, sample_of
from beltbook_pipeline.identify.limit_lines import noting_limits
from beltbook_pipeline.identify.readings import survey_table
from beltbook_pipeline.identify.sections import Sections
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.line import Line
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.model.table_spec import TableSpec
from beltbook_pipeline.recover.tables import find_tables


@dataclass
class Survey:
    """`lines` has each file's lines, but only if an entry with a `title` needs them."""

    tables: list[Surveyed] = field(default_factory=list)
    lines: list[list[Line]] = field(default_factory=list)
    limit_lines: list[Line] = field(default_factory=list)

    def compare_with(self, catalog: Catalog) -> None:
        """Score the tables against the entries of a catalog.toml that was drafted from this survey."""
        for table in self.tables:
            table.likeness = likenesses(table, catalog.tables) if table.readings else {}


def survey(sources: Iterable[Iterable[Page]], catalog: Catalog | None = None) -> Survey:
    """Find and read each file's tables. Of one that nothing can use, keep only the first and last rows."""
    sections, specs = Sections(catalog.sections if catalog else None), catalog.tables if catalog else ()
    found = Survey()
    for pages in sources:
        if any(spec.title for spec in specs):
            pages = list(pages)
            found.lines.append([line for page in pages for line in page.lines if line.text.strip()])
        found.tables += _surveyed(noting_limits(pages, found.limit_lines), sections, specs)
    return found


def _surveyed(pages: Iterable[Page], sections: Sections, specs: Sequence[TableSpec]) -> Iterator[Surveyed]:
    names_words = any(spec.words or spec.title for spec in specs)
    for table in find_tables(pages):
        one = survey_table(table, sections)
        one.sample, one.cell_count = sample_of(table), sum(1 for _ in table.cells())
        one.likeness = likenesses(one, specs)
        if not (one.readings or one.likeness or names_words):
            filled = [row for row in table.rows if any(cell.text for cell in row.cells)]
            one.table = replace(table, rows=(filled[0], filled[-1]), notes=(), around=table.around[:1])
        yield one
