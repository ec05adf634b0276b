"""A build tries camelot and pdfplumber on request, and on a page whose table fails."""

import random
from dataclasses import replace

import pytest

from beltbook_pipeline.build import rereading
from beltbook_pipeline.build.second_reading import merged
from beltbook_pipeline.model.config import load_catalog
from beltbook_pipeline.model.page import Page, Word
from beltbook_pipeline.model.table import TableCell, TableRow
from beltbook_pipeline.read import ReadOptions, read_source
from beltbook_pipeline.read.printed.packed import PackedPages, pack
from beltbook_pipeline.repair.judge import doubted
from benchmarks.typeset.pages import LOOKS, Printed, typeset
from benchmarks.typeset.samples import SMALL, draw_grid
from tests.steward import acme

CONFIG = """
format = 2
maker = "Acme"
title = "Belts"
family = "classical"
[sections.C]
[[tables]]
kind = "ratings"
words = ["Basic Horsepower Rating"]
sections = ["C"]
size_unit = "in"
"""


def curated(folder, config=CONFIG):
    """The table's reader, and each rating that is `ok`, by its key."""
    (title,), heading, *body = acme.rating_rows()
    path = typeset(folder / "a.pdf", [[Printed(title, [heading], body)]], LOOKS["ruled"])
    (folder / "catalog.toml").write_text(config)
    found, ((page,),) = rereading.read_and_curate(load_catalog(folder), [path], ReadOptions())
    (table,) = (row for row in found.rows if row.table == "source_tables")
    sound = {row.key: row.fields["hp"] for row in found.rows if row.table == "ratings" and row.status == "ok"}
    lines = {line.number: line.text for line in page.lines}
    assert all(lines[c.place.line][c.place.start : c.place.end] == c.raw_text for c in sound.values())
    return table.value("reader"), {key: cell.value for key, cell in sound.items()}


@pytest.fixture
def printed(tmp_path):
    reader, ratings = curated(tmp_path)
    assert (reader, len(ratings)) == ("layout", len(acme.SPEEDS) * len(acme.DIAMETERS))
    return ratings


@pytest.fixture
def misread(monkeypatch):
    """Spoil what the built-in finder reads, and what the libraries read."""

    def spoil(first, second=lambda page: page):
        def read(path, options):
            return map(first if options.reader == "auto" else second, read_source(path, options))

        monkeypatch.setattr(rereading, "read_source", read)
        monkeypatch.setattr(
            rereading, "load_source", lambda *given: PackedPages(map(pack, read(*given)), "a.pdf")
        )

    return spoil


@pytest.mark.parametrize("reader", ["camelot", "pdfplumber"])
def test_catalog_toml_chooses_a_reader(tmp_path, printed, reader):
    assert curated(tmp_path, f'{CONFIG}reader = "{reader}"') == (reader, printed)


def with_cells(page, change):
    (table,) = page.found
    rows = [list(row.cells) for row in table.rows]
    change(rows)
    return Page.of(page.number, page.lines, [replace(table, rows=tuple(TableRow(tuple(r)) for r in rows))])


def blank(cell):
    return TableCell.at(cell.token.line, cell.token.end, 0)


def scattered(page):
    """Its title, and then its other words in no order, each in a line of prose."""
    words = [(line.text[w.start : w.end], w.box) for line in page.lines[1:] for w in line.words]
    random.Random(0).shuffle(words)
    lines = [
        replace(
            page.lines[0],
            number=number,
            text=f"{text} is a word of this page.",
            words=(Word(0, len(text), box),),
        )
        for number, (text, box) in enumerate(words, 2)
    ]
    return Page.of(page.number, [page.lines[0], *lines], [])


def swapped(page):
    """Two rows have each other's figures."""

    def change(rows):
        rows[2][1:], rows[-2][1:] = rows[-2][1:], rows[2][1:]

    return with_cells(page, change)


def shifted(page):
    """Every row's figures stand one column to the right."""

    def change(rows):
        for row in rows[1:]:
            row[1:] = [blank(row[0]), *row[1:-1]]

    return with_cells(page, change)


def test_a_table_that_was_not_found_is_added(tmp_path, printed, misread):
    misread(scattered)
    assert curated(tmp_path) == ("layout+pdfplumber", printed)


def test_cells_that_failed_are_mended(tmp_path, printed, misread):
    misread(swapped)
    assert curated(tmp_path) == ("layout+pdfplumber", printed)


def test_a_second_reading_changes_no_cell_that_stands_where_it_is_printed(tmp_path, printed, misread):
    misread(swapped, shifted)
    _, ratings = curated(tmp_path)
    assert ratings.items() <= printed.items()
    assert len(ratings) >= len(printed) - 2 * len(acme.DIAMETERS)


def published(page, is_sound):
    cells = page.found[0].cells()
    return [c.token.cell(0, "ok", "", "") if is_sound(c) else doubted(c.token, 0, "range", "") for c in cells]


@pytest.fixture(params=[0, 90])
def page(request, drawn, read):
    def paint(canvas):
        canvas.translate(180, 130)
        canvas.rotate(request.param)
        draw_grid(canvas, x=-50, y=30)

    return read(drawn(paint))[0]


@pytest.mark.parametrize("second", [shifted, swapped])
def test_a_page_that_was_read_right_is_kept_even_if_all_of_it_failed(page, second):
    assert merged(page, second(page), published(page, lambda cell: False)) is None


def test_a_sound_cell_is_never_replaced(page):
    def change(rows):
        rows[1][1], rows[2][1] = rows[2][1], rows[1][1]
        rows[3][2], rows[4][2] = rows[4][2], rows[3][2]

    first = with_cells(page, change)
    mended = merged(first, page, published(first, lambda cell: cell.text in ("7.98", "9.69")))
    assert mended.tables == ((*first.tables[0][:3], *SMALL[3:]),)


def test_joined_cells_are_parted_and_missing_cells_and_rows_are_added(page):
    def change(rows):
        rows[1][1:] = TableCell(rows[1][1].token.joined(rows[1][2].token)), blank(rows[1][2])
        rows[2][2] = blank(rows[2][2])
        del rows[-1]

    first = with_cells(page, change)
    assert merged(first, page, published(first, lambda cell: "\t" not in cell.text)).tables == (SMALL,)


def test_no_part_of_a_failed_cell_is_dropped(page):
    def join(rows):
        rows[1][1:] = TableCell(rows[1][1].token.joined(rows[1][2].token)), blank(rows[1][2])

    def drop(rows):
        rows[1][2] = blank(rows[1][2])

    first = with_cells(page, join)
    assert merged(first, with_cells(page, drop), published(first, lambda cell: False)) is None
