"""Strip the particles that Korean writes at the end of a word, and Arabic and Hebrew at its start.

A word may itself begin or end like a particle. So particles are taken off until none is left, which
brings the bare word and the word with its particles to the same stem.
"""

import re
from collections.abc import Mapping
from functools import cache

from indexer.search.analysis.tokenizer import tokens

_KOREAN = re.compile(
    # Those on the second line also end many nouns, so they must leave at least two syllables.
    "(?<=[가-힣])(?:에서|에게|한테|께서|으로|부터|까지|처럼|보다|마다|조차|이나|이라|이며|이다|이란|[은는을를에의])$"
    "|(?<=[가-힣]{2})(?:로서|로써|하고|[이가와과도만로께들랑])$"
    "|(?<=[0-9a-z])(?:에서|으로|[은는을를에의이가와과도로])$"
)
_ARABIC_ARTICLE = re.compile("^(?:[وف]?[بك]?ال|[وف]?لل)(?=..)")
_PREFIXES = {"ar": "وفبلك", "he": "והבלמשכ"}
_MOST_PREFIXES = 4
_MOST_TIMES_RARER = 20  # a remainder that is rarer still than the whole word is unrelated to it


def without_particles(token: str, language: str) -> str:
    """Return a token with all its particles taken off. `language` is "ko", "ar" or "he"."""
    if language == "ko":
        while particle := _KOREAN.search(token):
            token = token[: particle.start()]
        return token
    while len(rest := _without_prefix(token, language)) < len(token):
        token = rest
    return token


def _without_prefix(token: str, language: str) -> str:
    """Return an Arabic or Hebrew token without the shortest prefix that leaves a likely word.

    Word frequencies tell `הבית`, the house, from `שלום`, which only starts like a particle.
    """
    if language == "ar" and (article := _ARABIC_ARTICLE.match(token)):
        return token[article.end() :]
    for size in range(1, min(_MOST_PREFIXES, len(token) - 2) + 1):
        if token[size - 1] not in _PREFIXES[language]:
            break
        frequencies, rest = _frequencies(language), token[size:]
        # Two letters are nearly always some other word, except after the article.
        long_enough = len(rest) > 2 or token[size - 1] == "ה"
        if long_enough and frequencies.get(rest, 0) * _MOST_TIMES_RARER >= frequencies.get(
            token, 0
        ):
            return rest
    return token


@cache
def _frequencies(language: str) -> Mapping[str, float]:
    """Return the frequency of each token. Of words that fold to one token, the commonest counts."""
    import wordfreq

    rarest_first = reversed(wordfreq.get_frequency_dict(language, "small").items())
    return {"".join(tokens(word)): frequency for word, frequency in rarest_first}
