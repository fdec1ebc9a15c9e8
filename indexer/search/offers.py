"""Other searches to offer beside a search: for a person, in another spelling, or wider.

Every offer comes from running searches. So none is a dead end, and none gives away a word that
is only in an article that is withdrawn or filtered out.
"""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Final

from indexer.errors import QueryError
from indexer.search.names.terms import looks_like_name
from indexer.search.request import SearchRequest
from indexer.search.results import Offer, OfferKind, Result, SearchResults

_Search = Callable[[SearchRequest], SearchResults]

_FEW_RESULTS: Final = 5  # spellings are offered below this total
_MAX_WORDS_RESPELLED: Final = 3  # the query's last, since a surname's spelling varies most
_MAX_SPELLINGS: Final = 5
_ARTICLES_SAMPLED: Final = 50
_MIN_LETTERS_FOR_ONE_EDIT: Final = 4
_MIN_LETTERS_FOR_TWO_EDITS: Final = 5

_QUOTES: Final = '"“”„«»'
_OPERATOR: Final = re.compile(r"\b(AND|OR|NOT)\b")
_PLAIN_QUERY: Final = re.compile(rf"[\w\s{_QUOTES}'’.,]+")
_NAME_CHARACTERS: Final = re.compile(r"(?:[^\W\d_]|[\s'’.,-])+")
# Four letters or more. Not a field's name, an excluded word, or a word with a wildcard or ~.
_QUERY_WORD: Final = re.compile(r"(?<![\w*?'’-])[^\W\d_](?:[^\W\d_]|['’]){3,}(?![\w*?~:'’-])")
# A word without the punctuation or the 's that was printed with it.
_PRINTED_WORD: Final = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]{2,})*")


def offers_for(search: _Search, request: SearchRequest, total: int) -> tuple[Offer, ...]:
    """Return the offers for a request that found `total` articles. `search` runs a request."""
    request = replace(request, cursor="", offers=False)
    offers = _person_offer(search, request)
    if total < _FEW_RESULTS:
        offers += _spelling_offers(search, request)
    if total == 0:
        offers += _wider_offers(search, request)
    return tuple(offers)


def _person_offer(search: _Search, request: SearchRequest) -> list[Offer]:
    """Offer a `name:` search, if the whole query looks like a name and that search finds anyone."""
    name = " ".join(request.query.strip(f"{_QUOTES} ").split())
    has_syntax = " -" in f" {name}" or _OPERATOR.search(name)
    if has_syntax or not _NAME_CHARACTERS.fullmatch(name) or not looks_like_name(name):
        return []
    as_person = replace(request, query=f'name:"{name}"')
    total = _count(search, as_person)
    return [Offer("person", name, total, as_person)] if total else []


def _spelling_offers(search: _Search, request: SearchRequest) -> list[Offer]:
    """Offer the query with one word respelled, wherever that finds an article that is new."""
    offers = []
    for word in list(_QUERY_WORD.finditer(request.query))[-_MAX_WORDS_RESPELLED:]:
        for spelling in _similar_words(search, request, word[0]):
            query = request.query[: word.start()] + spelling + request.query[word.end() :]
            if _count(search, replace(request, query=f"({query}) -({request.query})")):
                respelled = replace(request, query=query)
                offers.append(Offer("spelling", spelling, _count(search, respelled), respelled))
    return sorted(offers, key=lambda offer: -offer.total)[:_MAX_SPELLINGS]


def _similar_words(search: _Search, request: SearchRequest, word: str) -> list[str]:
    """Return the commonest words like `word`, in a sample of the articles that it does not find."""
    sample = replace(request, limit=_ARTICLES_SAMPLED, facets=(), plain=True)
    article_counts: Counter[str] = Counter()
    for edits in (1, 2) if len(word) >= _MIN_LETTERS_FOR_TWO_EDITS else (1,):
        with suppress(QueryError):  # an offer must never make the search itself fail
            for result in search(replace(sample, query=f"{word}~{edits} -{word}")).results:
                article_counts.update(_highlighted_words(result))
        if len(article_counts) >= _MAX_SPELLINGS:
            break
    spellings = [spelling for spelling, _ in article_counts.most_common(_MAX_SPELLINGS)]
    return [spelling.title() for spelling in spellings] if word[0].isupper() else spellings


def _highlighted_words(result: Result) -> list[str]:
    """Return the distinct words that matched in an article, in lower case, with halves joined.

    They are sorted, so that every process breaks a tie between two spellings in the same way.
    """
    words = set()
    for _, boxes in groupby(result.highlights, lambda box: box.hit):
        if word := _PRINTED_WORD.search("".join(box.text for box in boxes)):
            words.add(word[0].lower())
    return sorted(words)


def _wider_offers(search: _Search, request: SearchRequest) -> list[Offer]:
    """Offer each distinct way of widening the request that finds something."""
    offers, tried = [], [request]
    for kind, wider in _wider_requests(request).items():
        if wider not in tried and (total := _count(search, wider)):
            offers.append(Offer(kind, "", total, wider))
        tried.append(wider)
    return offers


def _wider_requests(request: SearchRequest) -> dict[OfferKind, SearchRequest]:
    """Return the ways to widen a request. Only a query without operators is rewritten."""
    wider: dict[OfferKind, SearchRequest] = {
        "unfiltered": replace(request, filters={}, date_from="", date_to=""),
        "tolerant": replace(request, tolerant=True),
    }
    if _PLAIN_QUERY.fullmatch(request.query) and not _OPERATOR.search(request.query):
        words = re.sub(f"[{_QUOTES}]", " ", request.query).split()
        fuzzy_words = [
            f"{word}~" if word.isalpha() and len(word) >= _MIN_LETTERS_FOR_ONE_EDIT else word
            for word in words
        ]
        wider["unquoted"] = replace(request, query=" ".join(words))
        wider["any_word"] = replace(request, query=" OR ".join(words))
        wider["fuzzy"] = replace(request, query=" ".join(fuzzy_words))
    return wider


def _count(search: _Search, request: SearchRequest) -> int:
    """Return how many articles a request finds, or 0 if it is refused."""
    try:
        return search(replace(request, limit=0, facets=())).total
    except QueryError:
        return 0
