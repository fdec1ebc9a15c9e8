"""What the library itself says of its papers, over what their deliveries say."""
