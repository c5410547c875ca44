"""Reading one table of crews, production, readings or failures."""

from datetime import date

import pytest

from pmsp import Crew, InputError, Lifetime, LineCost, Reading, read_side_table
from tests.readers.tables import SUFFIXES, save

JUNE = (date(2027, 6, 7), date(2027, 6, 18))
CREW = (Crew("Mécanique", 2.5, 7.5), Crew("Mécanique", -1, 7.5, *JUNE))
PRODUCTION = (LineCost("L1", 1250.5), LineCost("L1", 0, *JUNE, blocked=True))
READINGS = (Reading("F1", JUNE[0], -2.5), Reading("F1", JUNE[1], 1280))
FAILURES = (Lifetime("Seal", 120.5), Lifetime("Seal", 900, False, 100))


def read(tmp_path, text, kind=None, saved_as="utf-8", **options):
    (tmp_path / "side.csv").write_bytes(text.replace("|", "\r\n").encode(saved_as))
    return read_side_table(tmp_path / "side.csv", kind, **options)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format(tmp_path, suffix):
    rows = [
        ["Craft", "People", "Hours per day", "From", "To"],
        ["Mécanique", 2.5, 7.5, "", ""],
        ["Mécanique", -1, 7.5, *JUNE],
    ]
    table = read_side_table(save(tmp_path / f"crew.{suffix}", rows))
    assert (table.kind, table.rows, table.notes) == ("crew", CREW, ())


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("Gewerk;Anzahl;Std/Tag;Von;Bis|Mécanique;2,5;7,5;;|Mécanique;-1;7,5;07.06.2027;18.06.2027", CREW),
        (
            "Métier;Effectif;Heures par jour;Du;Au|Mécanique;2,5;7h30;;|Mécanique;-1;;07/06/2027;18/06/2027",
            CREW,
        ),
        (
            "Roster||Trade,FTE,Hours,Start,End|Mécanique,2.5,7:30,-,12/31/9999|Mécanique,(1),,6/7/27,6/18/27",
            CREW,
        ),
        ('Line,From,To,Cost per hour (USD)|L1,,,"$1,250.50"|L1,7 Jun 2027,18 Jun 2027,BLOCKED', PRODUCTION),
        ("Linie;Von;Bis;Kosten/h|L1;;;1.250,50 €/h|;2027-06-07;2027-06-18;gesperrt", PRODUCTION),
        ("Line,From,To,Cost/h,Blocked|L1,,,1250.5,no|L1,2027-06-07,2027-06-18,,yes", PRODUCTION),
        ("Equipo;Fecha;Lectura|F1;18/06/2027;1.280|F1;07/06/2027;-2,5", READINGS),
        (
            "ASSETNUM\tREADINGDATE\tREADING|F1\t2027-06-07 08:15\t-2.5 °C|F1\t2027-06-18 09:00\t1,280 °C",
            READINGS,
        ),
        ("Typ;Alter;Ausgefallen;Eintrittsalter|Seal;120,5;ja;|seal;900;nein;100", FAILURES),
        ("Part,Hours,F/S,Start age|Seal,120.5,F,0|Seal,900,S,100", FAILURES),
        ("Type,Age,Failed,Entry age|Seal,120.5,T,|Seal,900,F,100", FAILURES),
        ("Tipo;Edad;Falló;Edad de entrada|Seal;120,5;S;|Seal;900;N;100", FAILURES),
        ("Type,Age (h),Censored,Entry age|Seal,120.5,0,|Seal,900,1,100|Total,1020.5,,", FAILURES),
        ("Rates, by line, in EUR, for 2027, final|Line;Cost per hour|L1;1250,5", PRODUCTION[:1]),
    ],
)
@pytest.mark.parametrize("saved_as", ["utf-8-sig", "utf-16", "cp1252"])
def test_as_people_and_systems_write_them(tmp_path, text, rows, saved_as):
    assert read(tmp_path, text, saved_as=saved_as).rows == rows


@pytest.mark.parametrize(
    ("first", "last", "days"),
    [
        ("2027-06", "2027-08", (date(2027, 6, 1), date(2027, 8, 31))),
        ("Feb 2027", "February 2027", (date(2027, 2, 1), date(2027, 2, 28))),
        ("2027-W23", "2027-W24", (date(2027, 6, 7), date(2027, 6, 20))),
        ("1 Jun 2027", "1 Jul 2027", (date(2027, 6, 1), date(2027, 7, 1))),
    ],
)
def test_a_month_or_a_week_holds_to_its_end(tmp_path, first, last, days):
    (row,) = read(tmp_path, f"Line,From,To,Cost per hour|L1,{first},{last},5").rows
    assert (row.first_day, row.last_day) == days


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("Craft,People,From,To|M,1,2027-06-18,2027-06-07", "crew", "line 2: the dates are out of order"),
        ("Craft,People,From,To|M,1,05/06/2027,", "crew", "line 2: From '05/06/2027' may have the day or"),
        ("Craft,People,From,To|M,-1,tbd,", "crew", "line 2: From 'tbd' is not a date"),
        (
            "Craft,People|M,two|E,",
            "crew",
            "line 2: People 'two' is not a number\n  line 3: 'People' is empty",
        ),
        ("Craft,People,Hours per day|M,1,40", "crew", "line 2: Hours per day '40' is not what one person"),
        ("Craft,People,Hours per week|M,1,20", "crew", "no column 'Hours per day', and 'Hours per week'"),
        ("Craft,People,Hours (per week)|M,1,20", "crew", "must give the plain amount for a day"),
        ("Craft,People,Leaves|M,-1,2027-06-07", "crew", "no column 'From', and 'Leaves'"),
        ("Craft,Name|M,Fitter", "crew", "found no column 'People' among 'Craft' and 'Name'"),
        ("Craft,People|#REF!,1", "crew", "line 2: Craft '#REF!' is a spreadsheet's error"),
        (
            "Line,Cost per hour|L1,high",
            "production",
            "line 2: Cost per hour 'high' is not a cost or 'blocked'",
        ),
        ("Line,Cost per hour|L1,", "production", "line 2: 'Cost per hour' is empty"),
        ("Line,Cost per hour|L1,-5", "production", "is negative"),
        ("Line,Cost per hour|L1,5,000", "production", "line 2: has more cells than the header"),
        ("Line;Cost per hour|L1;5.000", "production", "add --decimal"),
        ("Line,Cost (per day)|L1,5", "production", "must give the plain amount for an hour"),
        ("Line,Cost per hour|,5", "production", "line 2: 'Line' is empty"),
        ("Asset,Date,Reading|F1,2027-01-04,rough", "readings", "line 2: Reading 'rough' is not a number"),
        ("Asset,Date,Reading|F1,2027-01-04,12O", "readings", "line 2: Reading '12O' is not a number"),
        ("Asset,Date,Reading|F1,,3", "readings", "line 2: 'Date' is empty"),
        ("Asset,Date,Reading|F1,2027-01-04,3 km|F1,2027-01-05,4 mi", "readings", "line 3: Reading '4 mi'"),
        ("Asset,Date,Hours,Vibration|F1,2027-01-04,3,4", "readings", "may each be the column 'Reading'"),
        ("Type,Age,Result|A,5,broke|A,6,fine", "failures", "no column 'Failed', and 'Result'"),
        ("Type,Age,Failed|A,5,S", "failures", "line 2: Failed 'S' is not yes or no"),
        ("Asset,Job,Frequency|A,Oil,monthly", None, "the headers do not tell which table this is"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, text, kind, cause):
    with pytest.raises(InputError, match=r"side\.csv") as refusal:
        read(tmp_path, text, kind)
    assert cause in str(refusal.value)


def test_options_settle_what_is_unclear(tmp_path):
    text = "Line;From;To;Cost per hour|L1;05/06/2027;;5.000|L1;;;peak|L2;;;1"
    rows = read(
        tmp_path, text, date_order="mdy", decimal="comma", means={"peak": "blocked", "L2": "skip"}
    ).rows
    assert rows == (LineCost("L1", 5000, date(2027, 5, 6)), LineCost("L1", blocked=True))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Asset,Date,Reading|F,2027-01-04,|F,2027-01-05,1", "line 2: no reading"),
        (
            "Asset,Date,Reading|F,2027-01-04,1|F,2026-01-05,2|F,2027-01-06,3",
            "line 3: the date is out of order",
        ),
        ("Asset,Date,Reading,Read by|F,2027-01-04,1,Shift B", "not used: 'Read by'"),
        ("Craft,People,From,To|M,1,2027-01-04,|M,-1,2027-01-01,2027-01-08", "line 3: more people are away"),
        ("Type,Age|A,5|A,6", "every unit counts as failed"),
    ],
)
def test_what_is_assumed_is_said(tmp_path, text, note):
    (said,) = read(tmp_path, text).notes
    assert said.startswith("side.csv: ")
    assert note in said
