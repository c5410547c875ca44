"""What `write_outputs` does to the files that are already in a folder."""

import openpyxl
import pytest

from pmsp import InputError, read_jobs, solve, write_outputs

JOBS = "Asset,Job,Frequency,Hours,Craft,Next due\nP1,Inspect,Monthly,2,Fitter,2027-01-15\n"


def planned(folder, **options):
    (folder / "jobs.csv").write_text(JOBS)
    return solve(read_jobs(folder / "jobs.csv", start="2027-01-04", **options), iterations=5, threads=1)


@pytest.mark.parametrize("name", ["work-orders.csv", "jobs-levelled.csv", "one-off-orders.csv"])
def test_a_side_table_is_never_overwritten(name, tmp_path):
    (crew := tmp_path / name).write_text("Craft,People\nFitter,1\n")
    with pytest.raises(InputError, match="is the input"):
        write_outputs(planned(tmp_path, crew=crew, schedule="fixed"), tmp_path)
    assert crew.read_text() == "Craft,People\nFitter,1\n"


def test_an_earlier_plans_one_off_orders_do_not_outlive_it(tmp_path):
    notes, orders = [], tmp_path / "out" / "one-off-orders.csv"
    assert orders in write_outputs(planned(tmp_path, schedule="fixed"), orders.parent)
    write_outputs(planned(tmp_path), orders.parent, keep=[orders])
    assert orders.exists()
    write_outputs(planned(tmp_path), orders.parent, on_note=notes.append)
    assert not orders.exists()
    assert "one-off-orders.csv was removed" in notes[-1]


def test_notes_on_the_updated_table_reach_the_caller_and_the_workbook(tmp_path, monkeypatch):
    monkeypatch.setattr("pmsp.writers.outputs.write_own_table", lambda *args: args[-1].touch() or ["Lost."])
    notes = []
    write_outputs(planned(tmp_path), tmp_path / "out", on_note=notes.append)
    assert notes == ["Lost."]
    assert ("Lost.",) in openpyxl.load_workbook(tmp_path / "out" / "plan.xlsx")["Notes"].values
