"""What can be solved: a plant of cycles, or a job list under its rules."""

from pmsp.base.errors import InputError
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.model.problem import Ints, Model
from pmsp.plants.plant import Plant, plant_model
from pmsp.results.from_plant import plant_schedule
from pmsp.results.judging import judged
from pmsp.results.read_back import placed_series
from pmsp.results.schedule import Schedule

Source = Plant | JobList


def model_of(source: Source) -> Model:
    """The model in which each machine, or each asset's series of jobs, takes one option."""
    if not isinstance(source, Source):
        raise InputError(f"expected a Plant or a JobList, found a {type(source).__name__}")
    return plant_model(source) if isinstance(source, Plant) else planning_of(source).series_model


def schedule_of(source: Source, options: Ints) -> Schedule:
    """What an option for each machine of `model_of(source)` means to a planner."""
    if isinstance(source, Plant):
        return plant_schedule(source, options)
    schedule: Schedule = judged(source, placed_series(planning_of(source), options), "variance")[
        "_saved_schedule"
    ]
    return schedule
