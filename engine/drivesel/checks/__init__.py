"""Holds the engineering formulas as pure functions: numbers go in, and numbers or a Check come out.

Each formula's docstring gives its units, its range and its source. "Ruan 1999" is the handbook, Ruan
Zhongtang's guide to mechanical variable-speed drives; kb/bibliography.toml lists the sources in full. A
formula that follows from geometry or statics alone says so, and one of our own is marked as engineering
judgement.

A value outside a formula's range raises InputError, unless the docstring says that the range is not checked.
"""
