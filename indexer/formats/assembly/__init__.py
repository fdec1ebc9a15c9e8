"""Combines an IssueDescription with the OCR and images that it names, into the model."""
