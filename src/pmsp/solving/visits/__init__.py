"""Solving a job list: whole series first, then single visits and days."""
