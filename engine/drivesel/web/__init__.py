"""Holds the web application and the HTTP API, which are thin doors to what the commands also call.

A request passes guard.py, which checks its host and origin, and then admission.py, which makes its `Visit`.
Its route is in pages/ or api/. Slow work goes to background.py, and failures.py answers any error.
"""
