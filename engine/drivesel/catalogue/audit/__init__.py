"""Finds misprints in ratings.

`neighbours.audit` is the way in. It tries each row alone, by `single_row` and `gear_units`, and then against
the rest of its series.
"""
