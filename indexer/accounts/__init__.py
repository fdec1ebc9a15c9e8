"""What readers add: accounts, corrections, tags and lists. It has a database of its own."""
