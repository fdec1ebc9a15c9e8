"""The checks that apply to a delivery in any profile."""
