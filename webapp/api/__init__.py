"""The JSON API. The commands share its payloads, so nothing more is imported here."""
