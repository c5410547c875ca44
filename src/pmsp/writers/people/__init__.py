"""The files of a timetable, for a week or a shutdown."""

from pmsp.writers.people.outputs import write_shutdown, write_timetable
from pmsp.writers.people.page import render_week_by_person

__all__ = ["render_week_by_person", "write_shutdown", "write_timetable"]
