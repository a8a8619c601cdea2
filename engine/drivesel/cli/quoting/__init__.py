"""Holds the commands for quotations, prices and parties."""
