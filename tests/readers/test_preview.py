"""Previews, saved answers, and the other ways to call `read_jobs`."""

import json
from datetime import date

import msgspec
import pandas as pd
import pytest

from pmsp import InputError, Job, JobList, Rules, preview_jobs, read_jobs, read_side_table
from pmsp.cli.main import main
from tests.readers.books import workbook
from tests.support import DATA

UNCLEAR = """Asset;Frequency;Mech hours;Elec hours;Next due;Cost;Colour
A;Monthly;1;2;;;red
B;biannual;1;2;04/05/2027;1,250;red
C;30;1;2;;;red
D;;1;2;;;red
"""


def written(folder, text, name="jobs.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_a_preview_shows_what_blocks_and_where(tmp_path):
    path = written(tmp_path, UNCLEAR)
    preview = preview_jobs(path, rows=1)
    (table,) = preview.tables
    assert table.fields == ("asset", "interval", "hours", "", "next_due", "cost", "")
    assert [row.number for row in table.rows] == [2, 3, 4, 5]
    assert [(cell.row, cell.column) for cell in preview.bad_cells] == [(3, 1), (3, 4), (3, 5), (4, 1), (5, 1)]
    assert preview.jobs is None
    with pytest.raises(InputError) as refusal:
        read_jobs(path)
    assert str(refusal.value) == preview.refusal


@pytest.mark.parametrize("text", [UNCLEAR, "Asset,Job\nA,Oil"])
@pytest.mark.parametrize("pick", [0, 1])
def test_any_choice_settles_its_question(tmp_path, text, pick):
    path, options = written(tmp_path, text), {}
    for question in preview_jobs(path).questions:
        chosen = json.loads(
            msgspec.json.encode(question.choices[min(pick, len(question.choices) - 1)].options)
        )
        for name, value in chosen.items():
            options[name] = options.get(name, {}) | value if isinstance(value, dict) else value
    preview = preview_jobs(path, **options)
    assert (preview.refusal, preview.bad_cells) == ("", ())
    assert preview.jobs.jobs == read_jobs(path, **options).jobs


def test_each_sheet_has_its_role(tmp_path):
    path = workbook(
        tmp_path, Help="Ask us", Assets="Asset|Type\nP1|Pump", Tasks="Type|Task|Every\nPump|Oil|2W"
    )
    roles = [(table.sheet, table.role) for table in preview_jobs(path).tables]
    assert roles == [("Tasks", "jobs"), ("Assets", "register"), ("Help", "unread")]


def test_the_shape_follows_the_headers_alone(tmp_path):
    texts = [
        "Asset,Frequency\nA,Monthly",
        "March\nFREQUENCY;ASSET\nodd;B",
        "Asset,Frequency,Hours\nA,Monthly,1",
    ]
    same, turned, other = (preview_jobs(written(tmp_path, text)).shape for text in texts)
    assert same == turned != other


def test_saved_answers_read_the_next_export(tmp_path):
    mapping, header = tmp_path / "ours.json", "Asset,Frequency,Allowed,Next due"
    first = written(tmp_path, f"{header}\nA,biannual,2,19/05/2027")
    answers = ["--column", "hours=Allowed", "--means", "biannual=6 months", "--save-mapping", str(mapping)]
    assert main(["run", str(first), "--iterations", "5", "--threads", "1", *answers]) == 0
    later = written(tmp_path, f"{header}\nA,Biannual,3,04/05/2027\nB,as needed,1,")
    (job,) = read_jobs(later, mapping=mapping, means="as needed=skip").jobs
    assert (str(job.interval), job.hours, job.next_due) == ("6 months", 3, date(2027, 5, 4))
    with pytest.raises(InputError, match="not written over"):
        read_jobs(later, mapping=mapping, means="as needed=skip", save_mapping=later)


def test_a_mapping_of_version_1_opens(tmp_path):
    path = written(
        tmp_path, "Asset;Frequency;Allowed;Criticality;Due\nA;biannual;1,500;5;04/05/2027\nB;40 h;6;1;"
    )
    one, two = read_jobs(path, mapping=DATA / "exports" / "mappings" / "version-1.json").jobs
    assert (one.hours, one.craft, one.critical, one.next_due) == (0.025, "Fitters", True, date(2027, 5, 4))
    assert (one.interval.months, two.interval.length) == (6, 7)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": "pmsp-mapping", "version": 2}', "upgrade"),
        ('{"format": "pmsp-plan", "version": 1}', "expected 'pmsp-mapping'"),
        ('{"format": "pmsp-mapping", "version": 1, "column": {"huors": "A"}}', "hours"),
        ("column = 1", "not valid JSON"),
    ],
)
def test_a_bad_mapping_is_named(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"ours\.json: .*{message}"):
        read_jobs(written(tmp_path, UNCLEAR), mapping=written(tmp_path, content, "ours.json"))


def test_a_data_frame_under_rules():
    frame = pd.DataFrame(
        {
            "Asset": [417, 418],
            "Frequency": ["Monthly", "Annual"],
            "Hours": [pd.Timedelta("90min"), pd.NaT],
            "Next due": pd.to_datetime(["2027-02-01", None]),
        }
    )
    source = read_jobs(
        frame.set_index("Asset"), rules=Rules(start="2027-01-04", alpha=1, periods=5), periods=9
    )
    assert [(job.asset, job.hours, job.next_due) for job in source.jobs] == [
        ("417", 1.5, date(2027, 2, 1)),
        ("418", 0, None),
    ]
    assert source.rules == Rules(start="2027-01-04", alpha=1, periods=9)
    with pytest.raises(InputError, match=r"(?s)data frame.*row 2: Frequency 'odd'"):
        read_jobs(frame.assign(Frequency=["Monthly", "odd"]))


def test_paths_in_an_options_file_are_relative_to_it(tmp_path, capsys):
    (tmp_path / "site").mkdir()
    written(tmp_path, "Asset,Type\nP1,Pump\nP2,Pump", "site/assets.csv")
    written(tmp_path, "Craft,People,Hours per day\nMech,1,8", "site/crew.csv")
    options = written(tmp_path, 'assets = "assets.csv"\ncrew = "crew.csv"\niterations = 5', "site/plan.toml")
    tasks = written(tmp_path, "Type,Task,Frequency,Hours,Craft\nPump,Oil,Monthly,1,Mech")
    assert main(["run", str(tasks), "--options", str(options), "--threads", "1"]) == 0
    assert "2 jobs on 2 assets" in capsys.readouterr().out


def test_a_rows_name_corrects_one_of_its_cells_and_the_dates_order_is_told(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("Asset,Job,Frequency,Hours,Next due\nP1,Oil,weekly,2,19/05/2027\nP2,Oil,weekly,2,\n")
    preview = preview_jobs(path)
    assert preview.date_order == "dmy"
    means = {f"Hours@{preview.tables[0].rows[1].name}:2": "5"}
    assert [job.hours for job in read_jobs(path, means=means).jobs] == [2, 5]


def test_a_side_table_with_its_own_answers_is_checked_against_the_list(tmp_path):
    jobs = JobList.from_jobs([Job(asset="P1", name="Oil", interval="weekly")])
    path = tmp_path / "readings.csv"
    path.write_text("Asset,Date,Reading\nP1,04/05/2026,1\nP9,04/05/2026,2\n")
    with pytest.raises(InputError, match="no job has the asset 'P9'") as caught:
        read_side_table(path, "readings", jobs=jobs, date_order="mdy")
    answer = caught.value.questions[0].choices[0].options
    table = read_side_table(path, "readings", jobs=jobs, date_order="mdy", **answer)
    assert [(row.asset, row.date.month) for row in table.rows] == [("P1", 4)]
