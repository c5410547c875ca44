"""One table, saved in each format that we read."""

import csv
import json
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text

from pmsp import read_jobs
from tests.jobs.helpers import YEAR_OF_WEEKS

SUFFIXES = ("csv", "tsv", "xlsx", "xls", "ods", "json")
ROWS = [
    ["Asset", "Job", "Frequency", "Hours", "Cost", "Craft", "Next due"],
    ["00417", "Révision générale", "Annual", 12.5, 1250.5, "Mechanical", date(2027, 3, 15)],
    ["00417", "Inspect", "Monthly", 1.5, 38.6, "Mechanical", date(2027, 1, 15)],
    ["Kühler 2", "Clean, rinse", "13 weeks", 3, 140, "Electrical", date(2027, 2, 4)],
    ["Pump 3", "Overhaul", "Annual", 9, 700, "Mechanical", date(2027, 3, 15)],
]


def jobs_in(path, **options):
    return read_jobs(path, **YEAR_OF_WEEKS | options).jobs


def save(path, rows=ROWS, **more_sheets):
    _SAVERS[path.suffix](path, {"Jobs": rows} | more_sheets)
    return path


def _text(path, sheets):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter="\t" if path.suffix == ".tsv" else ",").writerows(sheets["Jobs"])


def _json(path, sheets):
    header, *rows = sheets["Jobs"]
    path.write_text(json.dumps([dict(zip(header, row, strict=True)) for row in rows], default=str))


def _xlsx(path, sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    workbook.save(path)


def _xls(path, sheets):
    workbook, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for index, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(index, column, cell, *[dated] * isinstance(cell, date))
    workbook.save(str(path))


def _ods(path, sheets):
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        document.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [""]:
                if isinstance(cell, date):
                    made = table.TableCell(valuetype="date", datevalue=str(cell))
                elif isinstance(cell, str):
                    made = table.TableCell(valuetype="string")
                else:
                    made = table.TableCell(valuetype="float", value=cell)
                made.addElement(text.P(text=str(cell)))
                line.addElement(made)
    document.save(str(path))


_SAVERS = {".csv": _text, ".tsv": _text, ".json": _json, ".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}
