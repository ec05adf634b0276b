"""Files to pages of text. Knows formats, encodings and OCR, and nothing of belts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from beltbook.errors import SourceError
from beltbook_pipeline.model.page import Page
from beltbook_pipeline.read.formats import FileFormat, file_format
from beltbook_pipeline.read.printed.packed import PackedPages, unpack
from beltbook_pipeline.read.text import read_text


@dataclass(frozen=True)
class ReadOptions:
    """`pages` count from 1; None is all. `on_page` is told the pages done and the pages in all.

    `reader` names what finds the tables of a PDF; `auto` is the built-in finder.
    """

    pages: Sequence[int] | None = None
    jobs: int = 1
    on_page: Callable[[int, int], None] | None = None
    reader: Literal["auto", "camelot", "pdfplumber"] = "auto"

    def chosen(self, path: Path, count: int) -> list[int]:
        """The pages to read of a file that has `count`, in order."""
        wanted = range(1, count + 1) if self.pages is None else self.pages
        for number in wanted:
            if not 1 <= number <= count:
                raise SourceError(f"{path}: there is no page {number}; the last page is {count}")
        return sorted(set(wanted))


def read_source(path: Path, options: ReadOptions | None = None) -> Iterator[Page]:
    """The pages of a file in any supported format. Raises SourceError if it cannot be read."""
    options = options or ReadOptions()
    kind = file_format(path)
    if kind in ("pdf", "image"):
        from beltbook_pipeline.read.printed.pages import read_printed

        yield from (unpack(packed, path.name) for packed in read_printed(path, options))
        return
    if kind in ("hocr", "alto", "tesseract-tsv"):
        from beltbook_pipeline.read.recognized.pages import read_recognized

        yield from read_recognized(path, kind, options)
        return
    pages = _reader_of(kind)(path)
    chosen = set(options.chosen(path, pages[-1].number))
    yield from (page for page in pages if page.number in chosen)
    if options.on_page:
        options.on_page(len(chosen), len(chosen))


def load_source(path: Path, options: ReadOptions | None = None) -> Sequence[Page]:
    """Read a whole file, for a caller that holds many. The pages of a PDF or a picture stay packed."""
    if file_format(path) not in ("pdf", "image"):
        return list(read_source(path, options))
    from beltbook_pipeline.read.printed.pages import read_printed

    return PackedPages(read_printed(path, options or ReadOptions()), path.name)


def with_pages(pages: Sequence[Page], others: dict[int, Page]) -> Sequence[Page]:
    """Return a copy of what `load_source` gave, with other pages at these indexes."""
    if isinstance(pages, PackedPages):
        return pages.with_pages(others)
    return [others.get(index, page) for index, page in enumerate(pages)]


def _reader_of(kind: FileFormat) -> Callable[[Path], list[Page]]:
    """Each is imported only when it is needed."""
    if kind == "sheet":
        from beltbook_pipeline.read.sheets import read_sheet

        return read_sheet
    if kind == "html":
        from beltbook_pipeline.read.markup.html import read_html

        return read_html
    if kind == "docx":
        from beltbook_pipeline.read.office.docx import read_docx

        return read_docx
    return read_text
