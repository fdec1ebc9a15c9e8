"""An article as the engines index and store it."""
