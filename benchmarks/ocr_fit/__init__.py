"""Fit the tables of OCR tolerance, on public-domain text alone."""
