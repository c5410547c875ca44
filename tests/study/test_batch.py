import json
import shutil
from pathlib import Path

import pytest

import pmsp
from pmsp.study.batch import folder_names
from tests.study.tools import call, read_csv
from tests.support import JOBS, PLANTS

FLAGS = ("--start", "2027-01-04", "--iterations", 20, "--seed", 3)


@pytest.fixture
def sites(tmp_path):
    folder = tmp_path / "sites"
    folder.mkdir()
    shutil.copy(JOBS / "all-due-together.csv", folder / "=north.csv")
    shutil.copy(PLANTS / "paper-10x12.json", folder / "south.json")
    for stray in ("notes.pdf", "~$north.xlsx", ".hidden.csv"):
        (folder / stray).write_text("not a site")
    return folder


def batch(sites, *more):
    return call("batch", sites, *more, *FLAGS, "--workers", 1, "--out", sites.parent / "out")


def test_a_bad_file_stops_nothing_and_only_what_changed_is_done_again(sites, capsys):
    out = sites.parent / "out"
    shutil.copy(JOBS / "interval-unclear.csv", sites / "bad.csv")
    assert batch(sites, sites / "absent.csv") == 2
    rows = read_csv(out / "summary.csv")
    assert [(Path(row["file"]).name, row["folder"], row["status"]) for row in rows] == [
        ("=north.csv", "'=north", "feasible"),
        ("bad.csv", "", "failed"),
        ("south.json", "south", "feasible"),
        ("absent.csv", "", "failed"),
    ]
    printed = capsys.readouterr()
    assert f"bad.csv: {rows[1]['message']}" in printed.err
    assert "Sites: 2 feasible, 2 failed." in printed.out
    assert "cannot read the file" in rows[3]["message"]

    assert call("run", sites / "=north.csv", *FLAGS, "--out", sites.parent / "alone") == 0
    assert read_csv(out / "=north/work-orders.csv") == read_csv(sites.parent / "alone/work-orders.csv")

    untouched = (out / "=north/plan.json").stat().st_mtime_ns
    shutil.copy(JOBS / "nested.csv", sites / "bad.csv")
    shutil.copy(PLANTS / "paper-5x6.json", sites / "south.json")
    assert batch(sites) == 0
    assert "2 files in" in capsys.readouterr().out
    assert (out / "=north/plan.json").stat().st_mtime_ns == untouched
    assert len(pmsp.Plan.load(out / "south/plan.json").starts) == 5
    assert (out / "bad/report.html").exists()

    assert batch(sites, "--alpha", 1) == 2
    assert "alpha was not set and is now 1.0" in capsys.readouterr().err


def test_a_site_over_its_limits_gives_status_3_and_its_plan(sites):
    plant = json.loads((sites / "south.json").read_text())
    plant["resources"][0]["capacity"] = 1
    (sites / "south.json").write_text(json.dumps(plant))
    assert batch(sites / "south.json") == 3
    assert not pmsp.Plan.load(sites / "out/south/plan.json").feasible


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--time", -1, "--out", "out"), "time: expected"),
        (("--start", "soon", "--out", "out"), "start: 'soon' is not a date"),
        (("--out", "sites"), "choose another --out"),
    ],
)
def test_a_fault_common_to_all_sites_is_told_once(sites, monkeypatch, capsys, flags, message):
    monkeypatch.chdir(sites.parent)
    assert call("batch", "sites", *flags) == 2
    assert capsys.readouterr().err.count(message) == 1
    assert not list(sites.parent.rglob("journal.sqlite"))


def test_no_two_sites_share_a_folder():
    files = ["a/jobs.csv", "b/Jobs.csv", "a/east.csv", "a/east.xlsx", "a/west.csv", "a/summary.csv.json"]
    files += ["x/c/pm.csv", "y/c/pm.csv", "a/...csv"]
    assert list(folder_names([Path(file) for file in files])) == [
        *("a-jobs", "b-Jobs", "east-csv", "east-xlsx", "west", "a-summary.csv"),
        *("pm-1", "pm-2", "site"),
    ]
