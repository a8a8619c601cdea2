"""Reads a duty, which is what the machine asks of its drive, from a file, flags or Python."""

from drivesel.duty.model import Assumption, Duty
from drivesel.duty.reading import parse_duty, read_duty

__all__ = ["Assumption", "Duty", "parse_duty", "read_duty"]
