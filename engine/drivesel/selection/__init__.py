"""Turns a duty into ranked, checked and explained drives. Start with selecting.py, which calls each step."""

from drivesel.selection.explaining.named import assess, explain
from drivesel.selection.results import Candidate, Selection, Stage
from drivesel.selection.selecting import select

__all__ = ["Candidate", "Selection", "Stage", "assess", "explain", "select"]
