"""Odoo 19's recorded answers, which both the real server and the stand-in must give."""

import json

from tests.connectors.office import REPAIRED
from tests.connectors.stand_in import EQUIPMENT, REQUEST, STAGE
from tests.support import DATA

FIELDS = """name equipment_id maintenance_team_id stage_id done archive schedule_date schedule_end
recurring_maintenance repeat_interval repeat_unit repeat_type repeat_until""".split()


def comparable(answer):
    """Less what differs by database: IDs, and the wording of errors that we only pass on."""
    if "json" not in answer.headers["Content-Type"]:
        return [answer.status_code, "not JSON"]
    body = answer.json()
    if not answer.is_success:
        read = body["name"] == "werkzeug.exceptions.NotFound"
        return [answer.status_code, sorted(body), body["name"], body["message"] if read else "..."]

    def masked(row):
        links = {name: ["ID", value[1]] for name, value in row.items() if isinstance(value, list)}
        return row | links | {name: "ID" for name in ("id", "uid") if name in row}

    if isinstance(body, list):
        return [200, list(map(masked, body))]
    return [200, masked(body) if isinstance(body, dict) else body]


def outcome(result):
    """Of an import: whether it was made, and the rows that it blames."""
    return [bool(result["ids"]), [[each["type"], each["record"]] for each in result["messages"]]]


def answers_of(office):
    answers, keys = {}, office.server.keys

    def ask(case, model, method, key=None, database=None, **arguments):
        answers[case] = comparable(office.post(model, method, arguments, key, database))

    def look(case, *domain, key=None, limit=None):
        ask(case, REQUEST, "search_read", key, domain=domain, fields=FIELDS, order="id", limit=limit)

    ask("the user", "res.users", "context_get")
    ask("a wrong key", "res.users", "context_get", key="0" * 40)
    ask("a wrong database", "res.users", "context_get", database="other")
    ask("a missing app", "maintenance.nothing", "search_read")
    for login in keys:
        group = {"ids": [office.user_id(login)], "group_ext_id": "maintenance.group_equipment_manager"}
        ask(f"is the {login} a manager", "res.users", "has_group", keys[login], **group)
    ask("the stages", STAGE, "search_read", domain=[], fields=["name", "sequence", "done"], order="id")
    look("an empty database")

    [lathe] = office.call(EQUIPMENT, "create", vals_list=[{"name": "Lathe", "serial_no": "SN-4"}])
    first = office.add(None, "Grease", "2027-01-31", hours=2.5, equipment_id=lathe)
    bare = office.add(None, "Walk round", None, None, stage_id=False)
    ending = office.add("Fan", "Belt", "2027-01-20", "2 week", repeat_type="until", repeat_until="2027-02-03")
    look("a page", ("id", ">", first), limit=1)
    look("not in a stage", ("stage_id", "not in", [1, REPAIRED]))
    look("as a technician", key=keys["technician"])
    look("as a customer", key=keys["customer"])

    start = {"schedule_date": "2027-03-01 07:00:00"}
    ask("writing without the right", REQUEST, "write", keys["technician"], ids=[first], vals=start)
    ask("an early end", REQUEST, "write", ids=[first], vals=start | {"schedule_end": "2027-02-01 07:00:00"})
    ask("writing the start alone", REQUEST, "write", ids=[bare], vals=start)
    look("after the start alone", ("id", "=", bare))
    wanted = ["done", "archive", "state", "duration", "maintenance_plan_id"]
    answers["the fields"] = sorted(office.call(REQUEST, "fields_get", allfields=wanted, attributes=["type"]))
    load = {"fields": [".id", "schedule_date", "schedule_end"], "context": {"tz": "UTC"}}
    good = [str(bare), "2027-03-02 07:00:00", "2027-03-02 10:00:00"]
    for case, others in (("a bad import", [[str(first), good[2], good[1]]]), ("an import", [])):
        answers[case] = outcome(office.call(REQUEST, "load", data=[good, *others], **load))
        look(f"after {case}", ("id", "=", bare))
    office.call(REQUEST, "load", data=[[str(bare), "", ""]], **load)
    office.complete(office.complete(first))
    office.complete(office.complete(ending))
    look("after requests are done")
    office.call(REQUEST, "unlink", ids=[bare])
    ask("writing a deleted request", REQUEST, "write", ids=[bare], vals=start)
    return answers


def test_the_server_gives_the_recorded_answers(office):
    assert answers_of(office) == json.loads((DATA / "odoo" / "answers.json").read_text())
