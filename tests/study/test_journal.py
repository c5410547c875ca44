import pytest

from pmsp import InputError
from pmsp.study.journal import FILE_NAME, open_journal


def test_results_survive_and_are_never_doubled(tmp_path):
    with open_journal(tmp_path, {"runs": 2}, float) as journal:
        journal.save([("a", 2, 0.1 + 0.2), ("b", 1, 5.0)])
    with open_journal(tmp_path, {"runs": 2}, float) as journal:
        journal.save([("a", 1, 1.0), ("b", 1, 5.0)])
        assert list(journal.results("a").items()) == [(1, 1.0), (2, 0.1 + 0.2)]
        assert journal.count() == 3


def test_other_settings_are_refused_by_name(tmp_path):
    with open_journal(tmp_path, {"runs": 2, "seed": 0, "time": None}, float) as journal:
        journal.save([("a", 1, 1.0)])
    with (
        pytest.raises(InputError, match=r"\(runs was 2 and is now 3; time was not set and is now 1.0\)"),
        open_journal(tmp_path, {"runs": 3, "seed": 0, "time": 1.0}, float),
    ):
        pass


def test_settings_bind_only_once_work_is_saved(tmp_path):
    for runs in (2, 3):
        with open_journal(tmp_path, {"runs": runs}, float):
            pass
    with open_journal(tmp_path, {"runs": 4}, float) as journal:
        journal.save([("a", 1, 1.0)])
    with pytest.raises(InputError, match="runs was 4"), open_journal(tmp_path, {"runs": 2}, float):
        pass


def test_two_commands_cannot_share_a_folder(tmp_path):
    with (
        open_journal(tmp_path, {}, float),
        pytest.raises(InputError, match="another pmsp-fast command"),
        open_journal(tmp_path, {}, float),
    ):
        pass


def test_a_damaged_journal_is_reported_and_left_alone(tmp_path):
    (tmp_path / FILE_NAME).write_text("not a database, but long enough to be read as one" * 9)
    with pytest.raises(InputError, match="cannot use the saved work"), open_journal(tmp_path, {}, float):
        pass
    assert (tmp_path / FILE_NAME).read_text().startswith("not a database")
