"""Runs the calculation sheets, each of which works through one engineering method with cited steps."""

from drivesel.calc.calculation import Calculation
from drivesel.calc.inputs import Upload
from drivesel.calc.sheet import Sheet, all_sheets, calculate, calculate_file, find_sheet

__all__ = ["Calculation", "Sheet", "Upload", "all_sheets", "calculate", "calculate_file", "find_sheet"]
