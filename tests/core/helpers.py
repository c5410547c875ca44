"""The contract's example plant, and ways to spoil it."""

import json

from pmsp import Plant


def demo(**changes):
    return {
        "format": "pmsp-plant",
        "version": 1,
        "name": "demo",
        "periods": 4,
        "resources": [
            {"name": "hours", "weight": 0.5, "capacity": [90, 90, 40, 90]},
            {"name": "cost", "weight": 0.5, "capacity": 800, "base": 100},
        ],
        "operations": {"overhaul": {"hours": 30, "cost": 200}, "check": {"hours": 2}},
        "cycles": {"pump": ["overhaul", None, "check", None]},
        "machines": [
            {"name": "P1", "cycle": "pump", "complexity": 1.5, "starts": [1, 2], "current": 1},
            {"name": "P2", "cycle": "pump"},
        ],
    } | changes


def saved(folder, document, name="plant.json"):
    """A document, text or bytes, as a file."""
    content = document if isinstance(document, str | bytes) else json.dumps(document)
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def loaded(folder, document):
    return Plant.load(saved(folder, document))
