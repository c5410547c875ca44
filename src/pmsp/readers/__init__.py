"""Users' files in: job lists, plant workbooks and plant files, told apart by their content."""

from pmsp.readers.preview import Preview, preview_jobs
from pmsp.readers.sources import load_source, read_jobs

__all__ = ["Preview", "load_source", "preview_jobs", "read_jobs"]
