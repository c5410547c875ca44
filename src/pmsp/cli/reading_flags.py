"""The flags that say how to read a job list."""

from typing import Any

_MANY = {"action": "append"}
# Every default is None, so that a value from an options file can stand in.
READING_FLAGS: dict[str, dict[str, tuple[str, dict[str, Any]]]] = {
    "reading a job list": {
        "column": (
            'such as hours="Est. time"; with no header, ignore it',
            _MANY | {"metavar": "FIELD=HEADER"},
        ),
        "default": (
            'for a missing column or an empty cell: interval="1 year"',
            _MANY | {"metavar": "FIELD=VALUE"},
        ),
        "assets": ("a register of assets, for tasks that are given per type", {"metavar": "FILE"}),
        "critical": ("the highest criticality class (default: A, High or 1)", _MANY | {"metavar": "CLASS"}),
        "unit": (
            "of bare numbers: interval=days, hours=min, tolerance=%%",
            _MANY | {"metavar": "FIELD=UNIT"},
        ),
        "means": (
            'such as "biannual=6 months", "Status:0=skip" or "Hours@Pump/Oil:tbc=2"',
            _MANY | {"metavar": "TEXT=MEANING"},
        ),
        "usage": ('for meter intervals with no rate: "40 h/week"', {"metavar": "RATE"}),
        "date_order": ("for dates such as 04/05/2027", {"choices": ("dmy", "mdy", "ymd")}),
        "decimal": ("for numbers such as 1,234", {"choices": ("point", "comma")}),
        "encoding": ("of a text file (default: detected)", {"metavar": "NAME"}),
        "sheet": ("read only this sheet (default: all that hold jobs)", _MANY | {"metavar": "NAME"}),
        "save_mapping": ("keep these answers for the next export", {"metavar": "FILE"}),
        "mapping": ("take the answers that --save-mapping kept", {"metavar": "FILE"}),
    },
}
