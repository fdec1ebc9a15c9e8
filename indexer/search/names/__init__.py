"""People: their names as papers print them, and the terms by which each is found."""
