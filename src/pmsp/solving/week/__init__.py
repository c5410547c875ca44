"""The planner's week: close the last, keep a year in view, and fill the next."""
