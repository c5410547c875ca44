"""Level a plant's periodic maintenance. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pmsp import old_paths

if TYPE_CHECKING:
    from pmsp.base.errors import InputError, NoPlanError
    from pmsp.calendars.holidays import holidays_of, regions_of
    from pmsp.connectors import ConnectorError, Odoo, PulledJobs, PushReport, pull_jobs, push_plan, undo_push
    from pmsp.examples import Example, list_examples
    from pmsp.jobs.backlog.order import BacklogOrder
    from pmsp.jobs.condition.trend import Trend
    from pmsp.jobs.history.completion import Completion
    from pmsp.jobs.history.week_log import Scorecard
    from pmsp.jobs.job import Job
    from pmsp.jobs.job_list import JobList
    from pmsp.jobs.rules import Rules
    from pmsp.jobs.side_tables import Crew, LineCost, Pin, Reading
    from pmsp.model.scoring import Overload
    from pmsp.people.person import Person
    from pmsp.people.task import Task
    from pmsp.people.timetable import Shutdown
    from pmsp.plants.file_format import Machine, Resource
    from pmsp.plants.generator import generate
    from pmsp.plants.plant import Plant
    from pmsp.readers import Preview, load_source, preview_jobs, read_jobs
    from pmsp.readers.preview import BadCell, Choice, PreviewTable, Question
    from pmsp.readers.side_tables import SideTable, read_side_table
    from pmsp.reliability.advice import IntervalAdvice, advise_intervals
    from pmsp.reliability.charts import interval_charts
    from pmsp.reliability.lifetime import Lifetime
    from pmsp.results.checking import check, move_visit
    from pmsp.results.list_changes import ListChange, compare_lists
    from pmsp.results.plan import Plan
    from pmsp.results.schedule import (
        BrokenRule,
        EarlyWork,
        JobDates,
        LineStops,
        ResourceLoad,
        Schedule,
        Shortfall,
        StatutoryVisit,
        VisitChange,
        WorkOrder,
    )
    from pmsp.results.views.headline import Headline, headline
    from pmsp.results.views.key_figures import KeyFigures, key_figures
    from pmsp.results.views.summary import Summary, summarise
    from pmsp.results.views.week_summary import summarise_week
    from pmsp.results.week import CraftWeek, LeftOut, OverdueVisit, Week, WeekOrder
    from pmsp.solving.people.shutdown import plan_shutdown
    from pmsp.solving.request import GaSettings, Progress
    from pmsp.solving.solve import solve
    from pmsp.solving.week.plan_week import plan_week
    from pmsp.writers import write_outputs
    from pmsp.writers.people import write_shutdown
    from pmsp.writers.report import render_report, render_week
    from pmsp.writers.report.chart_data import Chart, load_chart, plan_charts
    from pmsp.writers.report.intervals_page import write_intervals
    from pmsp.writers.report.week_report import render_week_report

__all__ = [
    "BacklogOrder",
    "BadCell",
    "BrokenRule",
    "Chart",
    "Choice",
    "Completion",
    "ConnectorError",
    "CraftWeek",
    "Crew",
    "EarlyWork",
    "Example",
    "GaSettings",
    "Headline",
    "InputError",
    "IntervalAdvice",
    "Job",
    "JobDates",
    "JobList",
    "KeyFigures",
    "LeftOut",
    "Lifetime",
    "LineCost",
    "LineStops",
    "ListChange",
    "Machine",
    "NoPlanError",
    "Odoo",
    "OverdueVisit",
    "Overload",
    "Person",
    "Pin",
    "Plan",
    "Plant",
    "Preview",
    "PreviewTable",
    "Progress",
    "PulledJobs",
    "PushReport",
    "Question",
    "Reading",
    "Resource",
    "ResourceLoad",
    "Rules",
    "Schedule",
    "Scorecard",
    "Shortfall",
    "Shutdown",
    "SideTable",
    "StatutoryVisit",
    "Summary",
    "Task",
    "Trend",
    "VisitChange",
    "Week",
    "WeekOrder",
    "WorkOrder",
    "advise_intervals",
    "check",
    "compare_lists",
    "generate",
    "headline",
    "holidays_of",
    "interval_charts",
    "key_figures",
    "list_examples",
    "load_chart",
    "load_source",
    "move_visit",
    "plan_charts",
    "plan_shutdown",
    "plan_week",
    "preview_jobs",
    "pull_jobs",
    "push_plan",
    "read_jobs",
    "read_side_table",
    "regions_of",
    "render_report",
    "render_week",
    "render_week_report",
    "solve",
    "summarise",
    "summarise_week",
    "undo_push",
    "write_intervals",
    "write_outputs",
    "write_shutdown",
]

# Loaded on first use, so that the command starts quickly.
_HOMES = {
    "BacklogOrder": "jobs.backlog.order",
    "BadCell": "readers.preview",
    "BrokenRule": "results.schedule",
    "Chart": "writers.report.chart_data",
    "Choice": "readers.preview",
    "Completion": "jobs.history.completion",
    "ConnectorError": "connectors",
    "CraftWeek": "results.week",
    "Crew": "jobs.side_tables",
    "EarlyWork": "results.schedule",
    "Example": "examples",
    "GaSettings": "solving.request",
    "Headline": "results.views.headline",
    "InputError": "base.errors",
    "IntervalAdvice": "reliability.advice",
    "Job": "jobs.job",
    "JobDates": "results.schedule",
    "JobList": "jobs.job_list",
    "KeyFigures": "results.views.key_figures",
    "LeftOut": "results.week",
    "Lifetime": "reliability.lifetime",
    "LineCost": "jobs.side_tables",
    "LineStops": "results.schedule",
    "ListChange": "results.list_changes",
    "Machine": "plants.file_format",
    "NoPlanError": "base.errors",
    "Odoo": "connectors",
    "OverdueVisit": "results.week",
    "Overload": "model.scoring",
    "Person": "people.person",
    "Pin": "jobs.side_tables",
    "Plan": "results.plan",
    "Plant": "plants.plant",
    "Preview": "readers",
    "PreviewTable": "readers.preview",
    "Progress": "solving.request",
    "PulledJobs": "connectors",
    "PushReport": "connectors",
    "Question": "readers.preview",
    "Reading": "jobs.side_tables",
    "Resource": "plants.file_format",
    "ResourceLoad": "results.schedule",
    "Rules": "jobs.rules",
    "Schedule": "results.schedule",
    "Scorecard": "jobs.history.week_log",
    "Shortfall": "results.schedule",
    "Shutdown": "people.timetable",
    "SideTable": "readers.side_tables",
    "StatutoryVisit": "results.schedule",
    "Summary": "results.views.summary",
    "Task": "people.task",
    "Trend": "jobs.condition.trend",
    "VisitChange": "results.schedule",
    "Week": "results.week",
    "WeekOrder": "results.week",
    "WorkOrder": "results.schedule",
    "advise_intervals": "reliability.advice",
    "check": "results.checking",
    "compare_lists": "results.list_changes",
    "generate": "plants.generator",
    "headline": "results.views.headline",
    "holidays_of": "calendars.holidays",
    "interval_charts": "reliability.charts",
    "key_figures": "results.views.key_figures",
    "list_examples": "examples",
    "load_chart": "writers.report.chart_data",
    "load_source": "readers",
    "move_visit": "results.checking",
    "plan_charts": "writers.report.chart_data",
    "plan_shutdown": "solving.people.shutdown",
    "plan_week": "solving.week.plan_week",
    "preview_jobs": "readers",
    "pull_jobs": "connectors",
    "push_plan": "connectors",
    "read_jobs": "readers",
    "read_side_table": "readers.side_tables",
    "regions_of": "calendars.holidays",
    "render_report": "writers.report",
    "render_week": "writers.report",
    "render_week_report": "writers.report.week_report",
    "solve": "solving.solve",
    "summarise": "results.views.summary",
    "summarise_week": "results.views.week_summary",
    "undo_push": "connectors",
    "write_intervals": "writers.report.intervals_page",
    "write_outputs": "writers",
    "write_shutdown": "writers.people",
}

old_paths.install()


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("pmsp-fast")
    if name not in _HOMES:
        raise AttributeError(f"module 'pmsp' has no attribute '{name}'")
    return getattr(import_module(f"pmsp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
