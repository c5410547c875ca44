"""Users' files in: job lists, plant workbooks and plant files, told apart by their content."""

from pmsp.readers.sources import load_source, read_jobs

__all__ = ["load_source", "read_jobs"]
