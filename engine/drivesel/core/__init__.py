"""Holds what every layer uses: errors, wording, units, fields, files and citations."""
