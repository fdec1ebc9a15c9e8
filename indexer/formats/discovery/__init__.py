"""Finds the issues in a delivery, and the files that their hrefs lead to."""
