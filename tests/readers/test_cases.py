"""Lists in the shapes that people have published, through the command. expected.json has the answers."""

import json

import pytest

from pmsp.cli.main import main
from tests.jobs.helpers import rows_of
from tests.support import DATA

CASES = [
    pytest.param(folder, case, id=case["file"])
    for folder in (DATA / "exports" / "cases", DATA / "reports")
    for case in json.loads((folder / "expected.json").read_text(encoding="utf-8"))
]


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_case(folder, case, tmp_path, capsys):
    quick = ["--iterations", "200", "--threads", "1", "--out", str(tmp_path)]
    status = main(["run", str(folder / case["file"]), *case["args"].split(), *quick])
    said = capsys.readouterr()
    if named := case.get("error") or case.get("asks"):
        message = said.err if status == 2 or "error" in case else said.out.partition("Note:")[2]
        assert [part for part in named if part not in message] == []
        return
    assert status == 0
    orders = rows_of(tmp_path / "work-orders.csv")

    def dates(key):
        return sorted(o["date"] for o in orders if key in (f"{o['asset']}/{o['job']}", f"*/{o['job']}"))

    found = {
        "orders": len(orders),
        "assets": len({order["asset"] for order in orders}),
        "hours": sum(float(order["hours"]) for order in orders),
        "count": {key: len(dates(key)) for key in case.get("count", ())},
        "dates": {key: dates(key) for key in case.get("dates", ())},
        "first": {
            key: [min(low, dates(key)[0]), max(high, dates(key)[0])]
            for key, (low, high) in case.get("first", {}).items()
        },
        "says": [part for part in case.get("says", ()) if part in said.out],
        "together": [
            keys for keys in case.get("together", ()) if len({tuple(dates(key)) for key in keys}) == 1
        ],
        "not_on": [day for day in case.get("not_on", ()) if all(order["date"] != day for order in orders)],
    }
    wanted = {key: value for key, value in case.items() if key not in ("file", "args", "why")}
    assert {key: found[key] for key in wanted} == wanted
