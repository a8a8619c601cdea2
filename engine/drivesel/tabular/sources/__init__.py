"""Gives a grid of cells, with their merges, formats and surrounding text, for each kind of file.

`opening.read_sheets` is the way in, and `sheets` defines the `FileSheet` that it gives.

| Kind of file | Read by                                 |
| CSV, TSV     | `delimited`                             |
| HTML         | `html_tables`                           |
| XLSX         | `workbooks`, with the `xlsx_` modules   |
| XLS          | `workbooks`, with the `xls_` modules    |
| PDF          | `pdf`                                   |
"""
