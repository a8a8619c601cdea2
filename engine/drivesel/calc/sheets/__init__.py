"""Holds the sheets. Every `Sheet` at the top level of a module here is found, and offered by its name.

A sheet's module first has the functions that write its working, and then declares its inputs. Formulas
name the symbols of those inputs and of earlier steps. A module whose name starts with an underscore
holds what several sheets share.
"""
