"""Run by `odoo shell`: makes the users that the tests act as, and a new key for each, in one database."""

import datetime
import json
import os
import secrets
from pathlib import Path

env = globals()["env"]
GROUPS = {
    "planner": ["maintenance.group_equipment_manager", "base.group_allow_export"],
    "technician": ["base.group_user"],
    "customer": ["base.group_portal"],
}

tomorrow = datetime.datetime.now() + datetime.timedelta(1)
password = secrets.token_hex()
env.ref("base.user_admin").password = secrets.token_hex()
keys = {}
for login, groups in GROUPS.items():
    group_ids = [env.ref(group).id for group in groups]
    user = env["res.users"].create(
        {"name": login, "login": login, "password": password, "group_ids": group_ids}
    )
    keys[login] = env["res.users.apikeys"].with_user(user).sudo()._generate(None, "tests", tomorrow)
env.cr.commit()

url = f"http://127.0.0.1:{os.environ['PORT']}"
ready, database = Path("ready.json"), env.cr.dbname
others = json.loads(ready.read_text()) if ready.exists() else {}
own = {"url": url, "database": database, "keys": keys, "password": password}
ready.write_text(json.dumps(others | {database: own}))
