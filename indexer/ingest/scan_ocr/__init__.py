"""OCR that is run here, on scans that came with none."""
