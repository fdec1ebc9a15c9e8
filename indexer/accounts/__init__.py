"""Readers' accounts, tokens and rate counts. They are stored in the readers' database."""
