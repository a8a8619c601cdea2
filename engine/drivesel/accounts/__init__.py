"""Keeps who may use the server, and what its workers share about them through the database."""
