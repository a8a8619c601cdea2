"""Keeps selections and calculation sheets under a name."""
