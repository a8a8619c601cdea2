"""Holds the web application and the HTTP API, which are thin doors to what the commands also call."""
