"""Words and boxes that an OCR program saved."""

import csv
import io
from xml.sax.saxutils import quoteattr

import pytest

from beltbook.errors import SourceError
from beltbook_pipeline.model.line import Box

GRID = (
    ("RPM", '4.6"', "5.0", "5.2", "кВт"),
    ("200", "1.55", "1.85", "2.00", "2.15"),
    ("400", "", "3.35", "3.64", "3.92"),
    ("600", "3.86", "", "5.12", "5.54"),
    ("800", "4.87", "5.96", "6.51", ""),
)
WIDTH, HEIGHT = 76, 32


def words(skew):
    return [
        [(text, 300 + 250 * c, round(500 + 70 * r + skew * 250 * c)) for c, text in enumerate(row) if text]
        for r, row in enumerate(GRID)
    ]


def tsv(lines):
    page = "1\t1\t0\t0\t0\t0\t0\t0\t2481\t3508\t-1\t\n"
    for n, line in enumerate(lines, 1):
        page += f"4\t1\t1\t1\t{n}\t0\t0\t0\t1\t1\t-1\t\n"
        page += "".join(
            f"5\t1\t1\t1\t{n}\t1\t{x}\t{y}\t{WIDTH}\t{HEIGHT}\t96\t{text}\n" for text, x, y in line
        )
    columns = "level page_num block_num par_num line_num word_num left top width height conf text"
    return columns.replace(" ", "\t") + "\n" + page * 2


def hocr(lines):
    def word(text, x, y):
        box, other = f"bbox {x} {y} {x + WIDTH} {y + HEIGHT}", "<span id='lstm_choices_1_1'>8</span>"
        return f"<span class='ocrx_word' title='{box}'><em>{text}</em>\n{other}</span>"

    page = "".join(f"<span class='ocr_line'>{' '.join(word(*w) for w in line)}</span>" for line in lines)
    return "<html><body>" + f"<div class='ocr_page'>{page}</div>" * 2 + "</body></html>"


def alto(lines):
    def word(text, x, y):
        return f'<String HPOS="{x}" VPOS="{y}" WIDTH="{WIDTH}" HEIGHT="{HEIGHT}" CONTENT={quoteattr(text)}/>'

    page = "".join(f"<TextLine>{'<SP/>'.join(word(*w) for w in line)}</TextLine>" for line in lines)
    start = '<?xml version="1.0"?>\n<alto xmlns="http://www.loc.gov/standards/alto/ns-v3#"><Layout>'
    return start + f"<Page>{page}</Page>" * 2 + "</Layout></alto>"


FORMS = [(tsv, "a.tsv"), (hocr, "a.hocr"), (alto, "a.xml")]


@pytest.mark.parametrize(("write", "name"), FORMS)
@pytest.mark.parametrize("skew", [0, 0.04])
def test_boxes_keep_blanks_in_their_columns(read, write, name, skew):
    pages = read(name, write(words(skew)))
    assert [(page.number, page.tables) for page in pages] == [(1, (GRID,)), (2, (GRID,))]
    token, top = pages[1].found[0].rows[2].cells[2].token, 640 + 500 * skew
    assert token.line.place(token.start, token.end).box == Box(800, top, 800 + WIDTH, top + HEIGHT)
    assert not token.line.is_typed


@pytest.mark.parametrize(("write", "name"), FORMS)
def test_rows_are_found_where_the_program_read_down_the_columns(read, write, name):
    column_wise = sorted(([word] for line in words(0) for word in line), key=lambda line: line[0][1:])
    assert read(name, write(column_wise))[0].tables == (GRID,)


def test_tesseracts_rows_may_have_been_through_a_dataframe(read):
    rows = [row.split("\t") for row in tsv(words(0)).splitlines() if not row.startswith("4")]
    saved = io.StringIO()
    csv.writer(saved).writerows([index or "", *row] for index, row in enumerate(rows))
    assert read("a.csv", saved.getvalue())[0].tables == (GRID,)


@pytest.mark.parametrize(("write", "name"), FORMS)
def test_a_word_without_a_box_is_refused(read, write, name):
    with pytest.raises(SourceError, match=r"line \d: a word has no box"):
        read(name, write(words(0)).replace("550", "x"))
    with pytest.raises(SourceError, match="no words"):
        read(name, write([]))


def test_a_box_may_be_given_from_its_other_corner(read):
    turned = [[(text, x + WIDTH, y) for text, x, y in line] for line in words(0)]
    assert read("a.tsv", tsv(turned).replace(f"\t{WIDTH}\t", f"\t-{WIDTH}\t"))[0].tables == (GRID,)
