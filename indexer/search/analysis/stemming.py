"""Choose and run the Snowball stemmer for a language."""

from collections.abc import Callable
from functools import cache

import Stemmer

from indexer.search.analysis.particles import without_particles

UNSTEMMED = "xx"
# Snowball knows its stemmers by these tags.
_TAGS = (
    "ar ca cs da de el en eo es et eu fa fi fr ga hi hu hy id it lt ne nl no pl pt ro ru sr st sv"
    " ta tr yi"
)
_STEMMED = frozenset(_TAGS.split())
# These take particles off first. Format 1 has Snowball's own `ar`, so that name is taken.
_WITH_PARTICLES = {"ar": "ar+", "he": "he+", "ko": "ko+"}
_STEMMED_AS = {
    "iw": "he",
    "": "en",
    "nb": "no",
    "nn": "no",
    "hr": "sr",
    "bs": "sr",
    "gsw": "de",
    "sco": "en",
}


def primary_tag(language: str) -> str:
    """Return the language part of a BCP 47 tag: "en" for "en-AU"."""
    return language.partition("-")[0].lower()


def stemmer_for(language: str) -> str:
    """Return the name of the stemmer for a BCP 47 tag. An empty tag is taken for English."""
    tag = primary_tag(language)
    tag = _STEMMED_AS.get(tag, tag)
    return _WITH_PARTICLES.get(tag) or (tag if tag in _STEMMED else UNSTEMMED)


@cache
def stem_function(stemmer: str) -> Callable[[str], str]:
    """Return the function that stems a token with the named stemmer.

    Tokens are folded before they are stemmed, so that a query needs no accents to find them.
    """
    if stemmer == UNSTEMMED:
        return str
    if stemmer in _WITH_PARTICLES.values():
        language = stemmer.removesuffix("+")
        stem_bare_word = stem_function(language if language in _STEMMED else UNSTEMMED)
        return lambda token: stem_bare_word(without_particles(token, language))
    # Without its cache a stemmer never lets go of the GIL, and so threads can share it.
    snowball: Callable[[str], str] = Stemmer.Stemmer(stemmer, 0).stemWord
    if stemmer == "fr":
        # Without its accent, -ée loses one e and -é the other: only a second pass unites them.
        return lambda token: snowball(snowball(token)) or token
    return lambda token: snowball(token) or token
