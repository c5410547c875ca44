"""Figures, charts and tables that are computed from a schedule alone."""
