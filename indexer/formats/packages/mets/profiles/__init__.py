"""Profiles: where each producer puts an issue's metadata in its METS files."""
