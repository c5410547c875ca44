"""Tasks for a type of asset go to each asset of that type."""

from datetime import date

import pytest

from pmsp import InputError, read_jobs
from tests.jobs.helpers import job_list
from tests.readers.books import names, noted, read_workbook, workbook

SHAPES = {
    "named types": (
        "Applies to|Task|Frequency\nPump|Oil|Monthly\nPumps, Fans|Look|Annual",
        "Tag|Description|Category\nP1|Feed pump|pump\nF1|Roof fan|Fan",
    ),
    "types under 'Equipment', written once": (
        "Equipment|Task|Frequency\nPump|Oil|Monthly\n|Look|Annual\nFan|Look|Annual",
        "Asset ID|Type\nP1|Pump\nF1|Fan",
    ),
    "a site's own words": (
        "series|activity|interval_days\nX1|Oil|30\nX1|Look|90\nX2|Look|90",
        "rig_no|series\nP1|X1\nF1|X2",
    ),
    "keys, and a shared author": (
        "created_by|type_id|task|frequency\nx|1|Oil|Monthly\nx|1|Look|Annual\nx|2|Look|Annual",
        "created_by|asset_id|type_id\nx|P1|1\nx|F1|2",
    ),
    "some rows for one asset": (
        "Asset|Type|Job|Frequency\nP1||Oil|Monthly\n|Pump|Look|Annual\n|Fan|Look|Annual",
        "Asset|Type\nP1|Pump\nF1|Fan",
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_on_two_sheets_or_in_two_files(tmp_path, shape):
    tasks, assets = SHAPES[shape]
    assert names(read_workbook(tmp_path, Register=assets, Tasks=tasks)) == ["P1/Oil", "P1/Look", "F1/Look"]
    (tmp_path / "assets.csv").write_text(assets)
    assert names(job_list(tmp_path, tasks, assets=tmp_path / "assets.csv")) == [
        "P1/Oil",
        "P1/Look",
        "F1/Look",
    ]


def test_the_register_describes_each_asset(tmp_path):
    assets = """Asset|Type|Site|Criticality|Last service|Cost|Status
        P1|Pump|North|A|2026-12-01|9000|Active
        P1|Pump|South|B||9000|Active
        P2|Pump|South|B||9000|Scrapped
        K1|Kiln|South|B||9000|Active"""
    tasks = "Type|Task|Frequency\nPump|Oil|Monthly\nKilm|Reline|Annual"
    source = read_workbook(tmp_path, {"means": "scrapped=skip"}, Assets=assets, Tasks=tasks)
    assert [(job.asset, job.critical, job.last_done, job.cost) for job in source.jobs] == [
        ("P1 (North)", True, date(2026, 12, 1), 0),
        ("P1 (South)", False, None, 0),
    ]
    assert noted(source, "'Kilm'", "did you mean 'Kiln'")
    assert noted(source, "Nothing is planned for 1 asset", "Kiln")


def test_a_list_that_names_its_assets_is_not_multiplied(tmp_path):
    source = read_workbook(
        tmp_path,
        Jobs="Asset|Type|Job|Frequency\nP1|Pump|Oil|Monthly\n|Pump|Look|Annual",
        Assets="Asset|Type|Line\nP1|Pump|L1\nP2|Pump|L2",
        Codes="Code|Description|Interval\nM|Monthly|1 month",
    )
    assert [(job.asset, job.line) for job in source.jobs] == [("P1", "L1"), ("P1", "L1")]


def test_a_bad_cell_is_named_where_it_stands(tmp_path):
    assets = "Asset|Type|Last service\nP1|Pump|2026-12-01\nP2|Pump|spring"
    with pytest.raises(InputError, match="sheet 'Assets', row 3: Last service 'spring'"):
        read_workbook(tmp_path, Assets=assets, Tasks="Type|Task|Frequency\nPump|Oil|Monthly")


def test_a_register_that_fits_nothing_is_refused(tmp_path):
    (tmp_path / "assets.csv").write_text("Asset,Type\nF1,Fan")
    with pytest.raises(InputError, match=r"--assets .*none of its columns"):
        job_list(tmp_path, "Type,Task,Frequency\nPump,Oil,Monthly", assets=tmp_path / "assets.csv")


def test_a_whole_cobie_workbook(tmp_path):
    made = "bim@example.com|2026-01-01T10:00:00"
    path = workbook(
        tmp_path,
        Facility=f"Name|CreatedBy|CreatedOn|Category|ProjectName\nClinic|{made}|Health|New wing",
        Type=f"Name|CreatedBy|CreatedOn|AssetType|ExpectedLife|DurationUnit\nAHU|{made}|Fixed|20|year",
        Component=f"""Name|CreatedBy|CreatedOn|TypeName|Space|SerialNumber|InstallationDate|TagNumber
            AHU-1|{made}|AHU|R1|n/a|2026-03-01|T1
            AHU-2|{made}|AHU|R2|n/a|2026-03-01|T2
            P-1|{made}|Pump, inline|R1,R2|n/a|n/a|n/a
            D-1|{made}|Door|R1|n/a|n/a|n/a""",
        Spare=f"Name|CreatedBy|CreatedOn|Category|TypeName\nBelt|{made}|Part|AHU",
        Job="Name|CreatedBy|CreatedOn|Category|Status|TypeName|Description|Duration|DurationUnit|Start|"
        f"""TaskStartUnit|Frequency|FrequencyUnit|TaskNumber|Priors|ResourceNames
            Annual|{made}|PM|Not Yet Started|AHU|All steps|0|minute|n/a|n/a|1|year|0|n/a|n/a
            Annual|{made}|PM|Not Yet Started|AHU|Belts|30|minute|n/a|n/a|1|year|1|0|Ladder
            Annual|{made}|PM|Not Yet Started|AHU|Coils|1|hour|n/a|n/a|n/a|n/a|2|1|n/a
            Lock out|{made}|Safety|Not Yet Started|AHU|Isolate|5|minute|n/a|n/a|n/a|n/a|n/a|n/a|n/a
            Seal|{made}|PM|Started|Pump, inline|Check|2|hour|2027-02-01T00:00:00|day|1|quarter|n/a|n/a|n/a""",
        PickLists="JobType|DurationUnit\nPM|month\nSafety|year",
    )
    source = read_jobs(path)
    assert [(job.asset, job.name, str(job.interval), job.hours, job.starts_on) for job in source.jobs] == [
        ("AHU-1", "Annual", "1 year", 1.5, None),
        ("AHU-2", "Annual", "1 year", 1.5, None),
        ("P-1", "Seal", "3 months", 2, date(2027, 2, 1)),
    ]
    assert noted(source, "row 5", "no frequency")
