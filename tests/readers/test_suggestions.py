"""Every flag that a refusal or a note suggests, typed as it is printed, gives the right jobs."""

import re
import shlex
import subprocess

import pytest

from pmsp import preview_jobs
from pmsp.base.findings import worded
from pmsp.cli.main import parse_arguments
from pmsp.cli.source_flags import source_options
from tests.readers.books import workbook
from tests.support import DATA, posix_only

WORD = r"""(?:"[^"]*"|'[^']*'|[^\s"',()])+"""
SUGGESTION = re.compile(rf"(?<![\w-])--[a-z-]+ {WORD}(?: --[a-z-]+ {WORD})*")
USUAL = "Asset,Job,Frequency,Hours"
# Each list, and its jobs under each suggestion in turn. Capitals stand for a planner's own words.
LISTS = {
    f"{USUAL}\nA,Oil,biannual,1": ["A 6 months 1", "A 2 years 1"],
    f"{USUAL}\nA,Oil,-1,1\nB,Oil,6 months,1": ["A 2 days 1|B 6 months 1", "B 6 months 1"],
    f"{USUAL},Paused\nA,Oil,0 days,0,0\nB,Oil,1Y,0,0": ["A 2 days 0|B 1 year 0", "B 1 year 0"],
    f"{USUAL}\nA,Oil,30,30": ["A 30 days 30"],
    f"{USUAL}\nA,Oil,,1\nB,Oil,2Y,1": ["A 1 year 1|B 2 years 1", "B 2 years 1"],
    f"{USUAL}\nA,Oil,FREQ=HOURLY,1\nB,Oil,1Y,1": ["A 2 days 1|B 1 year 1", "B 1 year 1"],
    f"{USUAL}\nA,Oil,every 2nd Friday,1": ["A every 2 weeks on Fri 1", "A every month on the 2nd Fri 1"],
    f"{USUAL}\nA,Oil,Monthly (3M),1": ["A 1 month 1", "A 3 months 1"],
    f"{USUAL}\nA,Oil,S,1\nS,Oil,1Y,1": ["A 1 week 1|S 1 year 1", "A 6 months 1|S 1 year 1"],
    f"{USUAL}\nA,Oil,2 days,2 days": ["A 2 days 16"],
    f"{USUAL}\nA,Oil,400 h,1": ["A 10 weeks 1"],
    f"{USUAL},Usage\nA,Oil,400 h,1,40": ["A 10 weeks 1"],
    f"{USUAL},Cost\nA,Oil,1Y,tbc,5\nB,Oil,1Y,3,5": ["A 1 year 2 5|B 1 year 3 5"],
    f'{USUAL}\n"$A ""2""",it\'s `x`,1Y,#REF!': ['$A "2" 1 year 2'],
    "Asset;Frequency;Hours\nA;1Y;1,500": ["A 1 year 1500", "A 1 year 1.5"],
    f"{USUAL},Due\nA,Oil,1Y,1,04/05/2027": ["A 1 year 1 2027-05-04", "A 1 year 1 2027-04-05"],
    f"{USUAL},Tolerance\nA,Oil,1Y,1,5": ["A 1 year 1 5 days", "A 1 year 1 5%"],
    f"{USUAL},Locked\nA,Oil,1Y,1,2\nB,Oil,1Y,2,": ["A 1 year 1 locked|B 1 year 2", "A 1 year 1|B 1 year 2"],
    f"{USUAL},Active,Locked\nA,Oil,1Y,0,0,1\nB,Oil,1Y,0,1,0": ["B 1 year 0"],
    f"{USUAL},Status,Craft\nA,Oil,1Y,1,Old,\nB,Oil,1Y,1,Open,Old": ["B 1 year 1 Old"],
    f"{USUAL},Paused,Locked\nA,Oil,1Y,1,yes,yes\nB,Oil,1Y,1,,": ["A 1 year 1 locked|B 1 year 1"],
    f"{USUAL},Status,Asset state\nA,Oil,1Y,1,Open,Retired\nB,Oil,1Y,1,Open,In use": ["B 1 year 1"],
    f"{USUAL},Type\nA,Oil,1Y,1,Statutory\nB,Oil,1Y,1,Routine": ["A 1 year 1 statutory|B 1 year 1"],
    f"{USUAL},Due,Cal due\nA,Oil,1Y,1,2027-02-01,2027-03-15\nB,Oil,1Y,1,2027-02-02,": [
        "A 1 year 1 2027-03-15|B 1 year 1 2027-02-02"
    ],
    f"{USUAL},Due,Päivä\nA,Oil,1Y,1,2027-02-01,2027-03-15\nB,Oil,1Y,1,2027-02-02,": [
        "A 1 year 1 2027-02-01 2027-03-15|B 1 year 1 2027-02-02",
        "A 1 year 1 2027-03-15|B 1 year 1 2027-02-02",
    ],
    f"{USUAL},Due\nA,Oil,1Y,1,2027-01-31T23:00Z": ["A 1 year 1 2027-02-01"],
    f"{USUAL},Crew\nA,Oil,1Y,4,2": ["A 1 year 8"],
    f"{USUAL},Criticality\nA,Oil,1Y,1,1\nB,Oil,1Y,1,5": ["A 1 year 1|B 1 year 1 critical"],
    "Asset,Frequency,Mech hours,Elec hours\nA,1Y,1,2": ["A 1 year 1", "A 1 year 2", "A 1 year 3"],
    f"Site,{USUAL}\nN,A,Oil,1Y,1\nS,A,Rub,1Y,1": ["A 1 year 1|A 1 year 1"],
    "PMNUM,ASSETNUM,FREQUENCY,FREQUNIT,ESTDUR,STATUS\n1,A,1,YEARS,1,DRAFT": ["A 1 year 1"],
}


def said(preview):
    return [preview.refusal] if preview.refusal else preview.notes


def suggestions(preview):
    found = [each.rstrip(".") for message in said(preview) for each in SUGGESTION.findall(message)]
    return [each for each in found if "HEADER" not in each]


def typed(path, suggestion):
    own = "2 days" if re.search("^--means .(Frequency|FREQ|0 days)", suggestion) else "2"
    words = shlex.split(suggestion.replace("VALUE", own).replace("AREA/CITY", "Europe/Berlin"))
    return preview_jobs(
        path, **source_options(parse_arguments(["run", str(path), "--start=2027-01-04", *words]))
    )


def in_short(job):
    marks = [field for field in ("locked", "statutory", "critical") if getattr(job, field)]
    parts = [job.cost and f"{job.cost:g}", job.craft, job.next_due, job.ends_on, job.tolerance_late, *marks]
    return " ".join(map(str, [job.asset, job.interval, f"{job.hours:g}", *filter(None, parts)]))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "jobs.csv"


@pytest.mark.parametrize("text", LISTS)
def test_each_suggestion_gives_the_right_jobs(path, text):
    path.write_text(text, encoding="utf-8")
    previews = [typed(path, each) for each in suggestions(preview_jobs(path, start="2027-01-04"))]
    assert [each.refusal or "|".join(map(in_short, each.jobs.jobs)) for each in previews] == LISTS[text]


@posix_only
def test_a_shell_reads_each_suggestion_as_it_is_meant(path):
    printed = []
    for text in LISTS:
        path.write_text(text, encoding="utf-8")
        printed += suggestions(preview_jobs(path))
    script = "printf '%s\\n' " + " ".join(printed)
    words = subprocess.run(["sh", "-c", script], capture_output=True, encoding="utf-8", check=True).stdout
    assert words.splitlines() == shlex.split(" ".join(printed))


def test_a_side_tables_suggestions(tmp_path):
    jobs = "Asset|Job|Frequency|Craft\nA|Oil|1Y|Fitter"
    path = workbook(tmp_path, Jobs=jobs, Crew="Craft|People\nFitter|1\nFiter|2")
    crews = [typed(path, each).jobs.rules.crew for each in suggestions(preview_jobs(path))]
    assert [[(row.craft, row.people) for row in crew] for crew in crews] == [
        [("Fitter", 1), ("Fitter", 2)],
        [("Fitter", 1)],
    ]


def test_reading_a_hidden_sheet_keeps_the_others():
    path = DATA / "formats" / "details.xlsx"
    (flags,) = SUGGESTION.findall(
        " ".join(note for note in preview_jobs(path).notes if "hidden, and" in note)
    )
    assert [table.sheet for table in typed(path, flags).tables if table.role == "jobs"] == ["Jobs"]


def test_nothing_on_the_page_names_a_flag(path):
    files = [each for each in (DATA / "exports").rglob("*.*") if each.parent.name != "mappings"]
    previews = [
        preview_jobs(each) for each in (*files, *(DATA / "reports").iterdir()) if each.stem != "expected"
    ]
    for text in LISTS:
        path.write_text(text, encoding="utf-8")
        previews.append(preview_jobs(path))
    messages = [
        message
        for each in previews
        for message in (
            *(each.refusal, *each.notes, *(each.jobs.describe() if each.jobs else ())),
            *(question.text for question in each.questions),
            *(cell.message for cell in each.bad_cells),
        )
    ]
    assert any("--" in message for message in messages)
    assert [message for message in messages if re.search("--[a-z]", worded(message, "page"))] == []
