"""Plants built in Python."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pmsp import InputError, Machine, Plant, Resource, solve
from tests.core.helpers import demo, loaded
from tests.support import machine_load


def built(**changes):
    fields = {
        "periods": 2,
        "resources": [Resource("hours", 1)],
        "operations": {"check": {"hours": 2}},
        "cycles": {"pump": ["check", None]},
        "machines": [Machine("P1", "pump", starts=[1, 2])],
    }
    return Plant(**fields | changes)


def test_numpy_and_pandas_values_stand_for_plain_ones():
    plant = built(
        periods=np.int64(2),
        resources=[Resource("hours", np.float32(1), capacity=pd.Series([3, 4]))],
        operations={"check": {"hours": np.int8(2)}},
        cycles={"pump": np.array(["check", None])},
        machines=(Machine(np.str_("P1"), "pump", starts=range(1, 3)) for _ in range(1)),
    )
    assert plant == built(resources=[Resource("hours", 1, capacity=[3, 4])])


def test_later_changes_to_the_arguments_do_not_reach_the_plant():
    starts, steps = [1, 2], ["check", None]
    plant = built(cycles={"pump": steps}, machines=[Machine("P1", "pump", starts=starts)])
    starts.clear()
    steps.clear()
    assert plant == built() == pickle.loads(pickle.dumps(plant))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"machines": [Machine("P1", "pump", np.nan)]}, r"machines\[0\].complexity: expected a finite"),
        ({"resources": [Resource("hours", 1, np.inf)]}, r"resources\[0\].capacity: expected a finite"),
        ({"operations": {"check": {"hours": -1}}}, "operations.check.hours: expected a finite"),
        ({"operations": ["check"]}, "operations: expected a mapping"),
        ({"cycles": {1: ["check"]}}, "cycles: expected a mapping whose keys are names"),
        ({"cycles": {"pump": "check"}}, "cycles.pump: expected a list"),
        ({"machines": ["P1"]}, r"machines\[0\]: expected an object"),
        ({"periods": object()}, "cannot be used"),
    ],
)
def test_objects_are_checked_like_a_file(changes, expected):
    with pytest.raises(InputError, match=expected):
        built(**changes)


def test_arrays_keep_their_loads():
    cycles = np.random.default_rng(0).integers(0, 3, (2, 3, 5))
    plant = Plant.from_arrays(cycles, [1, 2.5, 4], cycle_of=[1, 0, 1])
    loads = [machine_load(plant, machine, 1) for machine in plant.machines]
    np.testing.assert_array_equal(loads, [cycles[1], 2.5 * cycles[0], 4 * cycles[1]])


def test_one_row_is_one_cycle_of_one_resource():
    plan = solve(Plant.from_arrays([6, 0, 0], [1, 1, 1]), iterations=50)
    assert (sorted(plan.starts.values()), plan.objective) == ([1, 2, 3], 0)


@pytest.mark.parametrize(
    ("cycles", "complexity", "options", "expected"),
    [
        ([[1, 2], [3]], [1], {}, "regular arrays"),
        ([], [1], {}, "cycles: the array is empty"),
        ([1, 2], [], {}, "machines: the list is empty"),
        ([1, np.nan], [1], {}, "cycles: expected a finite number .* found nan"),
        ([1, 2], [-1], {}, "complexity: expected a finite number"),
        (np.ones((2, 1, 3)), [1], {}, "cycle_of: with several cycles"),
        (np.ones((2, 1, 3)), [1], {"cycle_of": [2]}, "from 0 to 1"),
        (np.ones((2, 3)), [1], {"resources": [Resource("hours", 1)]}, "1 given, but the cycles have 2"),
    ],
)
def test_bad_arrays_are_refused(cycles, complexity, options, expected):
    with pytest.raises(InputError, match=expected):
        Plant.from_arrays(cycles, complexity, **options)


@pytest.mark.parametrize(
    ("before", "alpha", "after"),
    [
        ({"hours": 0.5, "cost": 0.5}, 0.8, [0.8, 0.2]),
        ({"cost": 1, "hours": 0}, 1, [0, 1]),
        ({"hours": 3, "crane": 0, "cost": 1}, 0.75, [0.75, 0, 0.25]),
        ({"fitters": 0.2, "welders": 0.3, "cost": 0.5}, 0.75, [0.3, 0.45, 0.25]),
    ],
)
def test_alpha_sets_labour_against_cost(before, alpha, after):
    plant = built(resources=[Resource(*pair) for pair in before.items()], operations={"check": {}})
    assert [resource.weight for resource in plant.with_alpha(alpha).resources] == pytest.approx(after)


def test_alpha_needs_a_cost_and_a_share(tmp_path):
    with pytest.raises(InputError, match="needs a resource named 'cost'"):
        built().with_alpha(0.5)
    with pytest.raises(InputError, match="not between 0 and 1"):
        loaded(tmp_path, demo()).with_alpha(1.5)
