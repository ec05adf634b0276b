"""Plain text and Markdown. A form feed starts a page."""

from pathlib import Path

from beltbook_pipeline.read.page import Line, Page


def read_text(path: Path) -> list[Page]:
    pages: list[list[Line]] = [[]]
    for number, text in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
        for index, part in enumerate(text.split("\f")):
            if index:
                pages.append([])
            pages[-1].append(Line(path.name, len(pages), number, part))
    return [Page(number, tuple(lines)) for number, lines in enumerate(pages, 1)]
