"""Workbooks and Word documents."""

import docx
import openpyxl
import pytest
import xlwt
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Color, PatternFill

from beltbook.errors import SourceError
from beltbook_pipeline.read.lists import read_records
from tests.formats.made import merges, ods_cell, ods_row, rewrite_part, shades, write_ods

SHEET = "xl/worksheets/sheet1.xml"


def xlsx(path):
    book = openpyxl.Workbook()
    book.active.sheet_state = "hidden"
    book.active["A1"] = "Old"
    sheet = book.create_sheet()
    noted = CellRichText("2.8", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    for row in ([], [None, "rpm", "Диаметр"], [None, None, 140, 160], [None, 1750, 1.2, noted]):
        sheet.append(row)
    sheet.merge_cells("B2:B3")
    sheet.merge_cells("C2:D2")
    sheet["B4"].number_format, sheet["C4"].number_format = "#,##0", "0.00"
    sheet["C4"].fill = PatternFill("solid", "C0C0C0")
    book.active = 1
    book.save(path)


def xls(path):
    book = xlwt.Workbook()
    book.add_sheet("a").write(0, 0, "Old")
    book.get_sheet(0).visibility = 1
    sheet = book.add_sheet("b")
    sheet.write_merge(1, 2, 1, 1, "rpm")
    sheet.write_merge(1, 1, 2, 3, "Диаметр")
    sheet.write(2, 2, 140)
    sheet.write(2, 3, 160)
    sheet.write(3, 1, 1750, xlwt.easyxf(num_format_str="#,##0"))
    sheet.write(3, 2, 1.2, xlwt.easyxf("pattern: pattern solid, fore_color gray25", "0.00"))
    sheet.write_rich_text(3, 3, ["2.8", ("1", xlwt.easyfont("escapement superscript"))])
    book.save(path)


def ods(path):
    styles = (
        '<style:style style:name="gray" style:family="table-cell">'
        '<style:table-cell-properties fo:background-color="#c0c0c0"/></style:style>'
        '<style:style style:name="up"><style:text-properties style:text-position="super 58%"/></style:style>'
        '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
    )
    blank, covered = ods_cell(), "<table:covered-table-cell/>"
    rest = ods_cell("", 'table:number-columns-repeated="16380"')
    rows = [
        ods_row(rest),
        ods_row(
            blank,
            ods_cell("rpm", 'table:number-rows-spanned="2"'),
            ods_cell("Диаметр", 'table:number-columns-spanned="2"'),
        ),
        ods_row(blank, covered, ods_cell("140"), ods_cell("", 'office:value="160"'), rest),
        ods_row(
            blank,
            ods_cell("1.750", 'office:value="1750"'),
            ods_cell("1,20", 'office:value="1.2" table:style-name="gray"'),
            ods_cell('2.8<text:span text:style-name="up">1</text:span>'),
        ),
        ods_row(rest, repeats=1_048_000),
    ]
    hidden = f'<table:table table:style-name="off">{ods_row(ods_cell("Old")) * 2}</table:table>'
    write_ods(path, f"{hidden}<table:table>{''.join(rows)}</table:table>", styles)


def word(path):
    document = docx.Document()
    document.add_paragraph("Table 1", "Caption")
    grid = document.add_table(3, 3)
    grid.cell(0, 0).merge(grid.cell(1, 0)).text = "rpm"
    grid.cell(0, 1).merge(grid.cell(0, 2)).text = "Диаметр"
    for row, column, text in ((1, 1, "140"), (1, 2, "160"), (2, 0, "1750"), (2, 1, "1.20"), (2, 2, "2.8")):
        grid.cell(row, column).text = text
    grid.cell(2, 2).paragraphs[0].add_run("1").font.superscript = True
    grid.cell(2, 1).paragraphs[0].add_run("9").font.hidden = True
    grid.cell(2, 1)._tc.get_or_add_tcPr().append(parse_xml(f'<w:shd {nsdecls("w")} w:fill="C0C0C0"/>'))
    for row in grid.rows[:2]:
        row._tr.get_or_add_trPr().append(parse_xml(f"<w:tblHeader {nsdecls('w')}/>"))
    document.save(path)
    return document


@pytest.mark.parametrize(
    ("write", "name"), [(xlsx, "a.xlsx"), (xls, "a.xls"), (ods, "a.ods"), (word, "a.docx")]
)
def test_each_format_gives_text_merges_and_shades(table, tmp_path, write, name):
    write(tmp_path / name)
    found = table(name)
    assert found.grid == (("rpm", "Диаметр", ""), ("", "140", "160"), ("1750", "1.20", "2.8¹"))
    assert merges(found) == {"rpm": (2, 1), "Диаметр": (1, 2)}
    assert shades(found) == {"1.20": "#c0c0c0"}
    page = 1 if write is word else 2
    assert [(line.page, line.number) for line in found.lines] == [(page, 2), (page, 3), (page, 4)]


@pytest.mark.parametrize(("write", "name"), [(xls, "a.xls"), (ods, "a.ods")])
def test_a_list_may_be_in_any_workbook(tmp_path, write, name):
    write(tmp_path / name)
    records = read_records(tmp_path / name, ["rpm", "Диаметр"])
    assert list(records)[-1].values == {"rpm": "1750", "Диаметр": "1.2"}


SHOWN_WITH_UNITS = [
    (15, '0.0" kW"', "15,0 kW", "15 kW"),
    (7.5, r"0\ \k\W", "8 kW", "7.5 kW"),
    (15, 'General" kW"', "15 kW", "15 kW"),
    (15, "0.0 [$kW-407]", "15.0 kW", "15 kW"),
    (1450, '#,##0" rpm"_);[Red](#,##0)', "1,450 rpm", "1450 rpm"),
    (7540, '[>=1000]0.0," kW";0" W"', "7.5 kW", "7.54 kW"),
    (750, '[>=1000]0.0," kW";0" W"', "750 W", "750 W"),
    (2.375, r"# ?/?\"", '2 3/8"', '2.375"'),
    (1250, '"5V"0', "5V1250", "5V1250"),
    (1, "0%", "100%", "100%"),
    (5, '0"%"', "5%", "5%"),
    (-2.25, "0.0", "-2.3", "-2.25"),
    (0.5, "#.00", ".50", "0.5"),
    (1750, "0.00E+00", "1.75E+03", "1750"),
    ("15", '@" kW"', "15 kW", "15 kW"),
    ("0. 58", "General", "0. 58", "0.58"),
    ("７．５", "General", "７．５", "7.5"),
    ("fan", '0.0" kW"', "fan", "fan"),
]


def xlsx_with_units(path):
    book = openpyxl.Workbook()
    book.active.append(["power"])
    for row, (value, number_format, _, _) in enumerate(SHOWN_WITH_UNITS, 2):
        book.active.cell(row, 1, value).number_format = number_format
    book.save(path)


def xls_with_units(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    sheet.write(0, 0, "power")
    for row, (value, number_format, _, _) in enumerate(SHOWN_WITH_UNITS, 1):
        sheet.write(row, 0, value, xlwt.easyxf(num_format_str=number_format))
    book.save(path)


def ods_with_units(path):
    rows = [ods_row(ods_cell("power"))]
    for value, number_format, text, _ in SHOWN_WITH_UNITS:
        kind = "percentage" if number_format == "0%" else "float"
        stored = "" if isinstance(value, str) else f'office:value-type="{kind}" office:value="{value}"'
        rows.append(ods_row(ods_cell(text, stored)))
    write_ods(path, f"<table:table>{''.join(rows)}</table:table>")


@pytest.mark.parametrize(
    ("write", "name"), [(xlsx_with_units, "a.xlsx"), (xls_with_units, "a.xls"), (ods_with_units, "a.ods")]
)
def test_a_list_keeps_the_unit_that_its_sheet_shows_and_every_stored_digit(tmp_path, write, name):
    write(tmp_path / name)
    texts = [record.values["power"] for record in read_records(tmp_path / name, ["power"])]
    assert texts == [expected for *_, expected in SHOWN_WITH_UNITS]


def test_word_gives_a_title_headings_and_footnotes_but_no_deleted_text(table, tmp_path):
    document, w = word(tmp_path / "a.docx"), nsdecls("w")
    note = '<w:footnote w:id="7"><w:p><w:r><w:t>Ask</w:t></w:r></w:p></w:footnote>'
    notes = f"<w:footnotes {w}>{note}</w:footnotes>"
    part = Part(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, notes.encode())
    document.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
    document.tables[0].cell(2, 0).paragraphs[0]._p.extend(
        [
            parse_xml(f"<w:del {w}><w:r><w:delText>1</w:delText></w:r></w:del>"),
            parse_xml(f"<w:ins {w}><w:r><w:t>0</w:t></w:r></w:ins>"),
            parse_xml(f'<w:r {w}><w:footnoteReference w:id="7"/></w:r>'),
        ]
    )
    document.save(tmp_path / "a.docx")
    found = table("a.docx")
    assert (found.heading_rows, found.grid[2][0]) == (2, "17500¹")
    assert [cell.text for cell in (*found.title, *found.notes)] == ["Table 1", "¹ Ask"]


def test_a_tint_of_a_theme_color_is_a_shade(table, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["a", "b"])
    book.active["B1"].fill = PatternFill("solid", Color(theme=0, tint=-0.15))
    book.save(tmp_path / "a.xlsx")
    assert shades(table("a.xlsx")) == {"b": "#d9d9d9"}


@pytest.fixture
def formula(tmp_path):
    book = openpyxl.Workbook()
    for row in (["rpm", "hp"], [1750, "=A2/100"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")

    def store(cell):
        start, end = b'<c r="B2"', b"</row></sheetData>"
        rewrite_part(
            tmp_path / "a.xlsx",
            SHEET,
            lambda xml: xml[: xml.index(start)] + start + cell + xml[xml.index(end) :],
        )

    return store


@pytest.mark.parametrize("stored", [b"", b"<v/>", b"<v>0</v>"], ids=["none", "empty", "placeholder"])
def test_a_formula_with_no_stored_value_is_named(read, formula, tmp_path, stored):
    formula(b"><f>A2/100</f>%s</c>" % stored)
    with pytest.raises(SourceError, match=r"sheet 'Sheet', cell B2: the formula =A2/100 has no stored value"):
        read("a.xlsx")
    (record,) = read_records(tmp_path / "a.xlsx", ["rpm", "hp"])
    assert record.values["hp"] == "=A2/100 (a formula with no stored value)"


@pytest.mark.parametrize(
    ("cell", "text"), [(b"><f>A2/100</f><v>17.5</v></c>", "17.5"), (b' t="str"><f>""</f><v></v></c>', "")]
)
def test_a_formula_gives_its_stored_value(table, formula, cell, text):
    formula(cell)
    assert table("a.xlsx").grid[1] == ("1750", text)


def test_an_ods_formula_with_no_stored_value_is_named(read, tmp_path):
    row = ods_row(ods_cell("a"), ods_cell("", 'table:formula="of:=1+1"'))
    write_ods(tmp_path / "a.ods", f"<table:table>{row}</table:table>")
    with pytest.raises(SourceError, match=r"line 1: the formula =1\+1 has no stored value"):
        read("a.ods")


@pytest.mark.parametrize("number", [b"9" * 30, b"1"])
def test_a_row_with_an_impossible_number_is_refused(tmp_path, read, number):
    book = openpyxl.Workbook()
    for row in (["rpm", 140], [950, 1.2], [1450, 1.7]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    rewrite_part(tmp_path / "a.xlsx", SHEET, lambda xml: xml.replace(b'<row r="3"', b'<row r="%s"' % number))
    with pytest.raises(SourceError, match="the row after row 2 has an impossible number"):
        read("a.xlsx")
