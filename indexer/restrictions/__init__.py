"""The record of what is kept from readers: withdrawals, embargoes and suppressed scans."""
