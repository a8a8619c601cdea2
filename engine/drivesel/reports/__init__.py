"""Makes the documents: HTML from templates, and PDF from that HTML.

Users keep their own copies of the templates in reports/. So whatever a template is given, and every
attribute that it can reach from there, keeps its name.
"""
