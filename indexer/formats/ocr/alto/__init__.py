"""ALTO: the reader, and the scanner that makes it quick."""
