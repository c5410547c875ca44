"""The cases of expected.json, through the command."""

import json

import numpy as np
import pytest

from pmsp.cli.main import main
from tests.jobs.helpers import EXAMPLE, day, rows_of
from tests.support import JOBS

SHORT = ["--iterations", "2000"]
CASES = json.loads((JOBS / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES[:-1], ids=lambda case: f"{case['file']}: {case['why']}")
def test_case(case, tmp_path, capsys):
    code = main(["run", str(JOBS / case["file"]), *case["args"].split(), *SHORT, "--out", str(tmp_path)])
    if "error" in case:
        message = capsys.readouterr().err
        assert code == 2
        assert all(part in message for part in case["error"])
        assert not list(tmp_path.iterdir())
        return
    assert code == 0
    orders = rows_of(tmp_path / "work-orders.csv")

    def dates_of(key):
        return [order["date"] for order in orders if f"{order['asset']}/{order['job']}" == key]

    assert {key: len(dates_of(key)) for key in case.get("count", {})} == case.get("count", {})
    assert {key: dates_of(key) for key in case.get("dates", {})} == case.get("dates", {})
    if "hours" in case:
        assert sum(float(order["hours"]) for order in orders) == pytest.approx(case["hours"])
    assert max(order["date"] for order in orders) <= case.get("latest", "9999")


def test_whole_plant_is_levelled_safely(tmp_path):
    case, source = CASES[-1], EXAMPLE
    assert case["file"] == source.name
    assert main(["run", str(source), *case["args"].split(), *SHORT, "--out", str(tmp_path)]) == 0
    orders = rows_of(tmp_path / "work-orders.csv")
    weekly = np.bincount([int(o["period"]) - 1 for o in orders], [float(o["hours"]) for o in orders], 52)
    loads = json.loads((tmp_path / "plan.json").read_text())["schedule"]["resources"]
    before = np.sum([load["before"] for load in loads if load["unit"] == "hours"], axis=0)
    assert (round(before.std()), int(before.max() + 0.5)) == (557, 2559)
    assert weekly.std() <= 140
    assert weekly.max() <= 700
    assert weekly.sum() == before.sum()

    days = {"Monthly": 30, "Quarterly": 90, "6 months": 180, "Annual": 365}
    dates = {}
    for order in orders:
        dates.setdefault(order["asset"], {}).setdefault(order["job"], []).append(day(order["date"]))
    for row in rows_of(source):
        interval = days.get(row["Frequency"]) or 7 * int(row["Frequency"].split()[0])
        moved = (dates[row["Asset"]][row["Job"]][0] - day(row["Next due"])).days
        assert -0.5 * interval <= moved <= 0.1 * interval, row
