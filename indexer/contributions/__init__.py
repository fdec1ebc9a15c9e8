"""What readers and staff can do to articles, each checked against what they may see."""
