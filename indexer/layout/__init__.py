"""Articles and categories, found where a delivery has none. Model in, model out."""

from indexer.layout.advertisements import join_advertisements
from indexer.layout.categorising import find_categories
from indexer.layout.found_articles import find_articles
from indexer.model import IssueText

__all__ = ["derive"]


def derive(content: IssueText, *, articles: bool, categories: bool) -> IssueText:
    """Articles that are found are always given categories."""
    if articles:
        return join_advertisements(find_categories(find_articles(content)))
    return find_categories(content) if categories else content
