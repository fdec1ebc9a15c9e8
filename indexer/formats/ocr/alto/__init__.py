"""ALTO: the reader, the scanner that makes the reader quick, and the writer."""
