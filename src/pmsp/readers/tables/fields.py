"""The fields that a job list's columns can become."""

from typing import Literal, NamedTuple


class Plain(NamedTuple):
    """A column whose value goes into the `Job` field of its name, and is written back under `header`."""

    header: str
    kind: Literal["text", "date", "flag", "money"]


# Another such column needs a line here, its headers in column_names.toml, and its field in `Job`.
PLAIN = {
    "statutory": Plain("Statutory", "flag"),
    "earliest": Plain("Earliest start", "date"),
    "standby_group": Plain("Standby group", "text"),
    "route": Plain("Route", "text"),
    "certificate": Plain("Certificate", "text"),
    "technician": Plain("Technician", "text"),
    "vendor": Plain("Vendor", "text"),
    "call_out_cost": Plain("Call-out cost", "money"),
    "area": Plain("Area", "text"),
    "record_id": Plain("Record ID", "text"),
}


def _plain(kind: str) -> tuple[str, ...]:
    return tuple(field for field, column in PLAIN.items() if column.kind == kind)


LABELS = {
    "asset": "Asset",
    "job": "Job name",
    "interval": "Interval",
    "interval_unit": "Unit of the interval",
    "weekdays": "Days of the week",
    "hours": "Hours for each person",
    "man_hours": "Man-hours",
    "hours_unit": "Unit of the hours",
    "crew": "People on the job",
    "craft": "Craft",
    "cost": "Cost",
    "labour_cost": "Labour cost",
    "parts_cost": "Parts cost",
    "quantity": "Quantity",
    "complexity": "Complexity factor",
    "next_due": "Next due date",
    "last_done": "Date last done",
    "starts_on": "Start date",
    "cycle_start": "Start of the cycle",
    "ends_on": "End date",
    "extended_date": "New date, in place of the due date",
    "max_visits": "Most visits",
    "first_interval": "Interval to the first visit",
    "day_of_month": "Day of the month",
    "month": "Month",
    "timezone": "Time zone",
    "paused": "Paused",
    "location": "Location",
    "site": "Site",
    "asset_type": "Type of asset",
    "status": "Status",
    "locked": "Locked",
    "tolerance": "Tolerance",
    "tolerance_early": "Early tolerance",
    "tolerance_late": "Late tolerance",
    "active_months": "Active months",
    "shutdown": "Needs a shutdown",
    "schedule": "Rigid, fixed or floating",
    "criticality": "Criticality",
    "line": "Production line",
    "downtime": "Downtime",
    "meter_interval": "Meter interval",
    "meter_unit": "Unit of the meter interval",
    "usage": "Rate of use",
    "last_reading": "Reading when last done",
    "current_reading": "Current reading",
    "reading_date": "Date of the current reading",
    "next_reading": "Reading when next due",
    "used_reading": "Use since last done",
    "left_reading": "Use left until due",
    "meter": "Name of the meter",
    "limit": "Limit of the readings",
    **{field: column.header for field, column in PLAIN.items()},
    "record_version": "Last change of the record",
}
# These mean something only in one system's export.
SYSTEM_LABELS = {
    "stage": "Stage",
    "request_state": "State",
    "done": "Finished",
    "closed_on": "Date finished",
    "archived": "Archived",
    "recurrent": "Repeats",
    "request_type": "Preventive or corrective",
    "repeat_type": "Repeats forever or until a date",
    "scheduled_end": "Scheduled end",
    "equipment_key": "ID of the equipment",
    "team_key": "ID of the team",
    "job_plan": "Job plan",
    "sequence": "Job plan sequence",
    "counter": "Work orders so far",
    "adjust_due": "The extended date moves later visits",
    "earliest_due": "Earliest next due date",
    "indicator": "Scheduling indicator",
    "cycle_factor": "Cycle modification factor",
    "maintenance_plan": "Maintenance plan",
    "call_number": "Call number",
    "task_number": "Step of the job",
}
ALL_LABELS = LABELS | SYSTEM_LABELS

# The dates that set a job's rhythm, the one that wins first.
DATE_FIELDS = ("next_due", "last_done", "starts_on")
ALL_DATES = (
    *DATE_FIELDS,
    "cycle_start",
    "ends_on",
    "reading_date",
    "closed_on",
    "extended_date",
    "earliest_due",
    *_plain("date"),
)
WORK_FIELDS = ("man_hours", "hours")
COST_FIELDS = ("cost", "labour_cost", "parts_cost")
MONEY_FIELDS = (*COST_FIELDS, *_plain("money"))
FACTOR_FIELDS = ("crew", "quantity", "complexity")
READING_FIELDS = ("last_reading", "current_reading", "next_reading", "used_reading", "left_reading")
NUMBER_FIELDS = (*FACTOR_FIELDS, "sequence", "counter", "cycle_factor", "max_visits")
FLAG_FIELDS = ("locked", "shutdown", "paused", "done", "archived", "recurrent", "adjust_due", *_plain("flag"))
# Text that goes into the `Job` field of the same name.
NAME_FIELDS = ("line", "meter", "record_version", *_plain("text"))
# A cell of these is a row's own value, where one of the others is a word that many rows may share.
ONE_OFF_FIELDS = (
    *ALL_DATES,
    *WORK_FIELDS,
    *MONEY_FIELDS,
    *NUMBER_FIELDS,
    *READING_FIELDS,
    "downtime",
    "limit",
)
INTERVAL_FIELDS = ("interval", "meter_interval", "first_interval")
# A cell of any other field is text, or an interval.
VALUE_FIELDS = frozenset(
    (
        *(*ONE_OFF_FIELDS, *FLAG_FIELDS, "usage", "schedule", "timezone"),
        *(
            "active_months",
            "month",
            "day_of_month",
            "weekdays",
            "tolerance",
            "tolerance_early",
            "tolerance_late",
        ),
    )
)
