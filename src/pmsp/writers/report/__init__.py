"""The report: one HTML file that opens offline."""

from pmsp.writers.report.plan_page import render_report

__all__ = ["render_report"]
