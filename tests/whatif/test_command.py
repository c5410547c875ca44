import contextlib
import io
import json
import re
import shlex

import pytest

from pmsp.cli.main import main
from pmsp.whatif import QUESTIONS, crew
from tests.jobs.helpers import rows_of
from tests.report.browser import assert_fits_a_phone, chromium, opened, table_in
from tests.support import PLANTS
from tests.whatif.asking import CRAFT, small_list_text

FLAGS = ["--start", "2027-01-04", "--threads", "1"]
QUICK = ["--iterations", "40"]


def printed_by(*args):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert main(list(map(str, args))) == 0
    return out.getvalue()


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whatif")
    (folder / "jobs.csv").write_text(small_list_text(), encoding="utf-8")
    return folder, printed_by("whatif", folder / "jobs.csv", *FLAGS, *QUICK, "--out", folder)


def figures(folder, question, measure):
    rows = rows_of(folder / "whatif.csv")
    return [float(row["value"]) for row in rows if (row["question"], row["measure"]) == (question, measure)]


def rerun(folder, plan, *flags):
    """The plan that `run` gives when it may not search."""
    start = ["--warm-start", folder / "plans" / plan, "--iterations", "0", "--json"]
    argv = list(map(str, ["run", folder / "jobs.csv", *FLAGS, *start, *flags, "--out", folder / "run"]))
    assert main(argv) == 0
    return json.loads((folder / "run" / "plan.json").read_text(encoding="utf-8"))["schedule"]


def test_every_question_is_answered_in_the_terminal(asked):
    _, printed = asked
    assert all(question in printed for question in QUESTIONS.values())
    assert "does not apply" not in printed
    assert max(len(line) for line in printed.splitlines() if "──" in line) <= 80


def test_the_questions_agree_on_the_plan_as_given(asked):
    folder, _ = asked
    assert figures(folder, "moves", "Unevenness")[-1] == figures(folder, "tolerance", "Unevenness")[1]


def test_the_smallest_crews_flags_give_a_plan_within_them(asked):
    folder, printed = asked
    flags = shlex.split(printed.split("For work orders, run with ")[3].split(", and --warm-start")[0])
    crafts = rerun(folder, "crew.json", *flags)["resources"][:2]
    people = figures(folder, "crew", "Smallest found")
    assert [craft["capacity"][0] for craft in crafts] == [40 * each for each in people]
    assert all(max(craft["after"]) <= craft["capacity"][0] for craft in crafts)


def test_a_saved_plan_keeps_to_its_moves(asked):
    folder, _ = asked
    schedule = rerun(folder, "moves-6.json", "--max-moves", "6")
    assert len(schedule["changes"]) == figures(folder, "moves", "Moved")[2] == 6


def test_the_page_has_a_table_and_a_chart_for_each_question(asked):
    folder, _ = asked
    with chromium() as browser, opened(browser, folder / "whatif.html", ready=".main-svg") as page:
        assert page.locator("h2").all_text_contents()[:6] == list(QUESTIONS.values())
        drawn = page.locator(".chart").evaluate_all("charts => charts.map(chart => chart.data.at(-1).x)")
        charted = [
            "Unevenness",
            "Unevenness",
            "Smallest found",
            "Spending unevenness",
            "Over capacity",
            "Peak hours",
        ]
        for n, (question, measure) in enumerate(zip(QUESTIONS, charted, strict=True)):
            assert drawn[n] == pytest.approx(figures(folder, question, measure))
            assert len(table_in(page, f".question >> nth={n} >>")) == len(drawn[n])
        assert table_in(page, ".question >> nth=2 >>")[0][0] == CRAFT
        assert page.locator(".chart").nth(2).locator(".ytick").first.text_content().strip() == CRAFT
        assert_fits_a_phone(page)


def test_a_leavers_plan_gives_work_orders_under_the_smaller_crew(tmp_path):
    rows = "".join(f"P{n},Service,Quarterly,8,Fitter,2027-01-20,L1,1\n" for n in range(8))
    (tmp_path / "jobs.csv").write_text(f"Asset,Job,Frequency,Hours,Craft,Next due,Line,Downtime\n{rows}")
    (tmp_path / "crew.csv").write_text("Craft,People\nFitter,2\n")
    (tmp_path / "lines.csv").write_text("Line,Cost per hour\nL1,100\n")
    tables = ["--crew", tmp_path / "crew.csv", "--production", tmp_path / "lines.csv"]
    rules = ["--schedule", "fixed", "--periods", "4", "--working-days", "Mon-Fri", *tables]
    printed = printed_by("whatif", tmp_path / "jobs.csv", *FLAGS, *QUICK, *rules, "--out", tmp_path)
    assert "It costs up to 400 more in lost production." in printed
    assert not re.search(r"\b(Unevennes|productio)\b", printed)
    schedule = rerun(tmp_path, "leaver-1-fitter.json")
    assert (
        max(schedule["daily"]["crafts"][0]["capacity"]) == max(schedule["daily"]["crafts"][0]["after"]) == 8
    )


@pytest.mark.parametrize("name", ["whatif.csv", "plans/crew.json"])
def test_a_side_table_is_never_overwritten(name, tmp_path, capsys):
    (tmp_path / "jobs.csv").write_text(small_list_text())
    (tmp_path / "plans").mkdir()
    (tmp_path / name).write_text(
        '[{"Craft": "Mechanical", "People": 2}]' if "json" in name else "Craft,People\nMechanical,2"
    )
    assert (
        main(list(map(str, ["whatif", tmp_path / "jobs.csv", "--crew", tmp_path / name, "--out", tmp_path])))
        == 2
    )
    assert "is the input" in capsys.readouterr().err


def test_one_question_of_a_plant_and_nothing_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = printed_by("whatif", PLANTS / "example-6x12.json", *QUICK, "--question", "crew")
    assert [question for question in QUESTIONS.values() if question in printed] == [QUESTIONS["crew"]]
    assert not list(tmp_path.iterdir())


def test_the_users_own_alpha_does_not_narrow_the_range_tried():
    args = [
        "whatif",
        PLANTS / "crafts-500x52.json",
        "--iterations",
        "1",
        "--question",
        "alpha",
        "--alpha",
        "1",
    ]
    assert "0 (cost only)" in printed_by(*args)


def test_ctrl_c_keeps_the_answers_that_are_done(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(crew, "ask", interrupt)
    assert main(["whatif", str(PLANTS / "example-6x12.json"), *QUICK, "--out", str(tmp_path)]) == 130
    assert {row["question"] for row in rows_of(tmp_path / "whatif.csv")} == {"moves"}


def test_the_input_is_never_overwritten(tmp_path, capsys):
    (tmp_path / "whatif.csv").write_text(small_list_text())
    assert main(["whatif", str(tmp_path / "whatif.csv"), "--out", str(tmp_path)]) == 2
    assert "is the input" in capsys.readouterr().err
    assert (tmp_path / "whatif.csv").read_text() == small_list_text()


@pytest.mark.parametrize("limits", ["ten", "-1", "5,,6", "1.5"])
def test_limits_on_moves_are_whole_numbers(limits, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["whatif", "jobs.csv", f"--moves={limits}"])
    assert f"found '{limits}'" in capsys.readouterr().err
