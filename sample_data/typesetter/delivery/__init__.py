"""Writes the printed pages as a contractor's batch."""
