"""Sites, scenarios and plans in one SQLite file. Each change is on the disk before it is answered."""
