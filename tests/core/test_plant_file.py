"""Every fault in a plant file is refused with its file, its field and its cause."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pmsp import InputError, Plant, solve
from tests.core.helpers import demo, loaded, saved
from tests.support import PLANTS

MISSING = object()
AMOUNT = "expected a finite number from 0 to 1e+15"


def changed(path, value):
    document = parent = demo()
    *route, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in route:
        parent = parent[key]
    if value is MISSING:
        del parent[last]
    else:
        parent[last] = value
    return document


def refusal(folder, document):
    with pytest.raises(InputError) as error:
        loaded(folder, document)
    place, _, message = str(error.value).partition(": ")
    assert place == str(folder / "plant.json")
    return message


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("periods", 0, "periods: expected a whole number >= 1"),
        ("periods", 2.5, "periods: expected a whole number"),
        ("periods", MISSING, "the key 'periods' is missing"),
        ("periods", 10**9, "too many periods: 1,000,000,000, and the limit is 20,000"),
        ("perods", 4, "unknown key 'perods' (did you mean 'periods'?)"),
        ("format", "pmsp-plan", "format: expected 'pmsp-plant', found 'pmsp-plan'"),
        ("version", 2, "version: the file has format version 2 and this release reads up to 1"),
        ("version", "one", "version: expected a whole number"),
        ("resources", [], "resources: the list is empty"),
        ("resources.1.name", "hours", "resources: duplicate name 'hours'"),
        ("resources.0.weight", MISSING, "resources[0]: the key 'weight' is missing"),
        ("resources.0.capcity", 1, "resources[0]: unknown key 'capcity' (did you mean 'capacity'?)"),
        ("resources.0.capacity", [1, 2], "resources[0].capacity ('hours'): 2 values for 4 periods"),
        ("resources.1.base", [1] * 5, "resources[1].base ('cost'): 5 values for 4 periods"),
        ("operations.check.hour", 2, "operations.check: there is no resource 'hour' (did you mean 'hours'?)"),
        ("operations.check", 2, "operations.check: expected an object"),
        ("operations.check.hours", "two", "operations.check.hours: expected a number"),
        ("cycles.pump", [], "cycles.pump: the cycle is empty"),
        ("cycles.pump.2", "chek", "cycles.pump[2]: there is no operation 'chek' (did you mean 'check'?)"),
        ("cycles.pump.2", 3, "cycles.pump: [2]: expected text or null"),
        ("machines", [], "machines: the list is empty"),
        ("machines.1.name", "P1", "machines: duplicate name 'P1', used 2 times"),
        ("machines.1.name", "", "machines[1].name: expected text of length >= 1"),
        ("machines.1.cycle", "Pump", "machines[1] ('P2'): there is no cycle 'Pump' (did you mean 'pump'?)"),
        ("machines.1.start", [1], "machines[1]: unknown key 'start' (did you mean 'starts'?)"),
        ("machines.0.starts", [], "machines[0] ('P1'): starts is empty"),
        ("machines.0.starts", [0], "machines[0].starts[0]: expected a whole number >= 1"),
        ("machines.0.starts", [5], "machines[0] ('P1'): starts has 5, but cycle 'pump' has 4 steps"),
        ("machines.0.current", 10**12, "machines[0] ('P1'): current has 1000000000000, but cycle"),
    ],
)
def test_a_fault_is_named(tmp_path, path, value, expected):
    assert refusal(tmp_path, changed(path, value)).startswith(expected)


AMOUNTS = {
    "resources.0.weight": "resources[0].weight",
    "resources.0.capacity.2": "resources[0].capacity[2]",
    "resources.1.base": "resources[1].base",
    "operations.check.hours": "operations.check.hours",
    "machines.0.complexity": "machines[0].complexity",
}


@pytest.mark.parametrize("path", AMOUNTS)
@pytest.mark.parametrize("value", [-1, 1e300, 10**400, "nan", "inf", math.nan, math.inf, -math.inf], ids=str)
def test_amounts_are_finite_and_in_range(tmp_path, path, value):
    message = refusal(tmp_path, changed(path, value))
    assert message.startswith(f"{AMOUNTS[path]}: {AMOUNT}")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "the file is empty"),
        ('{"periods": 4,\n "name": }', "line 2"),
        (json.dumps(demo())[:-9], "not valid JSON"),
        ("[]", "expected an object, got a list"),
        (json.dumps(demo(name="Öl"), ensure_ascii=False).encode("cp1252"), "not UTF-8"),
        ('{"name": ' + "[" * 100_000 + "]" * 100_000 + "}", "nested too deeply"),
        (json.dumps(demo()).replace('"check": {', '"overhaul": {'), "duplicate key 'overhaul'"),
    ],
    ids=["empty", "syntax", "cut short", "list", "encoding", "deep", "repeated key"],
)
def test_broken_json_is_explained(tmp_path, content, expected):
    assert expected in refusal(tmp_path, content)


def test_a_newer_version_is_named_before_its_new_keys(tmp_path):
    assert "upgrade" in refusal(tmp_path, demo(version=2, crews=[], periods="a year"))


@pytest.mark.parametrize("name", ["absent.json", "."])
def test_an_unreadable_file_is_named(tmp_path, name):
    with pytest.raises(InputError, match="cannot read the file"):
        Plant.load(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_windows_encodings_read(tmp_path, encoding):
    text = json.dumps(demo(name="Öl"), ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert loaded(tmp_path, text.encode(encoding)) == loaded(tmp_path, demo(name="Öl"))


def test_a_name_may_spell_a_number(tmp_path):
    assert loaded(tmp_path, demo(name='NaN "Infinity" \\')).name == 'NaN "Infinity" \\'


def test_numbers_read_as_spreadsheets_export_them(tmp_path):
    assert (
        loaded(tmp_path, demo(periods=4.0)) == loaded(tmp_path, demo(periods="4")) == loaded(tmp_path, demo())
    )


@pytest.mark.parametrize("name", ["example-6x12", "tight-300x52", "crafts-500x52"])
def test_a_saved_plant_loads_equal(tmp_path, name):
    plant = Plant.load(PLANTS / f"{name}.json")
    plant.save(tmp_path / "copy.json")
    assert Plant.load(tmp_path / "copy.json") == plant


def paths_in(value, prefix=""):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    return [path for key in keys for path in (f"{prefix}{key}", *paths_in(value[key], f"{prefix}{key}."))]


JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 6) | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)


@pytest.mark.sanitize
@settings(max_examples=400)
@given(path=st.sampled_from(paths_in(demo())), value=st.just(MISSING) | JSON_VALUES)
def test_any_change_gives_a_plan_or_a_clear_error(tmp_path_factory, path, value):
    try:
        plant = Plant.load(saved(tmp_path_factory.getbasetemp(), changed(path, value)))
    except InputError:
        return
    assert math.isfinite(solve(plant, iterations=2).objective)
