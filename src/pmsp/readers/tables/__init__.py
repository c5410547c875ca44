"""From sheets of cells to jobs."""
