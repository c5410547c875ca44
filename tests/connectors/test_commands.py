"""`pmsp-fast pull` and `push`, from Odoo to a plan and back."""

import csv
import json
import re
from collections import defaultdict

import pytest

from pmsp.cli.main import main
from tests.connectors.invented import load_jobs
from tests.connectors.levelling import START, yearly_jobs


@pytest.fixture
def command(gateway, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PMSP_ODOO_KEY", gateway.key)

    def run(words, status=0):
        name, *rest = words.split()
        place = [] if name == "run" else ["--url", gateway.url, "--database", gateway.database]
        code, said = main([name, *rest, *place]), "".join(capsys.readouterr())
        assert code == status, said
        assert gateway.key not in said
        return said

    return run


def test_200_jobs_are_pulled_levelled_pushed_repeated_and_put_back(
    server, office, gateway, command, tmp_path
):
    ids, before = load_jobs(server, 200), office.dates()
    assert "Wrote 200 jobs" in command("pull odoo --out jobs.csv")
    assert "pmsp-fast push" in command(f"run jobs.csv --start {START} --iterations 3 --threads 1 --out plan")
    visits = defaultdict(list)
    for order in csv.DictReader((tmp_path / "plan" / "work-orders.csv").read_text("utf-8").splitlines()):
        visits[order["asset"], order["job"]].append(order["date"])

    assert "Nothing was written" in command("push odoo plan/plan.json")
    assert office.dates() == before
    gateway.calls.clear()
    report = json.loads(command("push odoo plan/plan.json --apply --json"))
    assert len(gateway.calls) <= 12
    assert len(report["moves"]) > 100
    jobs = {number: (row["equipment_id"][1], row["name"]) for number, row in office.requests().items()}
    for number, dates in office.dates().items():
        (start, end), (old_start, old_end) = map(office.local, dates), map(office.local, before[number])
        assert str(start.date()) == visits[jobs[number]][0]
        assert start.time() == old_start.time()
        assert end.timestamp() - start.timestamp() == old_end.timestamp() - old_start.timestamp()

    moved, drifting = (
        {(each["asset"], each["job"]) for each in report[kind]} for kind in ("moves", "drifts")
    )
    done = next(n for n in ids if jobs[n] in moved - drifting and len(visits[jobs[n]]) > 1)
    assert str(office.day(office.complete(done))) == visits[jobs[done]][1]
    assert "Moved 0 requests in Odoo; 200 in place, 0 skipped." in command("push odoo plan --apply")

    assert "Nothing was written" in command("push odoo plan --undo")
    assert f"(#{done}) was done or cancelled since the push" in command("push odoo plan --undo --apply")
    after = office.dates()
    assert [number for number in ids if after[number] != before[number]] == [done]
    written = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert tmp_path / "plan" / "odoo-journal.json" in written
    assert not [path for path in written if server.key.encode() in path.read_bytes()]


def test_moves_skips_and_refusals_are_named(office, gateway, odoo, command):
    ids, plan = yearly_jobs(office, odoo, 3)
    plan.save("plan.json")
    office.edit(ids[1], name="Renamed")
    gateway.spoil(ids[2])
    said = command("push odoo plan.json --apply", 2)
    assert re.sub("(?<=Odoo says: ).*", "...", said).splitlines()[:4] == [
        f"Tue 2027-06-01 -> Mon 2027-05-10  Pump 0 / J0 (#{ids[0]})",
        f"Skipped: Pump 1 / J1 (#{ids[1]}) was changed since the pull.",
        f"Refused: Pump 2 / J2 (#{ids[2]}) was not written: Odoo says: ...",
        "Moved 1 request in Odoo; 0 in place, 1 skipped, 1 refused.",
    ]


def test_a_failed_pull_leaves_the_old_list(command, tmp_path, monkeypatch):
    (tmp_path / "jobs.csv").write_text("mine")
    assert "no open preventive request" in command("pull odoo", 2)
    assert "must end in .csv" in command("pull odoo --out jobs.xlsx", 2)
    assert "odoo" in command("pull maximo", 2)
    monkeypatch.delenv("PMSP_ODOO_KEY")
    assert "PMSP_ODOO_KEY is not set" in command("pull odoo", 2)
    assert (tmp_path / "jobs.csv").read_text() == "mine"


def test_a_pull_writes_the_weeks_tables_but_over_no_file_of_the_planners(office, command, tmp_path):
    office.complete(office.add("Pump", "Inspect", "2027-01-05"))
    (tmp_path / "jobs.backlog.csv").write_text("Order,Job,Hours\n")
    for _ in range(2):
        said = command("pull odoo")
        assert "Wrote 1 completion to jobs.done.csv" in said
        assert "jobs.backlog.csv is not from a pull" in said
    assert (tmp_path / "jobs.backlog.csv").read_text() == "Order,Job,Hours\n"
    assert "Wrote 0 backlog orders to open.csv" in command("pull odoo --backlog open.csv --since 2026-01-01")
    assert "three files" in command("pull odoo --done jobs.csv", 2)
