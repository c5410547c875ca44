"""Plans out: work orders, a workbook, a calendar, the user's own table and the report."""

from pmsp.writers.outputs import write_outputs

__all__ = ["write_outputs"]
