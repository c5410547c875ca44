"""Benchmarks, run from the repository's root. docs/benchmarks.md gives the method and the commands."""
