"""PDF: words from the text layer, and pictures of the pages."""
