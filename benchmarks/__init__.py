"""Benchmarks that time Backnumber beside a peer in one run, and report the ratio."""
