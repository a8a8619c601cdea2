"""Holds the HTTP API under /api/v1. The application finds each module's `router`.

A route's name, parameters and docstring make its entry in the OpenAPI document.
"""
