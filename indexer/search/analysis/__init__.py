"""Text to tokens, for articles and queries alike: splitting, folding, hyphens and stems."""
