"""XLSX, XLS and ODS workbooks. Calamine reads the values; what it passes over is added from the file."""

import io
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pmsp.base.errors import InputError
from pmsp.readers.formats import xlsx_details
from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.formats.ods_details import add_ods_details
from pmsp.readers.formats.workbook_size import require_archive_fits, require_xls_fits

ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_PASSWORD = "the workbook has a password; save a copy without one"
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
_ODS_MANIFEST = "META-INF/manifest.xml"


def read_workbook(content: bytes) -> Book:
    """A file that begins with `ZIP_MARK` or `XLS_MARK`.

    Raises:
        InputError: It is damaged, too large or of another kind, or has a password.
    """
    try:
        return _read_xls(content) if content.startswith(XLS_MARK) else _read_archive(content)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file fails in many ways in the zip, XML and Rust layers; a Rust panic is no Exception.
    except BaseException as error:
        if isinstance(error, PasswordError) or "encrypted" in str(error):
            raise InputError(_PASSWORD) from None
        raise InputError(f"the workbook is damaged, or is not XLSX, XLS or ODS ({error})") from None


def _read_xls(content: bytes) -> Book:
    from pmsp.readers.formats.xls_details import add_xls_details, has_password

    if _ENCRYPTED_XLSX in content or has_password(content):
        raise InputError(_PASSWORD)
    require_xls_fits(content)
    book = Book(kind="other workbook", sheets=_sheets(content))
    try:
        book.extras = add_xls_details(content, book.sheets)
    except Exception:  # some exports break the format in ways that only Calamine forgives
        book.notes.append("Errors such as #N/A cannot be told from blanks in this XLS file: save it as XLSX.")
    return book


def _read_archive(content: bytes) -> Book:
    with ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if _ODS_MANIFEST in names and b"encryption-data" in archive.open(_ODS_MANIFEST).read(2**20):
            raise InputError(_PASSWORD)
        if "xl/workbook.bin" in names:
            raise InputError("XLSB is not read; save the workbook as XLSX")
        stored_cells = require_archive_fits(archive)
        if "content.xml" in names:
            sheets = _sheets(content)
            return Book(kind="other workbook", sheets=sheets, extras=add_ods_details(archive, sheets))
        if xlsx_details.STRICT in archive.read(xlsx_details.WORKBOOK):
            content = xlsx_details.rewritten(content, xlsx_details.transitional)
        try:
            sheets = _sheets(content)
        except CalamineError:
            sheets = _sheets(xlsx_details.rewritten(content, xlsx_details.plain_styles))
        extras = xlsx_details.add_xlsx_details(archive, sheets)
    merged = sum((b - t + 1) * (r - c + 1) for sheet in sheets for (t, c), (b, r) in sheet.merged)
    return Book(
        kind="xlsx", sheets=sheets, content=content, stored_cells=stored_cells + merged, extras=extras
    )


def _sheets(content: bytes) -> list[Sheet]:
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
        for about in workbook.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(about.name)
                rows = sheet.to_python(skip_empty_area=False) if sheet.start else []
                hidden = about.visible != SheetVisibleEnum.Visible
                sheets.append(Sheet(about.name, rows, None, sheet.merged_cell_ranges or [], hidden))
    return sheets
