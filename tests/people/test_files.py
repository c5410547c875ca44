import csv
import json
import pickle
import random
import shutil
import subprocess
import sys
from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path

import pytest
from icalendar import Calendar

from pmsp import Person, Task, plan_shutdown, read_side_table, write_shutdown
from pmsp.examples import SHUTDOWN_FILES
from pmsp.solving.people.week import WeekJob, staff_week
from pmsp.solving.request import Request
from pmsp.writers.people import render_week_by_person
from tests.people.random_cases import MONDAY, START, random_people, random_tasks
from tests.report.browser import PHONE, chromium, opened, table_in

RISKY = '=1+1, "<img src=x onerror=alert(1)>" & ü'


def example(**options):
    tasks, people = (read_side_table(path).rows for path in SHUTDOWN_FILES.values())
    return plan_shutdown(tasks, people, start=START, iterations=200, **options)


def events(path):
    return Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def test_mpxj_reads_back_the_same_times_links_and_people(tmp_path):
    if not shutil.which("java") or not find_spec("mpxj"):
        pytest.skip("needs Java and MPXJ: apt install default-jre-headless; pip install mpxj jpype1")
    rng = random.Random(5)
    people = [*random_people(rng, 8), Person(RISKY, "Odd")]
    tasks = random_tasks(rng, 40, people, (0.25, 1.7, 8, 13, 30))
    tasks += [
        Task("Wait", "Cool", "", 5, 0),
        Task("Mark", "Cold", "", 0, after="Wait"),
        Task(RISKY, RISKY, "Odd", 1),
    ]
    shutdown = plan_shutdown(tasks, people, start=START, iterations=20)
    write_shutdown(shutdown, tmp_path, name=RISKY)
    command = [sys.executable, Path(__file__).with_name("read_project.py"), tmp_path / "shutdown.xml"]
    read = json.loads(subprocess.run(command, capture_output=True, check=True).stdout.splitlines()[-1])

    def times(start, end):
        return [start.isoformat(timespec="minutes"), end.isoformat(timespec="minutes")]

    table = shutdown.timetable
    expected = {
        job.order: {
            "name": job.job,
            "times": times(job.start, job.end),
            "minutes": (job.end - job.start) // timedelta(minutes=1),
            "after": [[first, "FS", 0] for first in job.after],
            "people": {
                name: [*times(own[0].start, own[-1].end), round(60 * sum(each.hours for each in own))]
                for name, every in table.by_person().items()
                if (own := [each for each in every if each.order == job.order])
            },
        }
        for job in table.jobs
    }
    assert len(expected) > 20
    assert read == {"tasks": expected, "people": [person.name for person in table.people]}


def test_each_persons_calendar_has_their_work(tmp_path):
    shutdown = example()
    write_shutdown(shutdown, tmp_path)
    for name, own in shutdown.timetable.by_person().items():
        found = events(tmp_path / "calendars" / f"{name}.ics")
        assert [(event.start, event.end, event["LOCATION"]) for event in found] == [
            (each.start, each.end, each.asset) for each in own
        ]
    assert pickle.loads(pickle.dumps(shutdown)) == shutdown


def test_a_later_calendar_replaces_and_cancels_the_earlier_ones_events(tmp_path):
    def write(orders, *names):
        tasks = [
            Task(order, "Work", "Fitter", 1, technicians=name)
            for order, name in zip(orders, names, strict=True)
        ]
        write_shutdown(
            plan_shutdown(tasks, [Person(name, "Fitter") for name in set(names)], start=START), tmp_path
        )
        return {
            name: {str(event["UID"]): event for event in events(tmp_path / "calendars" / f"{name}.ics")}
            for name in "AB"
        }

    first = write("XYZ", "A", "A", "B")
    (tmp_path / "calendars" / "other.ics").write_text("not ours")
    second = write("Y", "A")
    for name, statuses in (("A", ["CANCELLED", "CONFIRMED"]), ("B", ["CANCELLED"])):
        assert second[name].keys() == first[name].keys()
        assert sorted(event["STATUS"] for event in second[name].values()) == statuses
        assert all(event["SEQUENCE"] > first[name][key]["SEQUENCE"] for key, event in second[name].items())
    assert (tmp_path / "calendars" / "other.ics").read_text() == "not ours"


def test_users_text_stays_text_and_names_make_safe_files(tmp_path):
    names = [RISKY, "../up", "a/b", "a_b", "CON", "x" * 300]
    tasks = [
        Task(f"@{n}", RISKY, "Fitter", 1, asset=RISKY, technicians=[name]) for n, name in enumerate(names)
    ]
    write_shutdown(
        plan_shutdown(tasks, [Person(name, "Fitter") for name in names], start=START),
        tmp_path,
        name=RISKY,
        notes=[RISKY],
    )
    with (tmp_path / "schedule.csv").open(encoding="utf-8") as file:
        assert list(csv.reader(file))[1][:5] == ["'@0", f"'{RISKY}", f"'{RISKY}", "Fitter", f"'{RISKY}"]
    files = list(tmp_path.rglob("*.ics"))
    assert {path.parent.name for path in files} == {"calendars"}
    assert sorted(str(event["SUMMARY"]) for path in files for event in events(path)) == [
        f"{RISKY} (@{n})" for n in range(6)
    ]
    assert "<img" not in (tmp_path / "report.html").read_text("utf-8")


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        yield found


def test_the_report_draws_every_job_the_chain_and_each_sheet(browser, tmp_path):
    shutdown = example(end="2027-08-13 06:00")
    table = shutdown.timetable
    write_shutdown(shutdown, tmp_path)
    with opened(browser, tmp_path / "report.html") as page:
        assert "1 extra person" in page.inner_text(".alarm")
        assert [row[0] for row in table_in(page, "#chain")] == [link.order for link in shutdown.chain]
        script = "all => all.map(lane => [...lane.lastChild.children].map(i => i.getBoundingClientRect()))"
        bars = page.locator("#gantt .lane").evaluate_all(script)
        left, right = bars[0][0]["left"], max(bar["right"] for own in bars for bar in own)
        for job, own in zip(table.jobs, bars, strict=True):
            shares = [(time - START) / (table.end - START) for time in (job.start, job.end)]
            assert [own[0]["left"], own[-1]["right"]] == pytest.approx(
                [left + share * (right - left) for share in shares], abs=1
            )
        ticks = page.locator("#gantt time:visible").count()
        page.select_option("#gantt select", "4")
        assert page.locator("#gantt time:visible").count() > 3 * ticks
        page.check("#only-chain")
        assert page.locator("#gantt .lane:visible").count() == len(shutdown.chain)

        page.fill("#sheets input", "inspector 1 inspector")
        page.evaluate("() => { window.print = () => {}; }")
        page.click("#print-sheets")
        page.emulate_media(media="print")
        assert not page.is_visible("#gantt")
        assert page.locator("#sheets tbody tr:has(td):visible").count() == len(
            table.by_person()["Inspector 1"]
        )
        page.emulate_media(media="screen")
        page.set_viewport_size(PHONE)
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_the_week_by_person_has_a_night_shift_on_its_own_day(browser, tmp_path):
    jobs = [WeekJob([Task(order, f"Job {order}", "Fitter", 4)], MONDAY) for order in "ABC"]
    timetable = staff_week(
        jobs, [Person("Night", "Fitter", days="Mon-Fri", shift="22:00-06:00")], MONDAY, Request()
    )
    (tmp_path / "week.html").write_text(render_week_by_person(timetable, "Site"), "utf-8")
    with opened(browser, tmp_path / "week.html") as page:
        assert table_in(page, "#people") == [
            ["Night Fitter, 8 of 40 h", "22:00–02:00 Job A02:00–06:00 Job B"]
        ]
        assert table_in(page, "#unseated") == [
            ["C", "", "Job C", "Mon 9 Aug 2027: the people with Fitter have no time for it"]
        ]
