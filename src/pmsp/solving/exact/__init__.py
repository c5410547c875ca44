"""Searches that prove their plan the best, or prove that there is none."""
