"""The library's own details of its papers, which override what the deliveries say."""
