"""Files appear whole or not at all."""

import errno
import os
import stat
import subprocess
import sys

import pytest

from pmsp.base.files import staged, write_bytes
from tests.support import posix_only


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_fault_leaves_every_earlier_file(tmp_path, fault):
    def write_two():
        with staged() as staging:
            staging.path(tmp_path / "first").write_bytes(b"new")
            staging.path(tmp_path / "second").write_bytes(b"ne")
            raise fault

    write_bytes(tmp_path / "first", b"old")
    with pytest.raises(type(fault)):
        write_two()
    assert contents(tmp_path) == {"first": b"old"}


def test_a_kill_while_writing_leaves_the_earlier_file(tmp_path):
    script = """
import os, sys
from pmsp.files import staged
with staged() as staging:
    staging.path(sys.argv[1]).write_bytes(b"ne")
    os._exit(9)
"""
    write_bytes(tmp_path / "plan.json", b"old")
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "plan.json"], check=False).returncode == 9
    assert {name: text for name, text in contents(tmp_path).items() if name[0] != "."} == {
        "plan.json": b"old"
    }


def test_folders_are_made_and_long_names_fit(tmp_path):
    write_bytes(tmp_path / "new" / ("n" * 250), b"text")
    assert contents(tmp_path / "new") == {"n" * 250: b"text"}


@posix_only
def test_a_replaced_file_keeps_its_mode_and_its_link(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_bytes(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (
        True,
        b"new",
        0o600,
    )


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_bytes(tmp_path / "pipe", b"text")
        assert reader.read() == b"text"
