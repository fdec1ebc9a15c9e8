"""Other spellings of a search's words that the collection holds, for a search that finds little."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from indexer.archive import Archive, QueryError, SearchRequest
from webapp.site.urls import search_url

FEW_RESULTS = 5

_MOST_WORDS = 3  # of the query, the last first: a surname's spelling varies most
_MOST_SPELLINGS = 5
_ARTICLES_READ = 50
# Not a field's name, nor an excluded word, nor one that has a wildcard or ~ already.
_WORD = re.compile(r"(?<![\w*?'’-])[^\W\d_](?:[^\W\d_]|['’]){3,}(?![\w*?~:'’-])")
_LETTERS = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]{2,})*")


class OtherSpelling(NamedTuple):
    word: str
    total: int  # that the search finds with this word in the other's place
    url: str


def other_spellings(archive: Archive, search: SearchRequest) -> list[OtherSpelling]:
    """They come from searches, so nothing withdrawn or filtered out gives one away."""
    search = replace(search, cursor="")
    found = []
    for typed in list(_WORD.finditer(search.query))[-_MOST_WORDS:]:
        for word in _similar(archive, search, typed[0]):
            query = search.query[: typed.start()] + word + search.query[typed.end() :]
            other = replace(search, query=query)
            # It is offered only if it finds something new.
            if count_results(archive, replace(search, query=f"({query}) -({search.query})")):
                found.append(OtherSpelling(word, count_results(archive, other), search_url(other)))
    return sorted(found, key=lambda each: -each.total)[:_MOST_SPELLINGS]


def _similar(archive: Archive, search: SearchRequest, word: str) -> Iterator[str]:
    """The commonest words like this one, in some of the articles that it does not find."""
    seen: Counter[str] = Counter()
    for edits in range(1, 3 if len(word) > 4 else 2):
        like = replace(
            search, query=f"{word}~{edits} -{word}", limit=_ARTICLES_READ, facets=(), plain=True
        )
        for result in archive.search(like).results:
            hits = groupby(result.highlights, lambda box: box.hit)
            printed = {"".join(box.text for box in boxes) for _, boxes in hits}
            seen.update({found[0].lower() for found in map(_LETTERS.search, printed) if found})
        if len(seen) >= _MOST_SPELLINGS:
            break
    for spelling, _ in seen.most_common(_MOST_SPELLINGS):
        yield spelling.title() if word[0].isupper() else spelling


def count_results(archive: Archive, search: SearchRequest) -> int:
    """Nought for a search that would be refused."""
    try:
        return archive.search(replace(search, cursor="", limit=0, facets=())).total
    except QueryError:
        return 0
