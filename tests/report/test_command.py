import pytest

from pmsp.cli.main import main
from pmsp.writers.report import render_report
from tests.report.plans import best_known, workshop


@pytest.mark.parametrize(
    "plan", [workshop(notes=("A note.",)), best_known("example-6x12")], ids=["jobs", "plant"]
)
def test_a_saved_plan_gives_the_same_page(plan, tmp_path):
    plan.save(tmp_path / "plan.json")
    assert main(["report", str(tmp_path / "plan.json")]) == 0
    same = (tmp_path / "report.html").read_bytes().decode() == render_report(plan)
    assert same


@pytest.mark.parametrize(("out", "written"), [("new/q1.html", "new/q1.html"), ("new", "new/report.html")])
def test_out_is_a_file_or_a_folder(out, written, tmp_path):
    workshop().save(tmp_path / "plan.json")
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
