import csv
import random
from datetime import date, datetime, time, timedelta

import msgspec
import pytest
from openpyxl import Workbook

import pmsp
from pmsp import InputError, Person
from pmsp.people.clock import days_text, parse_days
from pmsp.people.roster import Roster
from tests.people import outside_check

MONDAY = date(2027, 1, 4)
WEEK = range(MONDAY.toordinal(), MONDAY.toordinal() + 7)
HEADER = "Name,Skills,People,Days,Shift,From,To\n"


def read(tmp_path, text, kind="people"):
    (tmp_path / "people.csv").write_text(text, "utf-8")
    return pmsp.read_side_table(tmp_path / "people.csv", kind)


def test_hours_and_heads_go_by_own_craft_and_holders_by_any_skill():
    rows = [
        Person("Fitters", ("Fitter",), 3, "Mon-Fri", "06:00-14:00"),
        Person("Welder", ("Welder", "fitter", "HV"), days="Mon-Wed", shift="22:00-04:00"),
        Person("fitters 2", shift="off", first_day=MONDAY + timedelta(1), last_day=MONDAY + timedelta(2)),
        Person("Welder", ("Welder",), days="Mon-Wed", first_day=MONDAY + timedelta(2)),
    ]
    roster = Roster(rows, WEEK, usual_hours=7.5)
    assert roster.names == ["Fitters 1", "Fitters 2", "Fitters 3", "Welder"]
    assert [team.names for team in roster.teams] == [("Fitters 1", "Fitters 3"), ("Fitters 2",), ("Welder",)]
    assert (roster.crafts, roster.skills) == (["Fitter", "Welder"], ["Fitter", "Welder", "HV"])
    assert roster.head_count("FITTER").tolist() == [3, 2, 2, 3, 3, 0, 0]
    assert roster.hours("Welder").tolist() == [6, 6, 7.5, 0, 0, 0, 0]
    assert roster.hours("").tolist() == [30, 22, 23.5, 24, 24, 0, 0]
    assert roster.holders(["Fitter"]).tolist() == [4, 3, 2, 3, 3, 0, 0]
    assert roster.at_once(["Fitter", "hv"]).nonzero()[0].tolist() == [0, 1]
    assert (roster.at_once(["Fitter"], ["Fitters 2"]) >= 3).nonzero()[0].tolist() == [0, 3, 4]
    assert not roster.at_once(["Fitter"], named=["Nobody"]).any()


def test_overlapping_shifts_are_not_counted_twice():
    rows = [Person("A", "Fitter", shift="20:00-08:00"), Person("A", days="Tue", shift="06:00-14:00")]
    assert Roster(rows, WEEK).hours("Fitter")[:3].tolist() == [12, 6, 12]


@pytest.mark.parametrize("seed", range(20))
def test_a_random_roster_agrees_with_the_outside_check(seed, tmp_path):
    rng, path = random.Random(seed), tmp_path / "people.csv"
    rows = [[name, "Fitter", people, "", "", "", ""] for name, people in (("A", ""), ("Pool", 3))]
    for _ in range(6):
        first = MONDAY + timedelta(rng.randrange(-2, 7))
        rows.append([
            *rng.choice([["A", "", ""], ["A", "Welder;HV", ""], ["Pool 2", "", ""], ["Pool", "Rigger", 2]]),
            rng.choice(["", "Mon-Fri", "Sat-Tue", "Wed"]),
            rng.choice(["off", "08:00-16:30", "22:00-06:00", "14:00-24:00"]),
            rng.choice(["", first]),
            rng.choice(["", first + timedelta(3)]),
        ])  # fmt: skip
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([HEADER.strip().split(","), *rows])
    roster = Roster(pmsp.read_side_table(path).rows, WEEK)
    for name, own in outside_check.rosters(path).items():
        team = roster.team_of(name)
        for at in range(7):
            midnight = datetime.combine(MONDAY + timedelta(at), time())
            shift = outside_check.shift_on(own, midnight.date())
            assert (shift is None) == (team.begins[at] == team.ends[at])
            if shift:
                before = outside_check.shift_on(own, midnight.date() - timedelta(1))
                times = [midnight + timedelta(minutes=int(each[at])) for each in (team.begins, team.ends)]
                assert times == [max(shift[0], before[1] if before else shift[0]), shift[1]]
                assert list(team.skill_sets[team.skill_set[at]]) == [skill.lower() for skill in shift[2]]


def test_a_person_is_saved_as_json():
    row = Person("Pool", "Fitter; HV", 2, "Mon-Fri", "06:00-14:00", "2027-01-04")
    assert (row.skills, row.first_day) == (("Fitter", "HV"), MONDAY)
    assert msgspec.json.decode(msgspec.json.encode(row), type=Person) == row
    assert msgspec.json.encode(Person("A")) == b'{"name":"A"}'


@pytest.mark.parametrize(
    "wrong",
    [{"name": " "}, {"people": 0}, {"people": 1.5}, {"days": "often"}, {"shift": "early"}, {"last_day": "?"}],
)
def test_a_bad_person_is_refused(wrong):
    with pytest.raises(InputError, match=next(iter(wrong)).replace("_", "-")):
        Person(**{"name": "A"} | wrong)


def test_every_set_of_days_is_written_as_it_is_read():
    for bits in range(1, 128):
        days = frozenset(day for day in range(7) if bits >> day & 1)
        assert parse_days(days_text(days)) == days


@pytest.mark.parametrize(
    ("written", "shift"),
    [
        ("6-14", "06:00-14:00"),
        ("0600 – 1400", "06:00-14:00"),
        ("7:30 AM to 4 PM", "07:30-16:00"),
        ("Night (22:00-6:00)", "22:00-06:00"),
        ("6.00 bis 14.30 Uhr", "06:00-14:30"),
        ("8h-16h30", "08:00-16:30"),
        ("00:00-24:00", "00:00-24:00"),
        ("Urlaub", "off"),
    ],
)
def test_shifts_are_read_as_people_write_them(written, shift, tmp_path):
    assert read(tmp_path, f"{HEADER}A,Fitter,,,,,\nA,,,Mon,{written},,\n").rows[1].shift == shift


def test_a_systems_export_is_read(tmp_path):
    text = "LABORCODE;CRAFT;Qualification;Work days;Start time;End time;Phone\n"
    text += "E7;ELEC;HV|LV;Mo-Fr;22:00;6:00;12\n"
    table = read(tmp_path, text)
    assert table.rows == (Person("E7", ("ELEC", "HV", "LV"), 1, "Mon-Fri", "22:00-06:00"),)
    assert "'Phone'" in table.notes[0]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("A,Fitter,,,8-4,,", "line 2: Shift '8-4' may mean the morning or the afternoon"),
        ("A,Fitter,,,early,,", "line 2: Shift 'early' is not a shift"),
        ("A,Fitter,,Mon-Fry,,,", "line 2: Days 'Mon-Fry' is not a list of days"),
        ("A,Fitter,1.5,,,,", "line 2: People '1.5' is not a whole number"),
        ("A,,,,,,", "line 2: 'Skills' is empty"),
        (",Fitter,,,,,", "line 2: 'Name' is empty"),
        ("A,Fitter,,,,2027-02-01,2027-01-01", "line 2: the dates are out of order"),
        ("Ann,Fitter,,,,,\nAnne,,,,off,2027-02-01,", "line 3: no earlier row has 'Anne'"),
        ("A,Fitter,,,,,\nA,Welder,,,,,", "line 3: replaces the whole of an earlier row"),
        ("P,Fitter,4,,,,\nP,,,Sat,06:00-12:00,,", "line 3: 'P' is a pool of 4"),
        ("P,Fitter,4000,,,,\nQ,Fitter,4000,,,,", "too many people: 8,000, and the limit is 5,000"),
    ],
)
def test_a_doubtful_row_is_refused_with_its_place(rows, said, tmp_path):
    with pytest.raises(InputError, match=r"people\.csv") as refusal:
        read(tmp_path, f"{HEADER}{rows}\n")
    assert said in str(refusal.value)


@pytest.mark.parametrize(
    ("title", "cell"), [("Pattern", "06:00-14:00"), ("In on", "Mon-Wed"), ("Left", "2027-01-05")]
)
def test_an_unread_column_that_limits_people_is_refused(title, cell, tmp_path):
    with pytest.raises(InputError, match=f"'{title}' may stand for it"):
        read(tmp_path, f"Name,Skills,{title}\nA,Fitter,{cell}\n")


def test_a_whole_pool_may_be_off_and_surprises_are_noted(tmp_path):
    rows = "P,Fitter,3,Mon-Fri,06:00-14:00,,\nP,,,Fri,off,,\nP 1,,,Sat,06:00-10:00,,\nP 2,Welder,,Mon,,,\n"
    rows += "Q,Welder,,,08:00-04:00,,\n"
    table = read(tmp_path, HEADER + rows)
    assert Roster(table.rows, WEEK).head_count("Fitter").tolist() == [2, 3, 3, 3, 0, 0, 0]
    assert "line 4: gives no skills, and no earlier row gives any for Sat" in table.notes[0]
    assert "line 5: gives no shift" in table.notes[1]
    assert "line 6: the shift is over 16 hours long" in table.notes[2]


def test_a_roster_and_a_crew_table_are_told_apart(tmp_path):
    assert read(tmp_path, "Name,Skills,People\nPool,Fitter,2\n", None).kind == "people"
    assert read(tmp_path, "Name,Craft,People\nDay gang,Fitter,2\n", None).kind == "crew"
    book = Workbook()
    for row in (["Asset", "Job", "Frequency", "Hours", "Craft"], ["Pump", "Grease", "Monthly", 1, "Fitter"]):
        book.active.append(row)
    sheet = book.create_sheet("People")
    for row in (
        ["Name", "Skills", "People", "Shift start", "Shift end"],
        ["P", "Fitter", 2, time(6), time(14)],
    ):
        sheet.append(row)
    book.save(path := tmp_path / "site.xlsx")
    assert pmsp.read_side_table(path, "people").rows == (Person("P", ("Fitter",), 2, shift="06:00-14:00"),)
    jobs = pmsp.read_jobs(path, start=MONDAY)
    assert (len(jobs.jobs), list(jobs.rules.crew)) == (1, [])
