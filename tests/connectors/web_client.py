"""Odoo's export and import, called as its own pages call them."""

import json
import re

from tests.connectors.serving import client_of
from tests.connectors.stand_in import REQUEST


class WebClient:
    """The planner, logged in to a real Odoo."""

    def __init__(self, server):
        self._client = client_of(server)
        login = {"db": server.database, "login": "planner", "password": server.password}
        self._context = self._rpc("/web/session/authenticate", **login)["user_context"]
        self._token = re.search(r'csrf_token: "(\w+)"', self._client.get("/web/login").text)[1]

    def close(self):
        self._client.close()

    def _rpc(self, path, **params):
        answer = self._client.post(path, json={"jsonrpc": "2.0", "method": "call", "params": params}).json()
        assert "error" not in answer, answer["error"]["data"]["debug"]
        return answer["result"]

    def _importer(self, method, *args):
        call = {"model": "base_import.import", "method": method, "args": args}
        return self._rpc("/web/dataset/call_kw", **call, kwargs={"context": self._context})

    def export(self, names, kind, *, for_update):
        """The content of a "csv" or "xlsx" export; `for_update` is the box "I want to update data"."""
        offered = self._rpc("/web/export/get_fields", model=REQUEST, domain=[], import_compat=False)
        known = {field["id"]: field for field in offered}
        known |= {
            f"{name}/id": {"string": f"{known[name]['string']}/ID", "field_type": "integer"}
            for name in [*known]
        }
        fields = [
            {"name": name, "label": known[name]["string"], "type": known[name]["field_type"]}
            for name in ["id"] * for_update + names
        ]
        wanted = {"model": REQUEST, "fields": fields, "ids": False, "domain": [], "context": self._context}
        form = {"data": json.dumps(wanted | {"import_compat": for_update}), "csrf_token": self._token}
        return self._client.post(f"/web/export/{kind}", data=form).raise_for_status().content

    def import_file(self, path):
        """Import a file with the columns that Odoo suggests. Returns those, and Odoo's result."""
        number = self._importer("create", {"res_model": REQUEST})
        form, upload = {"id": number, "csrf_token": self._token}, {"ufile": (path.name, path.read_bytes())}
        self._client.post("/base_import/set_file", data=form, files=upload).raise_for_status()
        preview = self._importer("parse_preview", [number], {"has_headers": True, "quoting": '"'})
        assert "error" not in preview, preview["error"]
        headers = preview["headers"]
        fields = ["/".join(preview["matches"].get(str(at), [])) or False for at in range(len(headers))]
        return fields, self._importer("execute_import", [number], fields, headers, preview["options"])
