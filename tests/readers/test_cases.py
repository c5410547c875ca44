"""Lists in the shapes that people have published, through the command. expected.json has the answers."""

import json

import pytest

from pmsp.cli.main import main
from tests.jobs.helpers import rows_of
from tests.support import DATA

FOLDER = DATA / "exports" / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_case(case, tmp_path, capsys):
    quick = ["--iterations", "200", "--threads", "1", "--out", str(tmp_path)]
    status = main(["run", str(FOLDER / case["file"]), *case["args"].split(), *quick])
    if refused := case.get("error") or case.get("asks"):
        message = capsys.readouterr().err
        assert (status, [part for part in refused if part not in message]) == (2, [])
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
        "not_on": [day for day in case.get("not_on", ()) if all(order["date"] != day for order in orders)],
    }
    wanted = {key: value for key, value in case.items() if key not in ("file", "args", "why")}
    assert {key: found[key] for key in wanted} == wanted
