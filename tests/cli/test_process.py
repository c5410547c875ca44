"""The command as a process: its start, its signals, its pipes and its limits."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest

from pmsp import Plan, _core
from pmsp.cli.main import main
from tests.core.helpers import demo, saved
from tests.support import PLANTS, PMSP_FAST, command, posix_only

SMALL = PLANTS / "paper-10x12.json"
QUICK = ("run", SMALL, "--method", "stagger")
HEAVY = {"numpy", "msgspec", "rich", "pandas", "plotly", "matplotlib", "pyscipopt", "dask", "distributed"}
HEAVY |= {"jinja2", "holidays", "icalendar", "openpyxl", "xlsxwriter", "charset_normalizer"}


@pytest.fixture(autouse=True)
def buffered_streams(monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


@pytest.mark.parametrize(
    ("args", "needed"), [(["--help"], set()), (QUICK, {"numpy", "msgspec", "rich"})], ids=["help", "run"]
)
def test_libraries_load_only_when_used(args, needed):
    done = command(*args, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    assert set(re.findall(r"\| +(\w+)", done.stderr)) & HEAVY == needed


def test_the_version_names_the_vector_path_threads_and_scip():
    done = command("--version", env=os.environ | {"PMSP_VECTOR_PATH": "plain", "OMP_NUM_THREADS": "1"})
    threads = "OpenMP" if _core.OPENMP else "built without OpenMP"
    expected = rf"pmsp-fast \d\S+\nvector path: plain\nthreads: 1 \({threads}\)\nSCIP: \d+\.\d+\.\d+\n"
    assert re.fullmatch(expected, done.stdout)


@pytest.mark.parametrize("args", [[], ["level"], ["run"], [*QUICK, "--iter", 5], [*QUICK, "--seed", "x"]])
def test_bad_usage_gives_status_2(args):
    done = command(*args)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("usage: pmsp-fast")


def test_a_console_without_unicode_gets_plain_text(tmp_path):
    plant = demo(
        resources=[{"name": "hours", "weight": 1}, {"name": "cost", "weight": 1}, {"name": "Öl", "weight": 1}]
    )
    done = command("run", saved(tmp_path, plant), env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert done.stdout.isascii()
    assert "before #___" in done.stdout


@posix_only
def test_ctrl_c_in_a_terminal_gives_the_best_plan_so_far():
    terminal, its_end = os.openpty()
    with subprocess.Popen(
        [*PMSP_FAST, "run", PLANTS / "plant-500x52.json", "--json", "--time", "600"],
        stdout=subprocess.PIPE,
        stderr=its_end,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "100"},
    ) as process:
        os.close(its_end)
        try:
            shown = b""
            while b"Ctrl-C keeps it" not in shown:
                shown += os.read(terminal, 4096)
            process.send_signal(signal.SIGINT)
            plan = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
            os.close(terminal)
    assert (process.returncode, plan["interrupted"], len(plan["starts"])) == (0, True, 500)


@posix_only
@pytest.mark.parametrize("closed", ["stdout", "stderr"])
def test_a_closed_pipe_is_quiet_and_costs_no_file(tmp_path, closed):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    done = subprocess.run([*PMSP_FAST, *QUICK, "--json", "--out", tmp_path], **streams, check=False)
    os.close(writer)
    assert done.returncode == 141
    assert b"Error" not in (done.stderr or b"")
    assert Plan.load(tmp_path / "plan.json").method == "stagger"


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("redirect", "status", "last_words"),
    [(">/dev/full", 2, "No space left on device\n"), ("2>/dev/full", 2, ""), (">&-", 0, " s.\n")],
)
def test_a_full_or_missing_stream_gives_no_traceback(redirect, status, last_words):
    argv = ["sh", "-c", f'exec "$@" {redirect}', "sh", *PMSP_FAST, *QUICK, "--json"]
    done = subprocess.run(argv, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status
    assert done.stderr.endswith(last_words)


def capped(name, size):
    import resource

    return lambda: resource.setrlimit(getattr(resource, name), (size, size))


@posix_only
@pytest.mark.parametrize("full_at", ["plan.xlsx", "report.html"])
def test_a_full_disk_leaves_earlier_results_whole(tmp_path, full_at):
    assert command(*QUICK, "--out", tmp_path).returncode == 0
    earlier = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    room = capped("RLIMIT_FSIZE", len(earlier[full_at]) * 3 // 4)
    done = command("run", SMALL, "--method", "random", "--out", tmp_path, preexec_fn=room)
    assert done.returncode == 2
    assert re.fullmatch(rf"pmsp-fast: error: cannot write .*{full_at}: .*\n", done.stderr)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == earlier


@posix_only
@pytest.mark.parametrize("during", ["touch", "replace"])
def test_being_ended_while_writing_leaves_all_files_or_none(tmp_path, during):
    script = f"""
import pathlib, signal
from pmsp.base.files import staged
usual = pathlib.Path.{during}
pathlib.Path.{during} = lambda *args: (usual(*args), signal.raise_signal(signal.SIGTERM))
with staged() as staging:
    for name in "ab":
        staging.path(name).touch()
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=False)
    left = "".join(sorted(path.name for path in tmp_path.iterdir()))
    assert (done.returncode, left) == (-signal.SIGTERM, "ab" * (during == "replace"))


@pytest.mark.parametrize("interval", ["Annual", "odd\x1b[2J"])
def test_control_codes_in_names_do_not_reach_the_terminal(tmp_path, capsys, interval):
    path = tmp_path / "jobs.csv"
    rows = f"A\x1b]0;title\x07,{interval},1,\x1b[31mRed\x9b0m,2026-01-01\nB,Annual,0,Idle\x08,"
    path.write_text(f"Asset,Frequency,Hours,Craft,Next due\n{rows}", encoding="utf-8")
    main(["run", str(path), "--iterations", "5", "--threads", "1"])
    said = "".join(capsys.readouterr())
    assert ("Red" in said or "'odd'" in said, said.replace("\n", "").isprintable()) == (True, True)
    assert "None" not in said


def test_a_read_only_folder_is_refused_before_the_search(tmp_path, monkeypatch, capsys):
    # Root may write anywhere, so the answer is faked.
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert main(["run", str(SMALL), "--time", "60", "--out", str(tmp_path)]) == 2
    assert "read-only" in capsys.readouterr().err


def many(kind, count, **fields):
    return [{"name": f"{kind}{n}"} | fields for n in range(count)]


OVERSIZED = {
    "periods": lambda: demo(periods=2**40),
    "resources": lambda: demo(resources=many("R", 201, weight=1)),
    "machines": lambda: json.dumps(demo(machines="M")).replace(
        '"M"', "[" + '{"cycle":"p"},' * 4_000_000 + "{}]"
    ),
    "steps in cycles.pump": lambda: json.dumps(demo()).replace('["overhaul",', "[" + '"ab",' * 12_000_000),
    "resources x periods": lambda: demo(periods=20_000, resources=many("R", 200, weight=1)),
    "machines x resources x periods": lambda: demo(
        periods=10_000, resources=many("R", 100, weight=1), machines=many("M", 2001, cycle="pump")
    ),
    "cycle steps x resources": lambda: demo(
        resources=many("R", 200, weight=1), cycles={f"K{n}": [None] * 20_000 for n in range(26)}
    ),
}


def refusal_in_600_mb(*args):
    single = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = command(*args, preexec_fn=capped("RLIMIT_AS", 600 * 2**20), env=single)
    assert done.returncode == 2
    return done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a memory cap")
class TestUnderAMemoryCap:
    @pytest.mark.parametrize("what", OVERSIZED)
    def test_an_oversized_plant_is_refused(self, tmp_path, what):
        assert f"too many {what}: " in refusal_in_600_mb("run", saved(tmp_path, OVERSIZED[what]()))

    def test_an_oversized_file_is_refused(self, tmp_path):
        os.truncate(saved(tmp_path, demo()), 2**33)
        assert "larger than the limit of 256 MB" in refusal_in_600_mb("run", tmp_path / "plant.json")

    def test_deep_json_is_refused(self, tmp_path):
        deep = json.dumps(demo(operations="O")).replace('"O"', '{"a":' * 10**6 + "1" + "}" * 10**6)
        assert "nested too deeply" in refusal_in_600_mb("run", saved(tmp_path, deep))

    def test_an_oversized_population_is_refused(self):
        flags = ("--method", "ga", "--population", 100_000)
        assert "too many population" in refusal_in_600_mb("run", PLANTS / "crafts-2000x260.json", *flags)
