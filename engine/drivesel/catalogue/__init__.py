"""Stores, imports, audits and exports the catalogue of standard series."""
