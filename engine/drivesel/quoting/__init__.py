"""Keeps prices, customers and quotations.

`pricing` keeps the price lists, `parties` the customers and the seller, and `quotes` the quotations.
The command line and the web pages call `quotations`, `issuing`, `price_lists`, `customers` and `seller`.
"""
