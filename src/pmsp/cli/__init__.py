"""The `pmsp-fast` command: thin commands over the library."""
