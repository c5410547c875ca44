"""Named people with skills and shifts, the tasks that they are given, and the timetables that result."""
