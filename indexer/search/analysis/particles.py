"""Particles that are written as part of a word: after it in Korean, before it in Arabic and Hebrew.

A word may itself begin or end like a particle. So particles are taken off until none is left,
which brings the bare word and the word with its particles to the same stem.
"""

import re
from collections.abc import Mapping
from functools import cache

from indexer.search.analysis.tokenizer import tokens

_KOREAN = re.compile(
    # The second kind end too many nouns to be taken off one of a single syllable.
    "(?<=[가-힣])(?:에서|에게|한테|께서|으로|부터|까지|처럼|보다|마다|조차|이나|이라|이며|이다|이란|[은는을를에의])$"
    "|(?<=[가-힣]{2})(?:로서|로써|하고|[이가와과도만로께들랑])$"
    "|(?<=[0-9a-z])(?:에서|으로|[은는을를에의이가와과도로])$"
)
_ARABIC_ARTICLE = re.compile("^(?:[وف]?[بك]?ال|[وف]?لل)(?=..)")
_PREFIXES = {"ar": "وفبلك", "he": "והבלמשכ"}
_MOST_PREFIXES = 4
_RARER = 20  # times than the whole word, beyond which the rest is no form of it


def without_particles(token: str, language: str) -> str:
    if language == "ko":
        while found := _KOREAN.search(token):
            token = token[: found.start()]
        return token
    while len(rest := _without_prefix(token, language)) < len(token):
        token = rest
    return token


def _without_prefix(token: str, language: str) -> str:
    """The frequencies tell `הבית`, the house, from `שלום`, which only starts like a particle."""
    if language == "ar" and (article := _ARABIC_ARTICLE.match(token)):
        return token[article.end() :]
    for size in range(1, min(_MOST_PREFIXES, len(token) - 2) + 1):
        if token[size - 1] not in _PREFIXES[language]:
            break
        listed, rest = _frequencies(language), token[size:]
        # Two letters are nearly always some other word, except after the article.
        long_enough = len(rest) > 2 or token[size - 1] == "ה"
        if long_enough and listed.get(rest, 0) * _RARER >= listed.get(token, 0):
            return rest
    return token


@cache
def _frequencies(language: str) -> Mapping[str, float]:
    import wordfreq

    rarest_first = reversed(wordfreq.get_frequency_dict(language, "small").items())
    return {"".join(tokens(word)): frequency for word, frequency in rarest_first}
