"""Holds the sheets. Every `Sheet` at the top level of a module here is found, and offered by its name.

A sheet's module first has the functions that write its working, and then declares its inputs. Formulas
name the symbols of those inputs and of earlier steps. A module whose name starts with an underscore
holds what several sheets share.

`sheet["torque"]` is an input by its key, and `sheet.symbols["T"]` is an input or an earlier step by its
symbol. A step's `value` comes from `drivesel.checks` where that has a function for it, and its formula is
then only printed. The source "mechanics" marks what follows from first principles, and "judgement" marks our
own choice.
"""
