"""Keeps the details of the customers and of the seller."""
