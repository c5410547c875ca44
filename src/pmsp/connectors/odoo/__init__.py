"""The link to Odoo 19's Maintenance app, through its JSON-2 API."""

from pmsp.connectors.odoo.connection import Odoo

__all__ = ["Odoo"]
