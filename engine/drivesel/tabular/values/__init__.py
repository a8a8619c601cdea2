"""Turns cells into typed values, with the units, scales and terms that the file states.

columns.py makes a reader for each column. The reader (column_reading.py) groups the rows by the terms that
hold for them (column_terms.py), and reads each group's cells on those terms (cells.py).

A row's *place* is its position in its table, from 0; its *number* is what a spreadsheet shows. A *remark* is
a title, block heading or footnote. A *section* is a run of rows with no remark between them. A *side column*
qualifies another, as a column of units or of notes does. An *aside* is text that stands in no row, such as
the sheet's name. A *bare* number has no unit in its cell, and is in its dimension's *bare unit*, such as N·m,
unless its terms give another.
"""
