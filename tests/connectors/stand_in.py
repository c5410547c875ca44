"""The little of Odoo 19 that the connector and its tests use. test_answers.py holds it to the real one.

Its edition "newer" follows the source of Odoo after 19.2, where a request has a state.
"""

import json
import operator
import secrets
import threading
from datetime import UTC, date, datetime, timedelta
from itertools import count

from dateutil.relativedelta import relativedelta

from tests.connectors.serving import LocalServer

REQUEST, EQUIPMENT, TEAM, STAGE, PLAN, KIND = (
    f"maintenance.{kind}" for kind in ("request", "equipment", "team", "stage", "plan", "kind")
)
USERS = {"planner": 5, "technician": 6, "customer": 7}
LINKS = {"equipment_id": EQUIPMENT, "maintenance_team_id": TEAM, "stage_id": STAGE}
LINKS |= {"maintenance_plan_id": PLAN, "maintenance_kind_id": KIND}
NEW_REQUEST = {
    "equipment_id": False, "maintenance_team_id": 1, "stage_id": 1, "archive": False, "priority": False,
    "maintenance_type": "corrective", "schedule_date": False, "schedule_end": False, "user_id": False,
    "recurring_maintenance": False, "repeat_interval": 1, "repeat_unit": "week", "repeat_type": "forever",
    "repeat_until": False, "duration": 0.0, "request_date": False, "close_date": False,
    "kanban_state": "normal", "external_id": "",
}  # fmt: skip
NEW_PLAN = {
    "name": False, "equipment_id": False, "maintenance_kind_id": False, "maintenance_team_id": False,
    "duration": 0.0,
}  # fmt: skip
OPERATORS = {"=": operator.eq, ">": operator.gt, "in": lambda a, b: a in b, "not in": lambda a, b: a not in b}
OPERATORS[">="] = operator.ge
moment = datetime.fromisoformat


class FaultError(Exception):
    """Holds a status, the name of Odoo's exception, and its message."""


class StandIn(LocalServer):
    """An empty database. `key` is the planner's, who is an Equipment Manager; `keys` has each user's."""

    def __init__(self, edition="plant"):
        self.database, self._newer = edition, edition == "newer"
        self.keys = {login: secrets.token_hex(20) for login in USERS}
        self.key = self.keys["planner"]
        self._zones = dict.fromkeys(USERS.values(), False)
        self._lock, self._ids = threading.Lock(), count(10)
        stages = enumerate(["New Request", "In Progress", "Repaired", "Scrap"], 1)
        self._tables = {
            REQUEST: {},
            EQUIPMENT: {},
            TEAM: {1: {"id": 1, "name": "Internal Maintenance"}},
            STAGE: {n: {"id": n, "name": name, "sequence": n, "done": n > 2} for n, name in stages},
        }
        self._new = {REQUEST: NEW_REQUEST.copy()}
        if edition == "plans":
            self._tables |= {PLAN: {}, KIND: {}}
            self._new = {REQUEST: NEW_REQUEST | {"maintenance_plan_id": False}, PLAN: NEW_PLAN}
        if self._newer:
            self._new[REQUEST]["state"] = "normal"
            del self._new[REQUEST]["archive"], self._new[REQUEST]["request_date"]
            del self._new[REQUEST]["kanban_state"]

    def answer(self, path, headers, body):
        if headers["X-Odoo-Database"] != self.database or not path.startswith("/json/2/"):
            return 404, {"Content-Type": "text/html"}, b"<!DOCTYPE html><title>404 Not Found</title>"
        users = {f"bearer {key}": USERS[login] for login, key in self.keys.items()}
        try:
            if headers["Authorization"] not in users:
                raise FaultError(401, "werkzeug.exceptions.Unauthorized", "Invalid apikey")
            with self._lock:
                model, method = path.split("/")[3:]
                status, result = (
                    200,
                    self._call(users[headers["Authorization"]], model, method, json.loads(body)),
                )
        except FaultError as fault:
            status, name, message = fault.args
            result = {"name": name, "message": message, "arguments": [message], "context": {}, "debug": ""}
        return status, {"Content-Type": "application/json"}, json.dumps(result).encode()

    def _call(self, user, model, method, arguments):
        context = arguments.pop("context", {})
        assert method != "load" or context["tz"] == "UTC"
        if model == "res.users":
            if method == "write":
                self._zones[user] = arguments["vals"]["tz"]
            context = {"lang": "en_US", "tz": self._zones[user], "uid": user}
            return {"context_get": context, "has_group": user == USERS["planner"], "write": True}[method]
        if model not in self._tables:
            raise FaultError(404, "werkzeug.exceptions.NotFound", f"the model {model!r} does not exist")
        if user == USERS["customer"] and method != "fields_get":
            raise FaultError(
                403, "odoo.exceptions.AccessError", "You are not allowed to access these records."
            )
        return getattr(self, f"_{method}")(user, model, **arguments)

    def _visible(self, user, model):
        rows = [row for row in self._tables[model].values() if row.get("active", True)]
        return [row for row in rows if model != REQUEST or user in (USERS["planner"], row["user_id"])]

    def _fields_get(self, _, model, allfields, attributes):
        has = {*self._new[model], "id", "name", "write_date", "create_date", *["done"] * (not self._newer)}
        return {field: dict.fromkeys(attributes, "...") for field in allfields if field in has}

    def _search(self, user, model, domain):
        return [row["id"] for row in self._search_read(user, model, domain, [], "id")]

    def _search_read(self, user, model, domain, fields, order, limit=None):
        assert order == "id"
        if self._newer and (gone := {"done", "archive"} & {*fields, *(field for field, _, _ in domain)}):
            raise FaultError(500, "builtins.ValueError", f"Invalid field {min(gone)!r} on {model!r}")
        rows = self._visible(user, model)
        for field, sign, value in domain:
            rows = [row for row in rows if OPERATORS[sign](row[field], value)]
        return [{field: self._shown(model, row, field) for field in ["id", *fields]} for row in rows[:limit]]

    def _shown(self, model, row, field):
        if model == REQUEST and field == "done":
            return self._is_done(row["stage_id"])
        if field in LINKS and row[field]:
            linked = self._tables[LINKS[field]][row[field]]
            return [row[field], "/".join(filter(None, [linked["name"], linked.get("serial_no")]))]
        return row[field]

    def _is_done(self, stage):
        return bool(stage) and self._tables[STAGE][stage]["done"]

    def _create(self, user, model, vals_list):
        ids = [next(self._ids) for _ in vals_list]
        for number, values in zip(ids, vals_list, strict=True):
            self._store(model, self._new.get(model, {}), values | {"id": number})
            row = self._tables[model][number]
            row["create_date"] = row["write_date"]
            if model == PLAN:
                row["next_maintenance_date"] = row["start_maintenance_date"]
        return ids

    def _write(self, user, model, ids, vals):
        for number in ids:
            row = self._tables[model].get(number)
            if row is None:
                raise FaultError(404, "odoo.exceptions.MissingError", "Record does not exist.")
            if user != USERS["planner"] and row not in self._visible(user, model):
                raise FaultError(403, "odoo.exceptions.AccessError", "You may not write this record.")
            done = vals.get("state") == "done" if self._newer else self._is_done(vals.get("stage_id"))
            if model == REQUEST and done and row["recurring_maintenance"]:
                self._repeat(user, row)
            if model == REQUEST and ("state" if self._newer else "stage_id") in vals:
                own = {} if self._newer else {"kanban_state": "normal"}
                vals = own | vals | {"close_date": done and str(date.today())}
            self._store(model, row, vals)
        return True

    def _get_external_id(self, _, model, ids):
        return {str(number): self._tables[model][number]["external_id"] for number in ids}

    def _load(self, user, model, fields, data):
        if fields[0] == "id":
            rows = [
                dict(zip(fields[1:], row[1:], strict=True), external_id=f"__import__.{row[0]}")
                for row in data
            ]
            return {"ids": self._create(user, model, rows), "messages": []}
        before, messages = self._tables[model].copy(), []
        for at, (number, *cells) in enumerate(data):
            values = {field: cell or False for field, cell in zip(fields[1:], cells, strict=True)}
            try:
                self._write(user, model, [int(number)], values)
            except FaultError as fault:
                messages.append({"type": "error", "message": fault.args[2], "record": at})
        if not messages:
            return {"ids": [int(row[0]) for row in data], "messages": []}
        self._tables[model] = before
        of_all = [messages[0] | {"record": 0}] if messages[0]["record"] else []
        return {"ids": False, "messages": of_all + messages}

    def _button_manual_request_generation(self, user, model, ids):
        for plan in map(self._tables[model].get, ids):
            step = relativedelta(**{plan["interval_step"] + "s": plan["interval"]})
            horizon = relativedelta(**{plan["planning_step"] + "s": plan["maintenance_plan_horizon"]})
            made = [row for row in self._tables[REQUEST].values() if row["maintenance_plan_id"] == plan["id"]]
            days = [date.fromisoformat(row["request_date"]) + step for row in made]
            day = max(days, default=date.fromisoformat(plan["next_maintenance_date"]))
            shared = {"maintenance_team_id": plan["maintenance_team_id"]}
            shared |= {"name": "Preventive Maintenance", "maintenance_type": "preventive"}
            while day <= date.today() + horizon:
                own = {"request_date": str(day), "schedule_date": f"{day} 00:00:00"}
                for each in [plan["equipment_id"]] if plan["equipment_id"] else self._tables[EQUIPMENT]:
                    links = {"equipment_id": each, "maintenance_plan_id": plan["id"]}
                    self._create(user, REQUEST, [shared | own | links])
                day += step

    def _unlink(self, _, model, ids):
        for number in ids:
            del self._tables[model][number]
        return True

    def _store(self, model, old, values):
        row = old | values | {"write_date": f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}"}
        if "schedule_date" in values and "schedule_end" not in values:
            row["schedule_end"] = row["schedule_date"] and str(
                moment(row["schedule_date"]) + timedelta(hours=1)
            )
        if row.get("schedule_date") and row["schedule_end"] and row["schedule_end"] < row["schedule_date"]:
            raise FaultError(422, "odoo.exceptions.ValidationError", "The end is before the start.")
        if "schedule_date" in values:
            length = row["schedule_date"] and moment(row["schedule_end"]) - moment(row["schedule_date"])
            row["duration"] = round(length / timedelta(hours=1), 2) if length else 0.0
        self._tables[model][row["id"]] = row

    def _repeat(self, user, row):
        start = moment(row["schedule_date"])
        hours = round((moment(row["schedule_end"]) - start) / timedelta(hours=1), 2) or 1
        start += relativedelta(**{row["repeat_unit"] + "s": row["repeat_interval"]})
        if row["repeat_type"] == "forever" or str(start.date()) <= row["repeat_until"]:
            dates = {"schedule_date": str(start), "schedule_end": str(start + timedelta(hours=hours))}
            self._create(user, REQUEST, [row | dates | {"stage_id": 1, "external_id": ""}])
