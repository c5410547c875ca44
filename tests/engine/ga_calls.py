from dataclasses import asdict

from pmsp import GaSettings, _core


def settings(**changes):
    return _core.GaSettings(**asdict(GaSettings(**changes)))


def breed(problem, mother, father, seed, *, align=False, **changes):
    """Two children, each as (options, objective)."""
    return _core.breed(problem, settings(**changes), mother, father, align, seed)
