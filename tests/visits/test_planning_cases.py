"""The cases of tests/data/planning, through the command."""

import json
import shlex
from datetime import date
from itertools import pairwise

import pytest

from pmsp.cli.main import main
from tests.jobs.helpers import rows_of
from tests.support import DATA

CASES = [
    pytest.param(path.parent, case, id=f"{case['file']}: {case['why']}")
    for path in sorted((DATA / "planning").glob("*/expected.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]


def run(step, out, earlier):
    flags = [word.replace("{plan}", str(earlier / "plan.json")) for word in shlex.split(step["args"])]
    return main(
        [
            step.get("command", "run"),
            step["file"],
            "--iterations",
            "500",
            *flags,
            "--threads",
            "1",
            "--out",
            str(out),
        ]
    )


def visits_between(folder, first, last, *other_assets):
    orders = rows_of(folder / "work-orders.csv")
    kept = (order for order in orders if first <= order["date"] <= last)
    return {(order["id"], order["date"]) for order in kept if order["asset"] not in other_assets}


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_case(folder, case, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(folder)
    earlier = tmp_path / "before"
    for step in case.get("before", ()):
        assert run(step, earlier, earlier) == 0
    capsys.readouterr()
    status, said = run(case, tmp_path, earlier), "".join(capsys.readouterr())
    if "asks" in case:
        remarks = said if status == 2 else said.partition("Note:")[2]
        assert all(text in remarks for text in case["asks"])
        return
    assert status == case.get("status", 0)
    assert all(text in said for text in case.get("says", ()))
    orders = rows_of(tmp_path / case.get("table", "work-orders.csv"))

    def dates(key, column="date"):
        return sorted(order[column] for order in orders if f"{order['asset']}/{order['job']}" == key)

    totals = {"orders": len(orders), "hours": sum(float(order["hours"]) for order in orders)}
    assert totals == {name: case.get(name, total) for name, total in totals.items()}
    by_job = {
        "count": lambda key: len(dates(key)),
        "dates": dates,
        "days": lambda key: len(set(dates(key))),
        "ends": lambda key: dates(key, "end"),
    }
    for name, measure in by_job.items():
        assert {key: measure(key) for key in case.get(name, {})} == case.get(name, {})
    assert all(low <= dates(key)[0] <= high for key, (low, high) in case.get("first", {}).items())
    assert not {order["date"] for order in orders} & set(case.get("not_on", ()))
    for keys in case.get("apart", ()):
        every = [day for key in keys for day in dates(key)]
        assert len(set(every)) == len(every) > 0
    for keys in case.get("together", ()):
        assert all(dates(key) == dates(keys[0]) != [] for key in keys)
    for key, most in case.get("gap", {}).items():
        assert max(b - a for a, b in pairwise(map(date.fromisoformat, dates(key)))).days <= most
    if "kept" in case:
        assert visits_between(tmp_path, *case["kept"]) == visits_between(earlier, *case["kept"])
    if "changed" in case:
        assert sorted({row["asset"] for row in rows_of(tmp_path / "changes.csv")}) == case["changed"]
    if "left_out" in case:
        assert sorted(row["id"] for row in rows_of(tmp_path / "left-out.csv")) == case["left_out"]
    if "scorecard" in case:
        card = json.loads((tmp_path / "scorecard.json").read_text(encoding="utf-8"))
        assert {key: card[key] for key in case["scorecard"]} == case["scorecard"]
