import csv
import pickle

import numpy as np

from pmsp.results.views.known_orders import KnownOrders
from pmsp.results.views.order_table import orders_of
from pmsp.writers import csv_columns, work_orders
from tests.report.plans import MARKUP, crewed


def rows_written(plan, folder):
    work_orders.write_work_orders(orders_of(plan), folder / "orders.csv")
    with (folder / "orders.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_end_due_and_id_follow_the_released_columns(tmp_path, monkeypatch):
    monkeypatch.setattr(csv_columns, "_ROWS_AT_ONCE", 3)
    header, _, _, kiln, last = rows_written(crewed(), tmp_path)
    assert ",".join(header) == "asset,job,date,period,craft,hours,cost,overdue,end,due,id"
    assert ",".join(kiln) == "Kiln,Overhaul,2027-01-07,1,Fitter,36,0,,2027-01-11,2027-01-07,"
    assert [*last[:3], *last[-3:-1]] == [MARKUP, "'=1+1", "2027-01-13", "2027-01-13", "2027-01-14"]


def test_names_with_commas_quotes_and_line_breaks_stay_one_cell(tmp_path):
    names, order = ["a,b", 'a "b"', "a\nb", "a\rb", ""], crewed().work_orders[0]
    orders = [type(order)("A", name, None, 1, name, 1, 0) for name in names]
    rows = rows_written(crewed(work_orders=orders), tmp_path)[1:]
    assert rows == [["A", name, "", "1", name, "1", "0", "", "", "", ""] for name in names]


def test_a_plan_with_no_work_has_only_the_header(tmp_path):
    assert len(rows_written(crewed(work_orders=[]), tmp_path)) == 1


def test_orders_that_bring_their_arrays_give_the_same_rows_even_once_sorted(tmp_path):
    orders = crewed().work_orders * 2
    days = {name: np.array([getattr(o, name).toordinal() for o in orders]) for name in ("date", "end", "due")}
    known = KnownOrders(orders, np.array([7, 2, 5, 0, 7, 2, 5, 3]), **days)
    plan = crewed(work_orders=known)
    assert orders_of(plan).task.tolist() == [0, 1, 2, 3] * 2
    assert rows_written(plan, tmp_path) == rows_written(crewed(work_orders=orders), tmp_path)
    assert plan.to_json() == crewed(work_orders=orders).to_json()
    assert pickle.loads(pickle.dumps(known)) == orders
    known.reverse()
    assert orders_of(plan).schedule.work_orders == orders
    assert rows_written(crewed(work_orders=known), tmp_path)[1][0] == MARKUP
