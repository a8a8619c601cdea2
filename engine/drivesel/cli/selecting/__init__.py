"""Holds the commands that select a drive."""
