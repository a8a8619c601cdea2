"""Keeps prices, customers and quotations.

The doors call `quotations`, `issuing`, `price_lists`, `customers` and `seller`.
"""
