"""One edition's pages to checked rows: identify, extract, repair and check."""

from collections.abc import Iterable, Sequence

from beltbook.errors import SourceError
from beltbook_pipeline.build.accounts import Account, accounts_of, held_back
from beltbook_pipeline.build.checking import compare, decide
from beltbook_pipeline.build.facts import fact_rows
from beltbook_pipeline.check.typed_sources import shows_ocr_damage
from beltbook_pipeline.extract.kinds import extract_entry
from beltbook_pipeline.extract.unused_lines import report_unused_lines
from beltbook_pipeline.identify.entries import match_entries
from beltbook_pipeline.model.config import Catalog
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.model.records import Extraction, Finding, Row

_LOOKS_LIKE_OCR = (
    "The source looks typed, but has as many slips as OCR leaves, so they were repaired as OCR's."
)


def curate(catalog: Catalog, sources: Iterable[Sequence[Page]]) -> Extraction:
    """Find, read and check every table of `catalog` in its source files' pages.

    Rows have unique keys and inch units. A table that cannot be found or read is a finding. Raises
    SourceError if none is found at all.
    """
    sources = list(sources)
    entries, unlisted = match_entries(catalog, sources)
    extracted = [extract_entry(entry, catalog) if entry.spec.kind != "ignored" else [] for entry in entries]
    regions = [region for own in extracted for region in own]
    if not catalog.ocr and shows_ocr_damage(row for region in regions for row in region.result.rows):
        found = curate(catalog.model_copy(update={"ocr": True}), sources)
        found.findings.append(Finding("looks_like_ocr", "note", None, _LOOKS_LIKE_OCR))
        return found
    report_unused_lines(regions)
    found = compare(regions, catalog)
    accounts = accounts_of(entries, extracted, unlisted)
    if not any(account.table for account in accounts if account.state != "passed_over"):
        raise SourceError(
            next((a.finding.message for a in accounts if a.finding), "catalog.toml names no table to read")
        )
    found.findings += [account.finding for account in accounts if account.finding]
    found.rows += _with_holds(catalog, accounts, found)
    found.rows += [account.row(number) for number, account in enumerate((a for a in accounts if a.table), 1)]
    decide(found)
    return found


def _with_holds(catalog: Catalog, accounts: Sequence[Account], found: Extraction) -> list[Row]:
    rows = list(fact_rows(catalog))
    for row in rows:
        if row.table == "sections":
            row.fields["held_back"] = held_back(str(row.value("section")), accounts, found.rows)
    return rows
