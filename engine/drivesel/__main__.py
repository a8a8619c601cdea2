"""Runs the command line, for `python -m drivesel`."""

from drivesel.cli import program

if __name__ == "__main__":
    raise SystemExit(program())
