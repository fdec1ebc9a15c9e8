"""The limits on what readers type, gathered from where they are enforced, for forms to show."""

from dataclasses import dataclass

from indexer.accounts import accounts, credentials, tables
from indexer.contributions import editing, reading_lists


@dataclass(frozen=True)
class InputLimits:
    """All but the last are lengths in characters."""

    min_password: int = credentials.MIN_PASSWORD
    max_name: int = credentials.MAX_NAME
    max_email: int = credentials.MAX_EMAIL
    max_token_label: int = credentials.MAX_LABEL
    max_reason: int = accounts.MAX_REASON
    max_tag: int = editing.LONGEST_TAG
    max_list_title: int = reading_lists.LONGEST_TITLE
    max_note: int = reading_lists.LONGEST_NOTE
    max_row_number: int = tables.MAX_ROW_NUMBER  # of a change, or of an entry in the staff's log
