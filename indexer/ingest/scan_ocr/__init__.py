"""Run OCR on scans that were delivered with no text."""
