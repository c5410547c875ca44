"""An answer about a text belongs to its column, and a one-off value to its row."""

import json

import pytest

from pmsp import InputError, preview_jobs, read_jobs, read_side_table
from pmsp.base.findings import worded
from tests.jobs.helpers import job_list
from tests.readers.books import names, noted, read_workbook, workbook
from tests.support import DATA

JANUARY = """Asset,Job,Frequency,Hours,Cost,Craft
    Pump,Oil,biannual,tbc,10,tbc
    Turbine,Overhaul,Annual,40,900,Fitter"""
FEBRUARY = """Asset,Job,Frequency,Hours,Cost,Craft
    Turbine,Overhaul,biannual,40,tbc,Fitter
    Fan,Oil,Annual,tbc,5,Fitter
    Pump,Oil,biannual,tbc,10,Fitter"""


def loads(source):
    return [(job.hours, job.cost) for job in source.jobs]


def test_an_answer_with_no_column_goes_where_its_text_is_in_doubt(tmp_path):
    source = job_list(tmp_path, JANUARY, means=["tbc=2", "biannual=6 months"])
    assert (loads(source), source.jobs[0].craft) == ([(2, 10), (40, 900)], "tbc")
    assert noted(source, "Line 2 (Pump / Oil): Hours 'tbc' is taken as '2'")


@pytest.mark.parametrize(
    ("text", "means", "expected"),
    [
        ("Asset,Frequency,Hours\nA,1 day,2\nB,Annual,1 day", "1 day=8 h", [("1 day", 2), ("1 year", 8)]),
        ("Asset,Frequency,Meter interval\nA,1Y,lots", "lots=", [("1 year", 0)]),
        ("Asset,Frequency,Hours\nA,30,30", "30=1 month", [("1 month", 30)]),
        ("Asset,Frequency,Hours\nA,Monthly,1", "monthly=4 weeks", [("4 weeks", 1)]),
        ("Asset,Frequency,Hours\nA,Monthly,999", "999=0", [("1 month", 0)]),
        ("Asset,Frequency,Hours,Active\nA,Annual,0,1\nB,Annual,3,0", "0=skip", [("1 year", 0)]),
        ("Asset,Frequency,Hours,Colour\nA,Annual,1,red\nB,Annual,3,", "Colour: red=skip", [("1 year", 3)]),
        ("Asset,Frequency,Hours\nA,FREQ=HOURLY,1", r"FREQ\=HOURLY=FREQ=DAILY", [("1 day", 1)]),
        ("Asset,Frequency,Est. time\nA,Annual,1:xx", "hours:1:xx=1:30", [("1 year", 1.5)]),
    ],
)
def test_an_answer_changes_nothing_else(tmp_path, text, means, expected):
    assert [(str(job.interval), job.hours) for job in job_list(tmp_path, text, means=means).jobs] == expected


def test_saved_answers_stay_with_their_column_and_row(tmp_path):
    mapping = tmp_path / "ours.json"
    job_list(tmp_path, JANUARY, means=["tbc=2", "biannual=6 months"], save_mapping=mapping)
    saved = json.loads(mapping.read_text())["means"]
    assert saved == {"hours@pump/oil:tbc": "2", "interval:biannual": "6 months"}
    with pytest.raises(InputError, match=r"(?s)2 rows need.*line 2: Cost 'tbc'.*line 3: Hours 'tbc'"):
        job_list(tmp_path, FEBRUARY.replace("Frequency", "How often"), mapping=mapping)
    means = ["Cost:tbc=", "Hours@Fan/Oil:tbc=7", "biannual=2 years"]
    source = job_list(tmp_path, FEBRUARY, mapping=mapping, means=means)
    assert (loads(source), str(source.jobs[0].interval)) == ([(40, 0), (7, 5), (2, 10)], "2 years")


def test_a_mapping_that_the_last_release_saved_keeps_to_the_cells_in_doubt(tmp_path):
    text = """Asset,Job,Frequency,Hours,Craft,Active,Locked
        Pump,Oil,biannual,tbc,tbc,1,0
        Saw,Oil,Annual,1,Fitter,0,1
        Fan,Oil,Annual,0,Fitter,1,0"""
    source = job_list(tmp_path, text, mapping=DATA / "exports" / "mappings" / "texts-alone.json")
    assert [(job.asset, str(job.interval), job.hours, job.craft) for job in source.jobs] == [
        ("Pump", "6 months", 2, "tbc"),
        ("Fan", "1 year", 0, "Fitter"),
    ]


@pytest.mark.parametrize("key", ["biannual", "Frequency:biannual"])
def test_an_answer_that_cannot_be_read_is_named(tmp_path, key):
    with pytest.raises(InputError, match="said to mean '6 moons', which cannot be read in 'Frequency'"):
        job_list(tmp_path, JANUARY, means={key: "6 moons", "tbc": "2"})


def test_rows_of_one_name_each_get_their_own_question(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("Asset,Job,Frequency,Hours,Craft\nA,Oil,1Y,?,M\n,Oil,1Y,?,E\n,Oil,1Y,?,E\nB,Oil,1Y,?,E\n")
    keys = [question.typed[1] for question in preview_jobs(path).questions]
    assert [job.hours for job in read_jobs(path, means=dict(zip(keys, "1234", strict=True))).jobs] == [
        1,
        2,
        3,
        4,
    ]


def test_the_lists_answer_leaves_a_side_tables_readable_cells_alone(tmp_path):
    source = read_workbook(
        tmp_path,
        {"means": ["0=skip", "tbc=2"]},
        Jobs="Asset|Job|Frequency|Hours|Line|Active\nA|Oil|1Y|tbc|L1|1\nB|Oil|1Y|1|L1|0",
        Production="Line|Cost per hour\nL1|0",
        Crew="Craft|People\nFitter|tbc",
    )
    assert (names(source), len(source.rules.production), source.rules.crew[0].people) == (["A/Oil"], 1, 2)


def test_a_side_table_asks_as_the_list_does(tmp_path):
    jobs = "Asset|Job|Frequency|Craft\nA|Oil|1Y|Fitter"
    path = workbook(tmp_path, Jobs=jobs, Crew="Craft|People|From\nFiter|two|04/05/2027")
    with pytest.raises(InputError) as alone:
        read_side_table(path, "crew")
    preview = preview_jobs(path)
    people, order = preview.questions
    assert (alone.value.questions, "--" in worded(preview.refusal, "page")) == ((people, order), False)
    options = {"means": {people.typed[1]: "2"}} | order.choices[0].options
    (misspelt,) = preview_jobs(path, **options).questions
    options["means"] |= misspelt.choices[0].options["means"]
    (crew,) = read_jobs(path, **options).rules.crew
    assert (crew.craft, crew.people, str(crew.first_day)) == ("Fitter", 2, "2027-05-04")


def test_a_crew_row_counts_for_a_list_that_names_no_craft(tmp_path):
    source = read_workbook(tmp_path, Jobs="Asset|Frequency|Hours\nA|1Y|4", Crew="Craft|People\nFitter|1")
    assert not noted(source, "changes nothing")
