"""A query's tree run over one stored document: hits, their boxes, and snippets."""
