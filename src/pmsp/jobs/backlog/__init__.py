"""Corrective work that waits for a week with room."""
