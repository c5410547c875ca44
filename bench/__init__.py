"""Benchmarks, run from the repository's root. docs/results/benchmarks.md gives the method and commands."""
