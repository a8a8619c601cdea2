"""Gives each page of a PDF as a sheet.

A page passes through these modules in order:

| Module       | Does                                                             |
| `document`   | Opens the file, and refuses a scan                               |
| `printed`    | Takes the page's text, rules and shading                         |
| `regions`    | Finds its tables                                                 |
| `lattice`    | Finds each table's rows and columns                              |
| `cells`      | Puts the text into cells, with `headers` for the header's cells  |
| `continuing` | Adds what a table takes over from the page before                |
| `page`       | Writes the tables, and the text around them, as a sheet          |

`pages` runs them for the chosen pages. `text` and `grid` define what they hand on.

A *rule* is a printed line. Places are in points from the page's top left corner, and an *em* is the height
of the text concerned. A *gutter* is the gap between two columns of text. A *piece* is text on one line with
no gutter inside it, and its *centre* is its place across the page, its *middle* its place down. A *block* is
a run of rows that share a label or a heading. The thresholds are engineering judgement.
"""
