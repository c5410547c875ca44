from datetime import datetime

import openpyxl
import pytest

from pmsp import InputError, write_outputs
from pmsp.writers.plan_workbook import write_plan_workbook
from pmsp.writers.sheets import grid, lists, weeks
from tests.report.plans import CRAFT, MARKUP, crewed


def workbook_of(plan, folder):
    write_plan_workbook(plan, folder / "plan.xlsx")
    return openpyxl.load_workbook(folder / "plan.xlsx")


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    return workbook_of(crewed(), tmp_path_factory.mktemp("workbook"))


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_people_days_shortfalls_and_stops(workbook):
    fitter = records(workbook["People"])[0]
    assert (fitter["People needed after"], fitter["People available"], fitter["Busiest day before"]) == (
        1,
        2,
        26,
    )
    monday = records(workbook["Days"])[7]
    assert (monday["Date"], monday["Fitter after"], monday["Fitter limit"]) == (datetime(2027, 1, 11), 12, 8)
    assert list(workbook["Shortfalls"].values)[1:] == [("Fitter", datetime(2027, 1, 11), 12, 8, 4)]
    assert list(workbook["Stops"].values)[1] == (MARKUP, datetime(2027, 1, 5), 4, 400, 1)
    assert records(workbook["Lines"])[0]["Lost production before"] == 2500
    assert records(workbook["Trends"])[0]["Reaches it"] == datetime(2027, 1, 7)


def test_a_long_job_is_one_work_order_and_is_spread_over_the_grid(workbook):
    (kiln,) = (row for row in records(workbook["Work orders"]) if row["Asset"] == "Kiln")
    assert (kiln["End"], kiln["Hours"], kiln["Why"]) == (datetime(2027, 1, 11), 36, "locked")
    _, _, _, totals, *rows = workbook["Plan"].values
    assert ("Kiln", "Overhaul", "Fitter", 24, 12) in rows
    assert totals[3:] == tuple(sum(row[column] or 0 for row in rows) for column in (3, 4))


def test_each_week_has_a_sheet_to_print(workbook):
    first, second = workbook["Week 1 (4 Jan)"], workbook["Week 2 (11 Jan)"]
    assert [row[1:] for row in first.values if row[0] == "☐"] == [
        (CRAFT, "Pump", "Service", 6, None),
        ("Fitter", "Pump", "Service", 14, None),
        ("Fitter", "Kiln", "Overhaul", 12, "Day 1 of 3, 36 h in all"),
        ("Fitter", "Kiln", "Overhaul", 12, "Day 2 of 3, 36 h in all"),
    ]
    assert (second["A3"].value, second["B4"].value) == ("Mon 11 Jan 2027", "Fitter, 12 h of 8 h: 4 h short")
    assert (second.print_title_rows, second.sheet_properties.pageSetUpPr.fitToPage) == ("$1:$2", True)
    assert all(cell.data_type != "f" for sheet in workbook for row in sheet.iter_rows() for cell in row)


def test_what_is_cut_from_a_large_plan_is_named_with_where_to_find_it(tmp_path, monkeypatch):
    limits = [(grid, "_MOST_CELLS", 10), (grid, "_SAMPLE_CELLS", 9), (lists, "_MOST_WORK_ORDERS", 3)]
    for limit in [*limits, (weeks, "_MOST_ROWS", 3), (weeks, "_SAMPLE_ROWS", 3)]:
        monkeypatch.setattr(*limit)
    workbook = workbook_of(crewed(), tmp_path)
    assert [note for (note,) in workbook["Notes"].values] == [
        "The grid shows 1 of 3 assets over 2 periods; work-orders.csv has all.",
        "The 4 work orders are listed in work-orders.csv.",
        "Only the first 1 of 2 weeks have a sheet here, as the plan is large. "
        "For any week's: pmsp-fast report plan.json --week DATE.",
    ]
    assert workbook.sheetnames[-2:] == ["Notes", "Week 1 (4 Jan)"]


def test_a_file_to_keep_is_not_replaced(tmp_path):
    (kept := tmp_path / "plan.xlsx").write_text("mine")
    with pytest.raises(InputError, match="is the input"):
        write_outputs(crewed(), tmp_path, keep=[kept])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
