"""How far a plan is from the best possible, and why there is none when there is none."""
