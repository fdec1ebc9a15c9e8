"""All that is held about one reader, for them to download."""

from indexer.accounts.accounts import Account, Accounts
from indexer.contributions.moderation import Moderation, ReviewedChange
from indexer.contributions.reading_lists import ReadingList, ReadingLists
from indexer.contributions.store import IS_PUBLIC
from indexer.contributions.tables import contributions


def personal_data(
    accounts: Accounts, moderation: Moderation, lists: ReadingLists, account: Account
) -> dict[str, object]:
    """By section. Whatever else is stored under an account needs a section here."""
    changes = moderation.reviewed(IS_PUBLIC, contributions.c.account == account.number)
    return {
        "account": {name: value for name, value in vars(account).items() if name != "number"},
        "tokens": accounts.token_details(account),
        "changes": list(map(_change, changes)),
        "lists": [_list(lists, each) for each in lists.of(account)],
    }


def _change(reviewed: ReviewedChange) -> dict[str, object]:
    """With no article to show, there is no telling that its words are not withdrawn."""
    change, shown = reviewed
    return {
        "kind": change.kind,
        "time": change.time,
        "undone": change.undone or None,
        "page": change.page_id,
        "article": change.article_id,
        "before": change.before if shown else None,
        "text": change.text if shown else None,
    }


def _list(lists: ReadingLists, held: ReadingList) -> dict[str, object]:
    items = [
        {"article": item.shown and item.shown.article.id, "note": item.note}
        for item in lists.items(held)
    ]
    details = {name: getattr(held, name) for name in ("title", "notes", "made", "is_shared")}
    return {**details, "items": items}
