"""What people do in Odoo, done through its API and without the connector's code."""

import time
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from tests.connectors.serving import client_of
from tests.connectors.stand_in import EQUIPMENT, KIND, PLAN, REQUEST, TEAM

IN_PROGRESS, REPAIRED = 2, 3
FIELDS = ["name", "equipment_id", "schedule_date", "schedule_end", "duration", "write_date"]


class Office:
    """Acts on `server`, the stand-in or the real Odoo. Times are given in the zone that `set_zone` set."""

    def __init__(self, server):
        self.server, self.zone = server, UTC
        self._client = client_of(server)
        self._known = {}

    def post(self, model, method, arguments, key=None, database=None):
        key, database = key or self.server.key, database or self.server.database
        headers = {"Authorization": f"bearer {key}", "X-Odoo-Database": database}
        return self._client.post(f"/json/2/{model}/{method}", json=arguments, headers=headers)

    def call(self, model, method, **arguments):
        answer = self.post(model, method, arguments)
        assert answer.is_success, answer.text
        return answer.json()

    def close(self):
        self._client.close()

    def user_id(self, login):
        return self.post("res.users", "context_get", {}, self.server.keys[login]).json()["uid"]

    def set_zone(self, name):
        self.zone = ZoneInfo(name) if name else UTC
        self.call("res.users", "write", ids=[self.user_id("planner")], vals={"tz": name})

    def empty(self):
        plans = [PLAN, KIND] * (self.server.database == "plans")
        for model in (REQUEST, *plans, EQUIPMENT, TEAM):
            domain = [("id", ">", 1)] * (model == TEAM)
            self.call(
                model, "unlink", ids=self.call(model, "search", domain=domain, context={"active_test": False})
            )

    def named(self, model, name):
        """The ID of the team or equipment of that name, which is made on first use."""
        if (model, name) not in self._known:
            [self._known[model, name]] = self.call(model, "create", vals_list=[{"name": name}])
        return self._known[model, name]

    def values(self, asset, name, at, every="1 month", hours=2, team="Mechanics", **more):
        """A preventive request's fields. `at` is a day, which starts at 08:00, a day and time, or None."""
        values = {
            "name": name,
            "maintenance_type": "preventive",
            "maintenance_team_id": self.named(TEAM, team),
        }
        values["equipment_id"] = self.named(EQUIPMENT, asset) if asset else False
        if every:
            number, unit = every.split()
            values |= {"recurring_maintenance": True, "repeat_interval": int(number), "repeat_unit": unit}
        return values | (self.times(at, hours) if at else {}) | more

    def times(self, at, hours=2):
        local = datetime.fromisoformat(at if " " in at else f"{at} 08:00").replace(tzinfo=self.zone)
        start = local.astimezone(UTC).replace(tzinfo=None)
        return {"schedule_date": str(start), "schedule_end": str(start + timedelta(hours=hours))}

    def add(self, *args, **more):
        return self.call(REQUEST, "create", vals_list=[self.values(*args, **more)])[0]

    def add_repair(self, asset, name, at=None, hours=2, **more):
        return self.add(asset, name, at, None, hours, maintenance_type="corrective", **more)

    def add_plan(self, asset, kind, start, every="1 month", hours=2.5, months_ahead=12, **more):
        """A maintenance plan, with the requests that it makes. With no asset it is for all equipment."""
        number, unit = every.split()
        values = {
            "equipment_id": bool(asset) and self.named(EQUIPMENT, asset),
            "generate_with_domain": not asset,
            "maintenance_kind_id": self.named(KIND, kind),
            "maintenance_team_id": self.named(TEAM, "Mechanics"),
            "start_maintenance_date": str(start),
            "interval": int(number),
            "interval_step": unit,
            "duration": hours,
            "maintenance_plan_horizon": months_ahead,
            "planning_step": "month",
        }
        [plan] = self.call(PLAN, "create", vals_list=[values | more])
        self.edit_plan(plan)
        return plan

    def edit_plan(self, plan, **values):
        """Also makes the requests that Odoo would make that night."""
        self.call(PLAN, "write", ids=[plan], vals=values)
        self.call(PLAN, "button_manual_request_generation", ids=[plan])

    def edit(self, number, **values):
        self.call(REQUEST, "write", ids=[number], vals=values)

    def edit_later(self, number, **values):
        """Edit until Odoo's time of the last change, which is in whole seconds, shows it."""
        last = self.requests()[number]["write_date"]
        while self.requests()[number]["write_date"] == last:
            time.sleep(0.1)
            self.edit(number, **values)

    def requests(self, *domain):
        rows = self.call(REQUEST, "search_read", domain=domain, fields=FIELDS, order="id")
        return {row["id"]: row for row in rows}

    def dates(self):
        """Each request's start and end, as Odoo stores them."""
        return {
            number: (row["schedule_date"], row["schedule_end"]) for number, row in self.requests().items()
        }

    def local(self, stored):
        return datetime.fromisoformat(stored).replace(tzinfo=UTC).astimezone(self.zone)

    def day(self, number):
        return self.local(self.requests(("id", "=", number))[number]["schedule_date"]).date()

    def complete(self, number, day=None):
        """Mark a request as done, today or on that day. Returns the ID of any that Odoo makes from it."""
        newest = max(self.requests(("id", ">", number - 1)))
        self.edit(number, **{"state": "done"} if self.server.database == "newer" else {"stage_id": REPAIRED})
        if day:
            self.edit(number, close_date=str(day))
        return max(self.requests(("id", ">", newest)), default=None)
