"""METS: one walker for every producer, and a profile for what each does its own way."""
