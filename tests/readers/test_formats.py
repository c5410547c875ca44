"""Workbooks and web pages as other programs save them."""

import base64
import io
import quopri
import zipfile
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt

from pmsp import InputError
from pmsp.calendars.tolerance import Tolerance
from pmsp.readers.formats.opening import open_book, read_book
from pmsp.readers.formats.xlsx_details import rewritten
from pmsp.values.cells import UnclearError, fault_of, says_nothing
from pmsp.values.dates import parse_date
from pmsp.values.numbers import parse_hours, parse_money
from tests.readers.tables import jobs_in, save

# One workbook in each format. LibreOffice 7.4 saved all but the XML one, and msoffcrypto locked the XLSX.
SAVED = Path(__file__).parents[1] / "data" / "formats"
HEADER = ["Asset", "Job", "Frequency", "Hours"]


def changed(path, part, old, new):
    assert old in zipfile.ZipFile(path).read(part)
    path.write_bytes(rewritten(path.read_bytes(), lambda n, b: b.replace(old, new) if n == part else b))
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods", "xml"])
def test_what_a_spreadsheet_saved(suffix):
    book = read_book(SAVED / f"details.{suffix}")
    jobs, notes = book.sheets
    assert jobs.rows[1][:6] == ["00417", "Oil", "Monthly", 2, date(2027, 1, 12), "10%"]
    assert (jobs.rows[2][3], jobs.rows[3][3], jobs.rows[3][4]) == ("#DIV/0!", 8, "#N/A")
    assert (jobs.rows[2][5], type(jobs.rows[2][5]).__name__, jobs.cell(3, 5)) == (5, "InPercent", "")
    assert jobs.merged_downwards() == {(2, 0): "00417"}
    assert (jobs.filtered, jobs.hidden, notes.hidden) == ([3], False, True)
    assert "row 4: hidden by a filter" in book.notes[0]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_password_is_named(suffix):
    with pytest.raises(InputError, match="has a password"):
        read_book(SAVED / f"password.{suffix}")


@pytest.mark.parametrize("text", ["#N/A", "#REF!", "#DIV/0!", "#NV", "#¡VALOR!", "#NOM?", "#####", "Err:502"])
def test_an_error_is_neither_a_blank_nor_a_value(text):
    assert not says_nothing(text)
    for parse in (
        lambda: parse_hours(text, "", ""),
        lambda: parse_money(text, ""),
        lambda: parse_date(text, ""),
    ):
        with pytest.raises(UnclearError, match="error"):
            parse()


def test_a_name_with_a_hash_is_no_error():
    assert not any(map(fault_of, ["#12", "#2 pump!", "#A7", "#", "Err: low oil", 3.0]))


def test_a_formula_with_no_value_is_refused_only_where_it_is_used(tmp_path):
    workbook = openpyxl.load_workbook(path := save(tmp_path / "a.xlsx", [HEADER, ["A", "J", "Annual", 2]]))
    workbook.active["E1"], workbook.active["E2"] = "Colour", "=1/0"
    workbook.save(path)
    assert jobs_in(path)[0].hours == 2
    workbook.active["D2"] = "=2*4"
    workbook.save(path)
    with pytest.raises(InputError, match=r"(?s)2.*formula with no stored value"):
        jobs_in(path)


@pytest.mark.parametrize(("stored", "read"), [(0, "#UNSAVED =2*4"), (8, 8)])
def test_the_zero_that_a_library_stores_for_a_formula_is_no_value(stored, read):
    with xlsxwriter.Workbook(content := io.BytesIO()) as workbook:
        workbook.add_worksheet().write_formula("B2", "=2*4", None, stored)
    assert open_book(content.getvalue()).sheets[0].rows[1][1] == read


def test_cells_need_not_give_their_place(tmp_path):
    path = save(tmp_path / "a.xlsx", [HEADER, ["A", "J", "Annual", "#REF!"]])
    for place in ("A2", "B2", "C2", "D2"):
        changed(path, "xl/worksheets/sheet1.xml", f' r="{place}"'.encode(), b"")
    assert read_book(path).sheets[0].rows[1] == ["A", "J", "Annual", "#REF!"]


@pytest.mark.parametrize(
    ("code", "value"), [("0\\%", 5), ('0" %"', 5), ("0%", 0.05), ("0.0%;[Red]-0.0%", 0.05), ("0%_)", 0.05)]
)
def test_five_per_cent_however_it_is_formatted(tmp_path, code, value):
    rows = [[*HEADER, "Tolerance"], ["A", "J", "Annual", 2, value]]
    workbook = openpyxl.load_workbook(path := save(tmp_path / "a.xlsx", rows))
    workbook.active["E2"].number_format = code
    workbook.save(path)
    assert jobs_in(path)[0].tolerance_late == Tolerance(share=0.05)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<fill><patternFill/></fill>", b"<fill/>"),
        (b'<family val="2"/>', b'<family val="34"/>'),
        (b'<color theme="1"/>', b'<color rgb="red"/>'),
        (b"<cellStyle ", b'<cellStyle builtinID="0" '),
        (b"<numFmt ", b"<numFmt/><numFmt "),
        (b"</cellXfs>", b'<xf numFmtId="9" fontId="99"/></cellXfs>'),
        (b"</styleSheet>", b"<unclosed"),
    ],
)
def test_unusual_styles_are_no_damage(tmp_path, old, new):
    wanted = jobs_in(path := save(tmp_path / "a.xlsx"))
    path.write_bytes(rewritten(path.read_bytes(), lambda _, part: part.replace(b" />", b"/>")))
    assert jobs_in(changed(path, "xl/styles.xml", old, new)) == wanted


def test_strict_open_xml(tmp_path):
    def strict(_, part):
        for name in (b"spreadsheetml", b"officeDocument"):
            part = part.replace(b"schemas.openxmlformats.org/%s/2006" % name, b"purl.oclc.org/ooxml/" + name)
        return part.replace(b't="n"><v>46461<', b't="d"><v>2027-03-15<')

    wanted = jobs_in(path := save(tmp_path / "a.xlsx"))
    path.write_bytes(rewritten(path.read_bytes(), strict))
    assert jobs_in(path) == wanted


def test_an_error_in_xls():
    workbook = xlwt.Workbook()
    workbook.add_sheet("Jobs").row(1).set_cell_error(2, 0x17)
    workbook.save(content := io.BytesIO())
    assert open_book(content.getvalue()).sheets[0].rows[1] == ["", "", "#REF!"]


XML = """
<?xml version="1.0" encoding="ISO-8859-1"?>{}
<x:Workbook xmlns:x="urn:schemas-microsoft-com:office:spreadsheet"><x:Worksheet x:Name="S"><x:Table>
<x:Row x:Index="2"><x:Cell x:MergeAcross="1"><x:Data x:Type="String">Öl <B>&</B> Fett</x:Data>
<x:Comment><x:Data>no</x:Data></x:Comment></x:Cell>
<x:Cell><x:Data x:Type="DateTime">1899-12-31T01:30:00.000</x:Data></x:Cell>
<x:Cell x:Index="{}" x:Formula="=RC[-1]"/></x:Row></x:Table></x:Worksheet></x:Workbook>"""


def test_an_xml_workbook_from_a_template():
    (sheet,) = open_book(XML.format("", 5).encode("latin-1")).sheets
    assert sheet.rows == [[""] * 5, ["Öl & Fett", "", timedelta(minutes=90), "", "#UNSAVED =RC[-1]"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (XML.format('<!DOCTYPE x [<!ENTITY a "aaaa">]>', 5), "declares entities"),
        (XML.format("", 10**9), "too many columns"),
        (XML.format("", -1), "damaged"),
        (XML.format("", 5)[:-30], "damaged"),
        ('<?xml version="1.0"?><jobs><job/></jobs>', "holds no table"),
        ("<html><script>s = '<table>'</script><frameset></frameset></html>", "holds no table"),
        ("<table><tr>" + "<td colspan=9999999>a" * 5, "too many columns"),
    ],
)
def test_markup_that_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        open_book(text.encode())


PAGE = """<html><meta charset="windows-1250"><style>td {}</style>
<table><tr><td><table><tr><td>Plan 2027</table>
<table><thead><tr><th rowspan=5>Asset<th>Job<th>Frequency<th>Hours<th>Craft</thead></table>
<table><tr><td rowspan="3">Łożysko&nbsp;1<td>Oil<br>level<td rowspan=2>Monthly<td>1<td>M
<tr style="display: none"><td>Belt<td>2<td>M</tr>
<![if supportMisalignedColumns]><tr><td>Seal<td>Annual<td colspan=2>3</tr><![endif]></table>
<table><tr><td>Asset<td>Job<td>Frequency<td>Hours<td>Craft
<tr><td>B<td><table><tr><td>Wash</table><td>Annual<td>4<td>E
</table></table></html>""".encode("cp1250")


def archived(encoding, body):
    head = 'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary="b"\r\n\r\n--b\r\n'
    head += f"Content-Type: text/html\r\nContent-Transfer-Encoding: {encoding}\r\n\r\n"
    return head.encode() + body + b"\r\n--b--\r\n"


@pytest.mark.parametrize(
    "content",
    [
        PAGE,
        archived("quoted-printable", quopri.encodestring(PAGE)),
        archived("base64", base64.encodebytes(PAGE)),
    ],
    ids=["html", "quoted", "base64"],
)
def test_a_web_page_with_spans_and_several_tables(tmp_path, content):
    (path := tmp_path / "a.xls").write_bytes(content)
    assert [(job.asset, job.name, str(job.interval), job.hours) for job in jobs_in(path)] == [
        ("Łożysko 1", "Oil level", "1 month", 1),
        ("Łożysko 1", "Belt", "1 month", 2),
        ("Łożysko 1", "Seal", "1 year", 3),
        ("B", "Wash", "1 year", 4),
    ]
    assert read_book(path).notes[0].startswith("Row 3: hidden")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(
            (name, "cp1252")
            for name in ("Torque to 40 N·m", "5 m³h", "Ø25 × 3 µm", "2 kg·m²", "±5 °C", "a×b")
        ),
        *(("Révision de la máquina", page) for page in ("cp1252", "mac_roman", "cp850")),
    ],
)
def test_signs_and_letters_survive_a_code_page(name, encoding):
    assert open_book(f"Asset,Job\nA,{name}\n".encode(encoding)).sheets[0].rows[1][1] == name


def test_the_separator_of_a_table_with_unknown_headers():
    assert open_book(b"Foo;Bar\n1,5;2,5\n1,5;a, b, c\n").sheets[0].rows[1] == ["1,5", "2,5"]
