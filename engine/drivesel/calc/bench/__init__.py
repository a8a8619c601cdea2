"""Reads a test bench's log, reduces it to load stages, and judges them by JB/T 7346."""
