"""Files to pages of text. Knows formats, encodings and OCR, and nothing of belts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from beltbook_pipeline.read.page import Page
from beltbook_pipeline.read.text import read_text


@dataclass(frozen=True)
class ReadOptions:
    """`pages` count from 1; None is all. `on_page` is told the pages done and the pages in all."""

    pages: Sequence[int] | None = None
    jobs: int = 1
    on_page: Callable[[int, int], None] | None = None


def read_source(path: Path, options: ReadOptions | None = None) -> Iterator[Page]:
    """The pages of a file in any supported format. Raises SourceError if it cannot be read."""
    yield from read_text(path)
