"""The report and a week's sheet: each one HTML file that opens offline."""

from pmsp.writers.report.plan_page import render_report
from pmsp.writers.report.week_page import render_week

__all__ = ["render_report", "render_week"]
