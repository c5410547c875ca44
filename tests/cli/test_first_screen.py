"""What `run` prints for a job list, and its help."""

import pytest

from pmsp import Job, JobList, Rules, render_week, solve
from pmsp.cli.main import main

JOBS = "Asset,Job,Frequency,Hours,Craft,Next due,Locked\nPump,Overhaul,Annual,8,Fitter,2027-03-02,yes\n"
RULES = ["--start", "2027-03-01", "--periods", "4", "--working-days", "Mon-Fri", "--iterations", "5"]


@pytest.fixture
def run(tmp_path, capsys):
    def lines(*flags):
        (tmp_path / "jobs.csv").write_text(JOBS, encoding="utf-8")
        return main(["run", str(tmp_path / "jobs.csv"), *RULES, *flags]), capsys.readouterr().out.splitlines()

    return lines


def test_the_verdict_comes_first_and_the_searchs_own_figures_only_on_request(run):
    code, lines = run()
    assert code == 0
    assert lines[0].startswith("The plan keeps every rule.")
    assert len(lines) <= 25
    for word in ("variance", "Objective", "seed", "Method"):
        assert word not in "".join(lines)
        assert word in "".join(run("--verbose")[1])


def test_what_does_not_fit_follows_with_its_calendar_week_and_jobs(run):
    code, lines = run("--capacity", "6", "--verbose")
    assert code == 3
    assert lines[:2] == [
        "The work does not fit, and no plan under these rules can.",
        "  Over the limit by 2 h for Fitter in 1 week: week 9 (1 Mar 2027). "
        "Most of the work there: Pump / Overhaul (8 h).",
    ]
    assert "week 1" not in "".join(lines)


@pytest.mark.parametrize(("start", "title"), [("2027-03-01", "Week 9:"), ("2027-03-06", "Week 10:")])
def test_a_week_has_the_calendars_number_and_is_found_by_it(start, title):
    job = Job(asset="Pump", name="Oil", interval="weekly", hours=1)
    plan = solve(JobList.from_jobs([job], Rules(start=start, periods=4)), iterations=0)
    assert f"<h1>{title}" in render_week(plan, 1)
    assert "<h1>Week 11:" in render_week(plan, "W11")


def test_help_has_a_planners_flags_and_help_all_the_rest(capsys):
    def shown(flag):
        with pytest.raises(SystemExit, match="0"):
            main(["run", flag])
        return capsys.readouterr().out

    short, whole = shown("--help"), shown("--help-all")
    assert ("--crew" in short, "--help-all" in short, "--mutation" in short) == (True, True, False)
    assert "--mutation" in whole
