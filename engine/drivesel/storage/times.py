"""Reads times as the databases return them."""

from datetime import UTC, datetime


def in_utc(moment: datetime) -> datetime:
    """Return a stored time in UTC. SQLite returns it without its zone."""
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def utc_to_the_second(moment: datetime) -> str:
    """Write a stored time to the second, as in `2025-03-01T08:30:00+00:00`."""
    return in_utc(moment).isoformat(timespec="seconds")
