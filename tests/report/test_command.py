import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from pmsp.cli.main import main
from pmsp.results.plan_file import Calendar
from pmsp.writers.report import render_report
from tests.report.plans import best_known, crewed, small_plan

YEAR = Calendar("month", [date(2027, month, 1) for month in range(1, 13)])


@pytest.mark.parametrize(
    "plan",
    [
        small_plan(notes=("A note.",)),
        crewed(),
        best_known("example-6x12"),
        replace(best_known("example-6x12"), _calendar=YEAR),
    ],
    ids=["jobs", "crews", "plant", "plant with dates"],
)
def test_a_saved_plan_gives_the_same_page(plan, tmp_path):
    plan.save(tmp_path / "plan.json")
    assert main(["report", str(tmp_path / "plan.json")]) == 0
    same = (tmp_path / "report.html").read_bytes().decode() == render_report(plan)
    assert same


@pytest.mark.parametrize(("out", "written"), [("new/q1.html", "new/q1.html"), ("new", "new/report.html")])
def test_out_is_a_file_or_a_folder(out, written, tmp_path):
    small_plan().save(tmp_path / "plan.json")
    assert main(["report", str(tmp_path), "--out", str(tmp_path / out), "--hours-per-person", "32.5"]) == 0
    assert "32.5 h per person per week" in (tmp_path / written).read_text(encoding="utf-8")[:100_000]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"starts": {"A": 1}}', "only starts"),
        ('{"format": "pmsp-plant"}', "expected 'pmsp-plan'"),
        ("Asset,Job", "not valid JSON"),
    ],
)
def test_what_is_not_a_full_plan_is_refused(content, cause, tmp_path, capsys):
    (tmp_path / "plan.json").write_text(content)
    assert main(["report", str(tmp_path / "plan.json")]) == 2
    message = capsys.readouterr().err
    assert "plan.json" in message
    assert cause in message
    assert not (tmp_path / "report.html").exists()


@pytest.mark.parametrize("junk", ["text", [1], [{"objective": "x"}], {"Fitter": "x"}, {"Fitter": None}, None])
def test_details_may_hold_anything(junk):
    keys = ("least_peak", "least_people", "trade_off", "max_moves", "extra_capacity")
    same = render_report(crewed(details=dict.fromkeys(keys, junk))) == render_report(crewed())
    assert same


def test_a_plan_of_the_first_release_gives_a_report_and_a_week(tmp_path):
    plan = Path(__file__).with_name("plan-0.1.json")
    assert main(["report", str(plan), "--out", str(tmp_path)]) == 0
    assert "The plan needs 1 person" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert main(["report", str(plan), "--out", str(tmp_path), "--week", "1"]) == 0
    assert "Inspect" in (tmp_path / "week-1.html").read_text(encoding="utf-8")


def test_a_plan_file_is_never_overwritten(tmp_path, capsys):
    small_plan().save(path := tmp_path / "report.html")
    assert main(["report", str(path)]) == 2
    assert "is the input" in capsys.readouterr().err
    assert path.read_text(encoding="utf-8") == small_plan().to_json()


def report_after_editing(plan, edit, folder):
    document = json.loads(plan.to_json())
    edit(document)
    (folder / "plan.json").write_text(json.dumps(document))
    return main(["report", str(folder)])


def test_edited_starts_are_scored_again_and_lose_their_proof(tmp_path):
    plan = replace(best_known("example-6x12"), optimal=True)
    assert "The best" in render_report(plan)[:100_000]
    assert report_after_editing(plan, lambda d: d.update(starts=dict.fromkeys(plan.starts, 1)), tmp_path) == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")[:100_000]
    assert "The best" not in page
    assert "(weighted variance) 15,650,255" in page


@pytest.mark.parametrize(
    ("plan", "edit", "cause"),
    [
        (best_known("example-6x12"), lambda d: d["starts"].pop("A2"), "no start for 1 machine(s): A2"),
        (best_known("example-6x12"), lambda d: d["starts"].update(A2=13), "outside 1 to 12"),
        (
            replace(best_known("example-6x12"), _calendar=YEAR),
            lambda d: d["calendar"]["period_starts"].pop(),
            "11 dates for 12 periods",
        ),
        (small_plan(), lambda d: d["schedule"]["resources"].clear(), "one value per period"),
        (small_plan(), lambda d: d["schedule"]["resources"][1]["after"].pop(), "one value per period"),
        (
            small_plan(),
            lambda d: d["schedule"]["work_orders"][0].__setitem__(3, 5),
            "'Fan' has work in period 5",
        ),
    ],
)
def test_a_damaged_plan_is_refused(plan, edit, cause, tmp_path, capsys):
    assert report_after_editing(plan, edit, tmp_path) == 2
    message = capsys.readouterr().err
    assert "plan.json" in message
    assert cause in message
