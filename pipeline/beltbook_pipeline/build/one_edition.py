"""One edition's share of a build. It runs in a worker process."""

from collections.abc import Sequence
from dataclasses import dataclass

from beltbook.errors import SourceError
from beltbook_pipeline.build import cache
from beltbook_pipeline.build.checking import decide, decide_new_doubts
from beltbook_pipeline.build.columns import Tabulated, tabulate
from beltbook_pipeline.build.editions import Edition
from beltbook_pipeline.build.rereading import read_and_curate
from beltbook_pipeline.check.causes import suspect_findings
from beltbook_pipeline.check.cross_maker import TABLES as COMPARED_TABLES
from beltbook_pipeline.check.last_edition import doubt_raised_figures
from beltbook_pipeline.corrections.apply import apply_corrections
from beltbook_pipeline.corrections.file import read_corrections
from beltbook_pipeline.corrections.model import Correction
from beltbook_pipeline.identify.survey import Survey
from beltbook_pipeline.model.line import Place
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.model.records import Cell, Extraction, Finding
from beltbook_pipeline.read import ReadOptions


@dataclass
class Part:
    """Some of an edition's tables, with their findings and corrections, not yet corrected."""

    extraction: Extraction
    corrections: list[Correction]
    line_texts: dict[Place, str]


def build_edition(edition: Edition, options: ReadOptions) -> tuple[Tabulated, Part]:
    """The tables that depend on this edition alone, finished, and the rest, to compare between makers."""
    corrections = read_corrections(edition.corrections)
    extraction, line_texts = read_edition(edition, options)

    def part(is_compared: bool) -> Part:
        rows = [row for row in extraction.rows if (row.table in COMPARED_TABLES) == is_compared]
        findings = [f for f in extraction.findings if (f.table in COMPARED_TABLES) == is_compared]
        own = [c for c in corrections if (c.table in COMPARED_TABLES) == is_compared]
        return Part(Extraction(rows, findings), own, line_texts)

    return finish(edition, part(False)), part(True)


def read_edition(
    edition: Edition, options: ReadOptions, surveyed: Survey | None = None
) -> tuple[Extraction, dict[Place, str]]:
    """The edition's checked rows before any correction, and the source line of each finding."""
    edition = edition.uncorrected()
    if isinstance(cached := cache.load(edition, "read"), tuple):
        return cached
    extraction, sources = read_and_curate(edition.config, edition.sources, options, surveyed)
    if isinstance(extraction, SourceError):
        raise SourceError(f"{edition.folder}: {extraction}")
    if last := edition.previous:
        doubt_raised_figures(extraction.rows, last.name, lambda: read_edition(last, options)[0].rows)
        decide_new_doubts(extraction)
    read = extraction, _line_texts(extraction.findings, sources)
    cache.store(edition, read, "read")
    return read


def finish(edition: Edition, part: Part) -> Tabulated:
    extraction = part.extraction
    extraction.findings[:0] = suspect_findings(extraction.rows)
    try:
        apply_corrections(extraction, part.corrections, part.line_texts)
    except SourceError as error:
        raise SourceError(f"{edition.folder}/{error}") from None
    if part.corrections:
        _flag_anew(extraction, part.corrections)
    return tabulate(edition.catalog, edition.name, extraction)


def _flag_anew(extraction: Extraction, corrections: Sequence[Correction]) -> None:
    """Validate the corrected tables again: a corrected row leaves its law's fit, which may show another."""
    marked = [
        (row.table, cell)
        for row in extraction.rows
        for cell in row.fields.values()
        if isinstance(cell, Cell) and cell.status in ("suspect", "corrected")
    ]
    known = {cell for _, cell in marked if cell.status == "suspect"}
    tables = {correction.table or "" for correction in corrections}
    tables |= {table for table, cell in marked if cell.status == "corrected"}
    decide(extraction, tables)
    extraction.findings += suspect_findings([row for row in extraction.rows if row.table in tables], known)


def _line_texts(findings: list[Finding], sources: Sequence[Sequence[Page]]) -> dict[Place, str]:
    lines = (line for pages in sources for page in pages for line in page.lines)
    named = {finding.place[:3] for finding in findings if finding.place}
    texts = {key: x.text for x in lines if (key := (x.source_file, x.page, x.number)) in named}
    return {f.place: texts.get(f.place[:3], "") for f in findings if f.place}
