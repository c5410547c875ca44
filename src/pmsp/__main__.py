"""`python -m pmsp` is the command `pmsp-fast`."""

from pmsp.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
