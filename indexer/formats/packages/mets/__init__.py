"""Reads METS: one parser for every producer, and a profile for each producer's conventions."""
