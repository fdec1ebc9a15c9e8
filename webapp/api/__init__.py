"""The JSON API. Nothing is imported here, so the command can load the payloads without Flask."""
