"""What has left the app, such as a calendar or dates for Odoo. Undo leaves these records alone."""

import zlib

from pmsp.app.store.database import Database


class Records:
    """Each site's records, by kind."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, site_id: int, kind: str, content: bytes, *, keep: int) -> int:
        """Add a record, of whose kind only the last `keep` stay. Returns its id."""
        with self._database.changing() as connection:
            (number,) = connection.execute(
                "INSERT INTO records (list_id, kind, content) VALUES (?, ?, ?) RETURNING id",
                [site_id, kind, zlib.compress(content)],
            ).fetchone()
            connection.execute(
                "DELETE FROM records WHERE id IN "
                "(SELECT id FROM records WHERE list_id = ? AND kind = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
                [site_id, kind, keep],
            )
        return int(number)

    def replace(self, record_id: int, content: bytes) -> None:
        """Bring a record up to date."""
        with self._database.changing() as connection:
            connection.execute(
                "UPDATE records SET content = ? WHERE id = ?", [zlib.compress(content), record_id]
            )

    def delete(self, record_id: int) -> None:
        """Take a record away."""
        with self._database.changing() as connection:
            connection.execute("DELETE FROM records WHERE id = ?", [record_id])

    def latest(self, site_id: int, kind: str, most: int = -1) -> dict[int, bytes]:
        """By id, the contents of a site's records, the newest first."""
        with self._database.reading() as connection:
            rows = connection.execute(
                "SELECT id, content FROM records WHERE list_id = ? AND kind = ? ORDER BY id DESC LIMIT ?",
                [site_id, kind, most],
            )
            return {number: zlib.decompress(content) for number, content in rows}
