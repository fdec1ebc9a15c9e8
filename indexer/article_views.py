"""Articles as a reader opens them: with their issue, their language and a query's matches."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from indexer.catalogue import lookups
from indexer.errors import NotFoundError
from indexer.model import Article, Issue
from indexer.page_text import page_text_id
from indexer.public_view import PublicView
from indexer.search import searching
from indexer.search.documents.builder import article_languages
from indexer.search.results import Highlights
from indexer.stores import Stores


@dataclass(frozen=True)
class ArticleView:
    """An article and its issue, both of one version, with a query's matches."""

    article: Article
    issue: Issue
    lights: Highlights  # the released name of `matches`

    @property
    def matches(self) -> Highlights:
        return self.lights

    @property
    def page_text_id(self) -> str:
        """The id of the page's text in which the article was found, if a machine found it."""
        return page_text_id(self.article.pages[0]) if self.article.is_found else ""


def view_article(
    stores: Stores, public: PublicView, article_id: str, query: str, tolerant: bool
) -> ArticleView:
    """Return one article, with the matches of `query` in it."""
    article, stored = public.article(article_id)
    (article,) = _with_languages(stored.issue, [article])
    if not article.language:  # it is too short to tell, and so takes the language of its issue
        issue_articles, _ = public.articles(stored.issue.id)
        languages = {
            other.id: other.language for other in _with_languages(stored.issue, issue_articles)
        }
        article = replace(article, language=languages.get(article_id, ""))
    return _highlight(stores, article, stored, query, tolerant)


def view_all_articles(stores: Stores, public: PublicView) -> Iterator[ArticleView]:
    """Yield every article that readers may see, issue by issue in order of id."""
    for issue_id in lookups.walk_ids(stores.database):
        with suppress(NotFoundError):  # the issue was removed meanwhile
            articles, stored = public.articles(issue_id)
            for article in _with_languages(stored.issue, articles):
                yield _highlight(stores, article, stored, query="", tolerant=False)


def _highlight(
    stores: Stores, article: Article, stored: lookups.StoredIssue, query: str, tolerant: bool
) -> ArticleView:
    issue = stored.issue
    matches = searching.highlight(stores.engine, issue, article, stored.version, query, tolerant)
    return ArticleView(article, issue, matches)


def _with_languages(issue: Issue, articles: Sequence[Article]) -> list[Article]:
    """Give each article whose delivery states no language the one under which it is indexed."""
    return [
        article if article.language else replace(article, language=language)
        for article, language in zip(articles, article_languages(issue, articles), strict=True)
    ]
