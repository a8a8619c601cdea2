"""Holds `drivesel catalogue` and its actions."""
