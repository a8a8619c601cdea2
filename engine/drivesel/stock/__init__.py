"""Knows what the office prices and stocks. Selection prefers those parts, and quoting puts money to them."""
