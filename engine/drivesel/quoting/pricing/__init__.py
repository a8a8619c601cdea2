"""Imports and keeps price lists, and finds the price that holds for an item.

To import a list, `price_lists` calls these in order:

1. `price_readings` recalls how the list's last file was read, and has `price_files` read this one as tables.
2. `price_table` checks the tables, with `price_rows` for each row.

`single_prices` changes one price by hand. `stock_links` ties the office's own names to the parts of drives.

To price a drive, `scope` lists its parts, `part_prices` picks stock items that fit together, and `price_book`
finds the price of each.
"""
