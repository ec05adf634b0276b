"""Tables and prose to a PDF, with ReportLab."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal
from xml.sax.saxutils import escape

from reportlab.lib.enums import TA_CENTER, TA_JUSTIFY, TA_RIGHT
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

# In place of a cell's text: it is merged with the cell to its left, or above.
LEFT, UP = "<", "^"
MARGIN_PT = 30

_RAISED = re.compile("[⁰¹²³⁴-⁹]+")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")

pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))
pdfmetrics.registerFont(TTFont("Vera-Bold", "VeraBd.ttf"))


@dataclass(frozen=True)
class Look:
    rules: Literal["grid", "columns", "heading", "stripes", "none"]
    font: str = "Helvetica"
    bold: str = "Helvetica-Bold"
    size_pt: float = 8
    align: Literal["CENTER", "RIGHT"] = "CENTER"
    padding_em: float = 0.5


LOOKS = {
    "ruled": Look("grid"),
    "unruled": Look("none", "Times-Roman", "Times-Bold", 9, "RIGHT"),
    "striped": Look("stripes", "Vera", "Vera-Bold", 7.5),
    "column-ruled": Look("columns", "Courier", "Courier-Bold", 8, "RIGHT", 0.4),
    "tight": Look("heading", size_pt=7, align="RIGHT", padding_em=0.2),
}


@dataclass(frozen=True)
class Printed:
    title: str
    head: Sequence[Sequence[str]]
    body: Sequence[Sequence[str]]
    has_labels: bool = False  # the first column is words, set flush left
    repeats_head: bool = True  # on each page that it runs onto

    @property
    def rows(self) -> list[list[str]]:
        return [list(row) for row in (*self.head, *self.body)]

    @property
    def grid(self) -> tuple[tuple[str, ...], ...]:
        """What a reader should make of it."""
        return tuple(tuple("" if cell in (LEFT, UP) else cell for cell in row) for row in self.rows)


# A table, tables side by side, or a paragraph.
Item = Printed | tuple[Printed, ...] | str


def typeset(path: Path, pages: Sequence[Sequence[Item]], look: Look, **document: Any) -> Path:
    """Each of `pages` starts a page; a long table runs on, under its heading again."""
    rows = [item if isinstance(item, tuple) else (item,) for page in pages for item in page]
    widest = max((sum(_width(t, look) for t in row if isinstance(t, Printed)) for row in rows), default=0)
    size = document.pop("pagesize", (max(letter[0], widest + 2 * MARGIN_PT), letter[1]))
    story: list[Flowable] = []
    for page in pages:
        story += [part for item in page for part in _flowables(item, look)]
        story[-1] = PageBreak()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN_PT)
    SimpleDocTemplate(str(path), pagesize=size, invariant=True, **margins, **document).build(story[:-1])
    return path


def typescript(path: Path, text: str, font: str = "Courier") -> Path:
    """Plain text set line by line. A form feed starts a page, and each page is as large as it needs."""
    canvas = Canvas(str(path), invariant=True)
    for page in text.expandtabs(4).split("\f"):
        lines = page.split("\n")
        size_pt = min(7, 14_000 / 1.3 / len(lines))
        width = max(pdfmetrics.stringWidth(line, font, size_pt) for line in lines)
        height = 1.25 * size_pt * len(lines)
        canvas.setPageSize((width + 2 * MARGIN_PT, height + 2 * MARGIN_PT))
        canvas.setFont(font, size_pt)
        for number, line in enumerate(lines):
            canvas.drawString(MARGIN_PT, MARGIN_PT + height - 1.25 * size_pt * number, line)
        canvas.showPage()
    canvas.save()
    return path


def _flowables(item: Item, look: Look) -> list[Flowable]:
    gap = Spacer(1, 2 * look.size_pt)
    if isinstance(item, str):
        return [Paragraph(escape(item), _style(look, alignment=TA_JUSTIFY)), gap]
    if isinstance(item, Printed):
        size_pt = look.size_pt + 2
        style = _style(replace(look, font=look.bold, size_pt=size_pt), spaceAfter=4)
        return [*[Paragraph(escape(item.title), style)] * bool(item.title), _table(item, look), gap]
    cells = [_flowables(table, look)[:-1] for table in item]
    widths = [_width(table, look) for table in item]
    return [Table([cells], widths, style=[("VALIGN", (0, 0), (-1, -1), "TOP")], hAlign="LEFT"), gap]


def _style(look: Look, **more: Any) -> ParagraphStyle:
    return ParagraphStyle("", fontName=look.font, fontSize=look.size_pt, leading=1.2 * look.size_pt, **more)


def _width(table: Printed, look: Look) -> float:
    title = pdfmetrics.stringWidth(table.title, look.bold, look.size_pt + 2)
    return max(sum(_column_widths(table, look)), float(title)) + 4 * look.size_pt


def _spans(rows: list[list[str]]) -> Iterator[tuple[int, int, int, int]]:
    """First and last column and row of each cell."""
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            if text not in (LEFT, UP):
                right = next((n for n in range(x + 1, len(row)) if row[n] != LEFT), len(row)) - 1
                bottom = next((n for n in range(y + 1, len(rows)) if rows[n][x] != UP), len(rows)) - 1
                yield x, y, right, bottom


def _column_widths(table: Printed, look: Look) -> list[float]:
    rows = table.rows
    widths = [0.0] * len(rows[0])
    for x, y, right, _ in sorted(_spans(rows), key=lambda span: span[2] - span[0]):
        font = look.bold if y < len(table.head) else look.font
        lines = rows[y][x].translate(_LOWERED).split("\n")
        needed = max(pdfmetrics.stringWidth(line, font, look.size_pt) for line in lines)
        lacking = needed + 2 * look.padding_em * look.size_pt + 0.5 - sum(widths[x : right + 1])
        for column in range(x, right + 1):
            widths[column] += max(lacking, 0) / (right + 1 - x)
    return widths


def _table(table: Printed, look: Look) -> Table:
    last_head, whole = len(table.head) - 1, ((0, 0), (-1, -1))
    head, body = ((0, 0), (-1, last_head)), ((0, last_head + 1), (-1, -1))
    style: list[tuple[Any, ...]] = [
        ("FONT", *whole, look.font, look.size_pt, 1.15 * look.size_pt),
        ("ALIGN", *whole, look.align),
        ("VALIGN", *whole, "MIDDLE"),
        *((f"{side}PADDING", *whole, look.padding_em * look.size_pt) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", *whole, 0.2 * look.size_pt) for side in ("TOP", "BOTTOM")),
        *[("ALIGN", (0, 0), (0, -1), "LEFT")] * table.has_labels,
        *[("FONTNAME", *head, look.bold)] * bool(table.head),
    ]
    for x, y, right, bottom in _spans(table.rows):
        if (x, y) != (right, bottom):
            style.append(("SPAN", (x, y), (right, bottom)))
        if right > x and y <= last_head:
            style.append(("ALIGN", (x, y), (x, y), "CENTER"))
    line = (0.5, "black")
    by_look: dict[str, list[tuple[Any, ...]]] = {
        "grid": [("GRID", *whole, *line)],
        "columns": [("BOX", *whole, *line), ("LINEAFTER", *whole, *line), ("GRID", *head, *line)],
        "heading": [
            *(("LINEABOVE", (0, y), (-1, y), *line) for y in (0, last_head + 1)),
            ("LINEBELOW", (0, -1), (-1, -1), *line),
        ],
        "stripes": [("ROWBACKGROUNDS", *body, ["white", "#dde3ea"])]
        + [("BACKGROUND", *head, "#26384f"), ("TEXTCOLOR", *head, "white")] * bool(table.head),
        "none": [],
    }
    style += by_look[look.rules]
    cells = [[_cell(text, look) for text in row] for row in table.grid]
    return Table(
        cells,
        _column_widths(table, look),
        style=style,
        repeatRows=len(table.head) * table.repeats_head,
        hAlign="LEFT",
    )


def _cell(text: str, look: Look) -> str | Paragraph:
    """Markup only where it is needed: for raised digits, and for marks that the font lacks."""
    if not _RAISED.search(text) and not re.search("[◆♦]", text):
        return text
    markup = _RAISED.sub(lambda digits: f"<super>{digits[0].translate(_LOWERED)}</super>", escape(text))
    markup = re.sub("[◆♦]", r'<font name="Helvetica">\g<0></font>', markup)
    alignment = TA_CENTER if look.align == "CENTER" else TA_RIGHT
    style = _style(look, alignment=alignment, splitLongWords=False, rightIndent=-0.01)
    style.leading = 1.15 * look.size_pt
    return Paragraph(markup, style)
