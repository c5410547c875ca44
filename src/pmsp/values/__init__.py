"""A planner's words as values: numbers, dates, intervals, tolerances and rates."""
