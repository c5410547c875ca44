"""`pmsp-fast serve` in a process of its own, and a client for its routes."""

import csv
import io
import os
import re
import signal
import subprocess
import time
from datetime import date, timedelta

import httpx

from tests.support import PMSP_FAST

HOSTILE = "<img src=x onerror=alert(1)>"
FLAG = re.compile(r"(?<![\w'-])--[a-z]")
PATIENCE = 240  # A busy machine is no fault of the app.


def job_list(assets=12):
    """An invented list whose work piles up on two Tuesdays of each month."""
    rows = ["Asset,Job,Frequency,Hours,Craft,Next due"]
    for number in range(1, assets + 1):
        craft, due = ("Mechanical", "2027-01-05") if number % 3 else ("Electrical", "2027-01-12")
        rows.append(f"PUMP-{number:02},Inspect,4 weeks,{1 + number % 4},{craft},{due}")
        rows.append(f"PUMP-{number:02},Service,12 weeks,{2 + number % 3},{craft},{due}")
    return "\n".join([*rows, f"{HOSTILE},{HOSTILE},4 weeks,1,{HOSTILE},2027-01-06", ""]).encode()


def exported_again(content, orders, before, missed=()):
    """The list once the orders planned `before` a day are done, but for those of the `missed` assets."""
    rows = list(csv.DictReader(io.StringIO(content.decode())))
    for row in rows:
        own = [o for o in orders if (o["asset"], o["job"]) == (row["Asset"], row["Job"])]
        to_come = [order["due"] for order in own if order["date"] >= before]
        if row["Asset"] not in missed and len(to_come) < len(own):
            weeks = int(row["Frequency"].split()[0]) if row["Frequency"] != "daily" else 0
            row["Next due"] = (
                to_come[0] if to_come else date.fromisoformat(own[-1]["due"]) + timedelta(7 * weeks)
            )
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


class App:
    """A running app. Its methods take a path below /api, require success, and give the answer's JSON."""

    def __init__(self, data, *flags):
        argv = [*PMSP_FAST, "serve", "--no-browser", "--port", "0", "--data", str(data), *map(str, flags)]
        self.data = data
        self.process = subprocess.Popen(
            argv, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, start_new_session=True
        )
        self.line = self.process.stdout.readline()
        found = re.search(r"(http://127\.0\.0\.1:(\d+))/\?token=(\S+)$", self.line)
        assert found, self.line + self.kill()
        self.address, self.base, self.port, self.token = found[0], found[1], int(found[2]), found[3]
        self.client = httpx.Client(
            base_url=f"{self.base}/api",
            headers={"Authorization": f"Bearer {self.token}"},
            timeout=PATIENCE,
            trust_env=False,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()
        if self.process.returncode is None:
            self.kill()

    def kill(self):
        """Gives what it printed. That returns only once its workers have gone too, as they share the pipe."""
        self.process.kill()
        return self.process.communicate(timeout=PATIENCE)[0]

    def interrupt(self):
        """As Ctrl-C in a terminal, which reaches its workers too."""
        os.killpg(self.process.pid, signal.SIGINT)
        return self.process.communicate(timeout=PATIENCE)[0]

    def ask(self, method, path, **parts):
        answer = self.client.request(method, path, **parts)
        assert answer.is_success, answer.text
        return answer.json() if answer.content else None

    def get(self, path, **params):
        return self.ask("GET", path, params=params)

    def upload(self, content, name="jobs.csv"):
        return self.ask("POST", "/lists", params={"name": name}, content=content)

    def scenario(self, content=None, **rules):
        """The first scenario of a new list, for 12 weeks from 4 January 2027."""
        scenario = Scenario(self, self.upload(content or job_list())["scenarios"][0]["id"])
        scenario.change("PATCH", "/rules", {"start": "2027-01-04", "periods": 12} | rules)
        return scenario


class Scenario:
    """One scenario of an app. Its changes carry the latest revision."""

    def __init__(self, app, number):
        self.app, self.id, self.path = app, number, f"/scenarios/{number}"

    def get(self, path="", **params):
        return self.app.get(self.path + path, **params)

    def site(self, path="", **params):
        return self.app.get(f"/lists/{self.get()['list_id']}{path}", scenario=self.id, **params)

    def attempt_on_site(self, method, path, body=None, content=None, **params):
        site = self.site()
        params |= {"revision": site["revision"], "scenario": self.id}
        return self.app.client.request(
            method, f"/lists/{site['id']}{path}", params=params, json=body, content=content
        )

    def change_site(self, method, path, body=None, **more):
        answer = self.attempt_on_site(method, path, body, **more)
        assert answer.is_success, answer.text
        return answer.json()

    def update(self, content, name="next.csv"):
        return self.change_site("PUT", "/file", content=content, name=name)

    def by_id(self):
        return {order["id"]: order["date"] for order in self.orders()}

    def attempt(self, method, path, body=None, content=None, **params):
        params = {"revision": self.get()["revision"]} | params
        return self.app.client.request(method, self.path + path, params=params, json=body, content=content)

    def change(self, method, path, body=None, **more):
        answer = self.attempt(method, path, body, **more)
        assert answer.is_success, answer.text
        return answer.json() if answer.content else None

    def copy(self, name="Copy"):
        return Scenario(self.app, self.app.ask("POST", f"{self.path}/copies", json={"name": name})["id"])

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition(run := self.get("/run")):
            assert run["status"] == "running", run
            assert time.monotonic() < deadline, run
            time.sleep(0.05)
        return run

    def ended(self):
        return self.wait_for(lambda run: run["status"] != "running")

    def level(self, **request):
        self.change("POST", "/run", request)
        run = self.ended()
        assert run["status"] == "finished", run
        return self

    def orders(self):
        return self.get("/plan/orders", limit=1000)["orders"]

    def days(self):
        return {(order["asset"], order["job"], order["visit"]): order["date"] for order in self.orders()}

    def file(self, path):
        answer = self.app.client.get(f"{self.path}/plan{path}")
        assert answer.is_success, answer.text
        return answer.content
