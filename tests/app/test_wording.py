"""The page has no command line, and its planner knows no argument by name."""

import json
import re

import pytest

import pmsp
from pmsp.app.wording import for_the_page
from pmsp.base.findings import speaking, templates
from tests.app.running import FLAG
from tests.support import DATA

PROGRAMMERS = re.compile(r"^[a-z]|\w_\w|[<>]=? \d|\w-\w+: ")


def test_every_finding_is_whole_in_the_pages_voice():
    for code, voices in templates().items():
        page = voices["page"]
        assert page or code == "smaller_model", code  # a clause that only the command has
        assert not FLAG.search(page), code
        assert not re.search(r"(,|:|;| or|\bwith| )$|pmsp-fast|`|^pins:", page), code


@pytest.mark.parametrize(
    "rules",
    [
        {"periods": 0},
        {"alpha": 2},
        {"tolerance_early": "150%"},
        {"no_work": ["2027-03-08..2027-03-01"]},
        {"start": "2199-12-30"},
        {"early_cost": "200%"},
        {"reserve": "100%"},
        {"hours_per_day": 0},
        {"downtime_weight": -1},
        {"crew": [{"craft": "Fitter", "people": 1, "hours_per_day": 0}]},
        {"crew": [{"craft": "Fitter", "people": 1e9}]},
        {"production": [{"line": "A", "cost_per_hour": -1}]},
        {"pins": [{"asset": "A", "job": "B", "visit": 0, "date": "2027-01-04"}]},
    ],
)
def test_a_refused_rule_is_called_what_the_page_calls_it(rules):
    with pytest.raises(pmsp.InputError) as caught:
        pmsp.Rules(**rules)
    assert not PROGRAMMERS.search(for_the_page(caught.value))


def test_the_route_words_a_refusal_so(scenario):
    refused = scenario.attempt(
        "PATCH", "/rules", {"crew": [{"craft": "Fitter", "people": 1, "hours_per_day": 0}]}
    )
    assert refused.json()["detail"] == "Crews, row 1: hours a day: expected a number above 0"


def test_nothing_said_of_any_sample_file_names_a_flag():
    shown, folders = [], ("jobs", "exports", "reports", "readings", "planning")
    for path in (path for folder in folders for path in sorted((DATA / folder).rglob("*.*"))):
        with speaking("page"):
            try:
                preview = pmsp.preview_jobs(path, start="2027-01-04", periods=8)
                shown += [preview.refusal, *preview.notes, *(each.text for each in preview.questions)]
                shown += [each.message for each in preview.bad_cells]
                if preview.jobs:
                    plan = pmsp.solve(preview.jobs.with_rules(schedule="fixed"), iterations=0)
                    shown += [
                        *plan.notes,
                        *plan.schedule.warnings,
                        *(each.message for each in plan.broken_rules),
                    ]
                    shown.append(json.dumps(pmsp.headline(plan), default=vars))
            except pmsp.InputError as error:
                shown.append(for_the_page(error))
    assert len(shown) > 500
    assert [text for text in shown if FLAG.search(text)] == []


def test_the_worker_and_the_routes_speak_for_the_page(app):
    content = b"Asset,Job,Frequency,Needs shutdown,Odd\nFAN,Read,daily,,1\nKILN,Line,monthly,yes,2\n"
    scenario = app.scenario(content, working_days=None).level()
    said = json.dumps([scenario.site(), scenario.get(), scenario.get("/plan"), scenario.get("/plan/files")])
    assert "Saturdays and Sundays" in said
    assert "gives no hours" in said
    assert not FLAG.search(said)
    assert scenario.get()["defaults"]["tolerance_late"] == pmsp.Rules().tolerance_late
