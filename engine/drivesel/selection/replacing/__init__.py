"""Turns an old unit into a duty, and finds the drives that can take its place.

An old unit is known from the catalogue (`catalogued`) or from its nameplate (`from_plate`).
`searching` finds the new drives, `likeness` compares each with the old unit, and `replacement` joins these.
"""
