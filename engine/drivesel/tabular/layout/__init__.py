"""Says in plain data what the cells of a sheet are. It knows nothing of drives.

A person's *marks* (marks.py) are found on each sheet (placing.py). With what the proposers add, they give a
*region* for each header (regions.py). interpreter.py turns a region into a *block* of rows (blocks.py), and
views.py shows a person the result.
"""
