"""Readers' corrections laid over the OCR: model in, model out."""
