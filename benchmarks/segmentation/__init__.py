"""How well articles and categories are found, against what contractors delivered."""
