"""Withdrawals, embargoes and suppressed scans, and the one rule of what readers may see."""
