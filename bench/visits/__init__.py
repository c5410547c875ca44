"""Benchmarks of plans of single visits: level work, lost production, tight crews and size."""
