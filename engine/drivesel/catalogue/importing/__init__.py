"""Turns a maker's file into a planned revision of the catalogue.

`preview` is the way in. It has these modules do the work, in order:

| Module      | Does                                                                      |
| `files`     | Reads the file into tables                                                |
| `planning`  | Makes a `Draft` of each row, and runs the three steps below               |
| `drafting`  | Reads the drafts' packed cells, and gives each its series and family      |
| `resolving` | Settles what the maker's columns mean, and makes one `Rating` a unit      |
| `auditing`  | Audits the ratings, and points each finding at its cell                   |

Most other modules are one step of `resolving.one_for_each_unit`, which shows their order.

A *frame* is one size of gear unit, which a row's `model` names. A *bare* reducer has no motor, and a
*gearmotor* has one. A value is *stated* if a title or heading gives it, and a column is *shared* if it stands
once beside several groups of columns. Each group is a table of its own, so one row of a file may give
several drafts.
"""
