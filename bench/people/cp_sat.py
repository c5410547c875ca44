"""CP-SAT on a shutdown of whole hours, with people who are in round the clock."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from pmsp import Person, Task
from pmsp.base.threads import available_threads


def cp_sat(tasks: Sequence[Task], people: Sequence[Person], seconds: float) -> int | None:
    """Its best hours. People of equal skills are pooled, and sets of skills give redundant limits."""
    from ortools.sat.python import cp_model

    pools: Counter[frozenset[str]] = Counter()
    for row in people:
        pools[frozenset(row.skills)] += row.people
    lengths = {task.order: task.minutes // 60 for task in tasks}
    model, horizon = cp_model.CpModel(), sum(lengths.values())
    end = model.new_int_var(0, horizon, "")
    jobs = {
        order: model.new_fixed_size_interval_var(model.new_int_var(0, horizon, ""), length, "")
        for order, length in lengths.items()
    }
    for job in jobs.values():
        model.add(end >= job.end_expr())
    for order, first in {(task.order, first): None for task in tasks for first in task.after}:
        model.add(jobs[order].start_expr() >= jobs[first].end_expr())

    taken: dict[frozenset[str], dict[str, list]] = {pool: {} for pool in pools}
    for task in tasks:
        able = [pool for pool in pools if task.craft in pool]
        counts = (
            [task.crew]
            if len(able) == 1
            else [model.new_int_var(0, min(task.crew, pools[pool]), "") for pool in able]
        )
        model.add(sum(counts) == task.crew)
        for pool, count in zip(able, counts, strict=True):
            taken[pool].setdefault(task.order, []).append(count)
    for pool, by_order in taken.items():
        demands = [
            counts[0] if len(counts) == 1 else model.new_int_var(0, pools[pool], "")
            for counts in by_order.values()
        ]
        for demand, counts in zip(demands, by_order.values(), strict=True):
            if len(counts) > 1:
                model.add(demand == sum(counts))
        model.add_cumulative([jobs[order] for order in by_order], demands, pools[pool])

    skills = sorted({task.craft for task in tasks})
    sizes = range(1, len(skills) + 1) if len(skills) <= 4 else (1, len(skills))
    for some in (
        set(each) for size in sizes for each in combinations(skills, size) if max(map(len, pools)) > 1
    ):
        crews: Counter[str] = Counter()
        for task in tasks:
            crews[task.order] += task.crew * (task.craft in some)
        model.add_cumulative(
            [jobs[order] for order in crews],
            list(crews.values()),
            sum(n for pool, n in pools.items() if pool & some),
        )

    model.minimize(end)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = available_threads()
    return solver.value(end) if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
