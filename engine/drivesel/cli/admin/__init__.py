"""Holds the commands that run an installation."""
