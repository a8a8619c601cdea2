"""Turns a maker's file into a planned revision of the catalogue.

`preview` is the way in. It has these modules do the work, in order:

| Module      | Does                                                                      |
| `files`     | Reads the file into tables                                                |
| `planning`  | Makes a `Draft` of each row, and runs the three steps below               |
| `drafting`  | Reads the drafts' packed cells, and gives each its series and family      |
| `resolving` | Settles what the maker's columns mean, and makes one `Rating` a unit      |
| `auditing`  | Audits the ratings, and points each finding at its cell                   |

Most other modules are one step of `resolving.one_for_each_unit`, which shows their order.
"""
