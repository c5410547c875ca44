"""Write the routes' OpenAPI description, from which the page's types are made.

Usage: python -m pmsp.app.openapi FILE
"""

import json
import sys

from pmsp.app.server import create_routes
from pmsp.base.files import write_bytes

if __name__ == "__main__":
    write_bytes(sys.argv[1], json.dumps(create_routes().openapi(), indent=1).encode())
