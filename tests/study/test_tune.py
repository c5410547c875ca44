import statistics

import pytest

from pmsp import InputError
from pmsp.study.levels import DEFAULT_LEVELS, PAPER_SETTING, read_levels
from pmsp.study.tuning import Estimate, Tuning
from pmsp.study.tuning_report import verdict
from tests.study.tools import call, read_csv

RIVAL = PAPER_SETTING | {"selection": "tournament"}


def levels_from(tmp_path, text, name="levels.toml", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding)
    return read_levels(tmp_path / name)


def test_a_small_factorial(tmp_path, capsys):
    levels_from(tmp_path, 'selection = ["tournament", "uniform"]\npopulation = [10, 20]\ngenerations = 30')
    flags = ("--levels", tmp_path / "levels.toml", "--runs", 3, "--workers", 1)
    assert call("tune", *flags, "--out", tmp_path) == 0
    settings = read_csv(tmp_path / "settings.csv")
    # The paper's setting joins in although the levels leave it out, but stays out of the main effects.
    assert sorted((row["selection"], row["population"], row["paper_setting"]) for row in settings) == [
        (selection, population, str(selection == "roulette"))
        for selection in ("roulette", "tournament", "uniform")
        for population in ("10", "20")
    ]
    effects = read_csv(tmp_path / "main-effects.csv")
    assert len(effects) == 10
    for effect in effects:
        rows = [
            r for r in settings if r[effect["factor"]] == effect["level"] and r["selection"] != "roulette"
        ]
        assert float(effect["mean"]) == pytest.approx(statistics.fmean(float(row["mean"]) for row in rows))
    assert " of 3, with mean objective" in capsys.readouterr().out
    assert (tmp_path / "main-effects.png").read_bytes().startswith(b"\x89PNG")


def test_the_built_in_levels_vary_all_eight_factors_and_hold_the_papers_setting():
    tuning = Tuning(levels=DEFAULT_LEVELS, runs=1)
    assert len(DEFAULT_LEVELS) == 8
    assert len(list(tuning.settings())) == 4 * 3 * 2**6
    trials = tuning.trials(next(tuning.settings()))
    assert [(t.instance.machines, t.instance.periods) for t in trials] == [(m, 52) for m in range(10, 60, 10)]


@pytest.mark.parametrize(
    ("ranked", "words"),
    [
        (
            [(PAPER_SETTING, 100, 1), (RIVAL, 110, 1)],
            ["Yes: it ranks 1 of 2", "next has 110 (+10.0%)", "more than two"],
        ),
        (
            [(RIVAL, 80, 100), (PAPER_SETTING, 100, 100)],
            ["No: it ranks 2 of 2", "(-20.0%)", "tournament", "may be chance"],
        ),
        ([(RIVAL, 80, None), (PAPER_SETTING, 100, None)], ["No:", "cannot tell"]),
        ([(PAPER_SETTING, 100, 1)], ["no rival"]),
    ],
)
def test_the_answer_is_plain(ranked, words):
    answer = verdict([(setting, Estimate(mean, variance)) for setting, mean, variance in ranked])
    assert [word for word in words if word not in answer] == []


def test_standard_errors():
    assert Estimate.of_runs([1, 3]) == Estimate(2, 1)
    assert Estimate.pooled([Estimate(2, 9), Estimate(4, 16)]).standard_error == 2.5


def test_toml_and_json_agree_however_they_were_saved(tmp_path):
    toml = levels_from(tmp_path, "mutation-rate = [0, 0.1, 0.1]\r\n", encoding="utf-8-sig")
    assert toml == levels_from(tmp_path, '{"mutation_rate": [0, 0.1]}', "levels.json", "utf-16")
    assert (toml["mutation_rate"], toml["selection"]) == ((0, 0.1), ("roulette",))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "names no factor"),
        ("selection = [", "not valid TOML"),
        ('selction = ["uniform"]', "did you mean 'selection'"),
        ('selection = ["rulette"]', "did you mean 'roulette'"),
        ("population = []", "population: the list of levels is empty"),
        ("population = [10.5]", "population"),
        ("mutation_rate = [2]", "mutation_rate: expected a number from 0 to 1"),
        ("generations = 0", "generations: expected"),
    ],
)
def test_bad_levels_name_the_file_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=r"levels\.toml: .*" + message):
        levels_from(tmp_path, text)
