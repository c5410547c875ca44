"""A proxy in front of Odoo or its stand-in, which can fail as networks do."""

import json

from tests.connectors.serving import LocalServer, client_of

HANG_UP = None


class Gateway(LocalServer):
    """Hands each call to `rule(method, arguments, forward)`, whose result is the answer."""

    def __init__(self, server):
        self.database, self.key, self.calls = server.database, server.key, []
        self._client = client_of(server)
        self.mend()

    def mend(self):
        self.rule = lambda method, arguments, forward: forward()

    def spoil(self, *ids):
        """Make Odoo itself refuse the dates of these requests, by ending them before they start."""

        def spoilt(call):
            for row in call.get("data", ()):
                row[2] = "2000-01-01 00:00:00" if int(row[0]) in ids else row[2]
            return call

        self.rule = lambda _, call, forward: forward(json.dumps(spoilt(call)))

    def answer(self, path, headers, body):
        def forward(body=body):
            kept = {name: headers[name] for name in ("Authorization", "X-Odoo-Database", "Content-Type")}
            answer = self._client.post(path, content=body, headers=kept)
            return answer.status_code, {}, answer.content

        self.calls.append(path.rpartition("/")[2])
        return self.rule(self.calls[-1], json.loads(body), forward)

    def __exit__(self, *error):
        super().__exit__(*error)
        self._client.close()


def fault(status, name, message):
    """An answer in the form of Odoo's errors."""
    return status, {}, json.dumps({"name": name, "message": message}).encode()
