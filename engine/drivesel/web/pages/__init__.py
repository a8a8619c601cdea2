"""Holds the pages. The application finds each module's `router`, and navigation.py lists the tabs."""
