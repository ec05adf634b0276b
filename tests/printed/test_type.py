"""Oddities of how a PDF sets its type and places its page."""

from io import BytesIO

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image

from beltbook_pipeline.read.printed.crop import crop_png
from benchmarks.typeset.samples import PROSE, SMALL, draw_grid


def with_cell(paint_cell):
    """The small table, with its last cell painted by hand from (140, 144)."""

    def paint(canvas):
        draw_grid(canvas, [*SMALL[:-1], SMALL[-1][:-1]])
        paint_cell(canvas)

    return paint


def pieces(*parts):
    def paint(canvas):
        text = canvas.beginText(140, 144)
        for string, size, rise in parts:
            text.setFont("Helvetica", size)
            text.setRise(rise)
            text.textOut(string)
        canvas.drawText(text)

    return paint


def stacked(canvas):
    canvas.drawString(140, 144, "1")
    canvas.setFont("Helvetica", 5.5)
    canvas.drawCentredString(149.5, 148.3, "3")
    canvas.drawCentredString(149.5, 142.3, "16")
    canvas.setLineWidth(0.4)
    canvas.line(146.5, 147.2, 152.5, 147.2)


@pytest.mark.parametrize(
    ("paint_cell", "text"),
    [
        (pieces(("250", 9, 0), ("9", 6, 3.5)), "250⁹"),
        (pieces(("250", 9, 0), ("9", 9, 3.5)), "250⁹"),
        (pieces(("3.90", 9, 0), ("†", 6, 3.5)), "3.90†"),
        (pieces(("3.90◆", 9, 0)), "3.90◆"),
        (pieces(("3.90♦", 9, 0)), "3.90♦"),
        (pieces((".5•.75", 9, 0)), ".5•.75"),
        (pieces(("CO", 9, 0), ("2", 6, -2)), "CO2"),
        (pieces(("1", 9, 0), ("3", 6, 3), ("/", 9, 0), ("8", 6, 0)), "1 3/8"),
        (pieces(("11", 6, 3), ("/", 9, 0), ("16", 6, -1)), "11/16"),
        (pieces(("1", 9, 0), ("3/8", 6, 1)), "1 3/8"),
        (pieces(("2½", 9, 0)), "2 1/2"),
        (stacked, "1 3/16"),
        (lambda canvas: canvas.drawString(135, 144, "20.68", charSpace=1.5), "20.68"),
    ],
)
def test_a_cell_set_in_pieces_is_one_text(drawn, read, paint_cell, text):
    assert read(drawn(with_cell(paint_cell)))[0].tables == ((*SMALL[:-1], (*SMALL[-1][:-1], text)),)


@pytest.mark.parametrize("shifts", [(0, 0), (0, 0.3), (0, 0.25, 0.5, 0.75)])
def test_overprinted_bold_is_read_once(drawn, read, shifts):
    def paint(canvas):
        for shift in shifts:
            draw_grid(canvas, x=60 + shift, y=200 + shift / 2)

    assert read(drawn(paint))[0].tables == (SMALL,)


@pytest.mark.parametrize("gap_pt", [0.5, 1.5, 3])
def test_columns_that_nearly_touch_are_parted(drawn, read, gap_pt):
    grid = tuple(tuple(f"{10 + 7 * row + 1.37 * column:.2f}" for column in range(6)) for row in range(5))
    assert read(drawn(lambda canvas: draw_grid(canvas, grid, step=22.52 + gap_pt)))[0].tables == (grid,)


def test_a_sideways_table_on_an_upright_page(drawn, read):
    def paint(canvas):
        canvas.drawString(20, 245, "Drive Selection")
        canvas.rotate(90)
        draw_grid(canvas, y=-100)

    (page,) = read(drawn(paint))
    assert page.tables == (SMALL,)
    assert page.lines[0].text == "Drive Selection"


def test_a_watermark_is_passed_over(drawn, read):
    def paint(canvas):
        draw_grid(canvas)
        canvas.rotate(45)
        canvas.setFont("Helvetica", 40)
        canvas.drawString(120, 30, "DRAFT")

    assert [line.text for line in read(drawn(paint))[0].lines] == ["\t".join(row) for row in SMALL]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_boxes_and_crops_follow_a_rotated_page_with_offset_boxes(drawn, read, tmp_path, rotation):
    def paint(canvas):
        canvas.translate(500, 300)
        draw_grid(canvas)
        canvas.drawString(10, 20, PROSE[:30])  # outside the CropBox

    document = pdfium.PdfDocument(drawn(paint, pagesize=(900, 600)))
    document[0].set_mediabox(490, 280, 880, 570)
    document[0].set_cropbox(510, 400, 800, 540)
    document[0].set_rotation(rotation)
    document.save(tmp_path / "turned.pdf")
    picture = np.asarray(document[0].render(2, grayscale=True).to_pil()).copy()
    document.close()

    (page,) = read(tmp_path / "turned.pdf")
    assert [line.text for line in page.lines] == ["\t".join(row) for row in SMALL]
    assert picture.min() < 100
    for _, _, (x0, top, x1, bottom) in (word for line in page.lines for word in line.words):
        picture[int(2 * top) - 1 : int(2 * bottom) + 2, int(2 * x0) - 1 : int(2 * x1) + 2] = 255
    assert picture.min() == 255

    crop = np.asarray(Image.open(BytesIO(crop_png(tmp_path / "turned.pdf", 1, page.lines[2].words[1].box))))
    red, green, blue = crop.astype(int).transpose(2, 0, 1)
    ys, xs = np.nonzero((red > 240) & (green > 200) & (blue < 200))
    assert (crop[ys.min() : ys.max(), xs.min() : xs.max()].max(axis=2) < 110).mean() > 0.03
