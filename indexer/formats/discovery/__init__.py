"""What is in a delivery: its issues, and the files that their hrefs lead to."""
