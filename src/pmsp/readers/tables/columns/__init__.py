"""Choosing which column becomes which field, by header and by content."""
