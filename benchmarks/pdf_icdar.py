"""Table extraction on the ICDAR 2013 documents in ../shared, beside camelot and pdfplumber.

Usage: python -m benchmarks.pdf_icdar [FOLDER]

The documents were labelled by Göbel, Hassan, Oro and Orsi. The score counts pairs of numbers that are
neighbors in a row or a column.
"""

import os
import runpy
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import camelot
import pdfplumber

from beltbook_pipeline.read import read_source

SHARED = Path(__file__).parents[2] / "shared"

Tables = Sequence[Sequence[Sequence[str | None]]]


def with_beltbook(pdf: Path) -> Tables:
    return [table for page in read_source(pdf) for table in page.tables]


def with_camelot(pdf: Path, flavor: str) -> Tables:
    with warnings.catch_warnings(action="ignore"):
        return [table.data for table in camelot.io.read_pdf(str(pdf), pages="all", flavor=flavor)]


def with_pdfplumber(pdf: Path) -> Tables:
    with pdfplumber.open(pdf) as document:
        return [table for page in document.pages for table in page.extract_tables()]


READERS: dict[str, Callable[[Path], Tables]] = {
    "Beltbook": with_beltbook,
    **{
        f"camelot, {flavor}": partial(with_camelot, flavor=flavor)
        for flavor in ("lattice", "stream", "hybrid")
    },
    "pdfplumber, defaults": with_pdfplumber,
}


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else SHARED / "outside" / "icdar2013"
    if not (SHARED / "score_icdar.py").exists() or not folder.exists():
        print("Skipped: the ICDAR 2013 documents and their scorer are not in ../shared.")
        return
    scorer = runpy.run_path(str(SHARED / "score_icdar.py"))
    pdfs = scorer["labelled"](folder)
    print(f"| reader, on {len(pdfs)} documents | precision | recall | F1 | CPU s |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as empty_cache:
        os.environ["BELTBOOK_CACHE"] = empty_cache
        for name, reader in READERS.items():
            started = time.process_time()
            scores = " | ".join(f"{score:.3f}" for score in scorer["score"](pdfs, reader))
            print(f"| {name} | {scores} | {time.process_time() - started:.1f} |", flush=True)


if __name__ == "__main__":
    main()
