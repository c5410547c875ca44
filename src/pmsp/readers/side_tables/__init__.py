"""The tables that go with a job list: crews, production, readings, completions and the backlog."""

from pmsp.readers.side_tables.gathering import (
    SIDE_FILES,
    SideTables,
    is_file,
    read_side_table,
    read_side_tables,
    side_sheets,
)
from pmsp.readers.side_tables.side_table import SideTable

__all__ = [
    "SIDE_FILES",
    "SideTable",
    "SideTables",
    "is_file",
    "read_side_table",
    "read_side_tables",
    "side_sheets",
]
