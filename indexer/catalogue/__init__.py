"""The SQL database that records an archive. The search index can be rebuilt from it alone."""
