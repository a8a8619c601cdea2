"""Imports and keeps price lists, and finds the price that holds for an item."""
