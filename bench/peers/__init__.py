"""General libraries. Each module's `run(arrays, seconds, seed, recorder)` notes every better plan."""
