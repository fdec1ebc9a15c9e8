"""From an issue's articles to the words that their garbled strings probably were."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from indexer.search.tolerance import alphabet
from indexer.search.tolerance.broken import broken_words, letter_spaced
from indexer.search.tolerance.confusions import general_confusions
from indexer.search.tolerance.issue import Issue
from indexer.search.tolerance.keys import Floats, Indices
from indexer.search.tolerance.language import detect_language
from indexer.search.tolerance.lexicon import lexicon_for
from indexer.search.tolerance.misread import misread_pieces
from indexer.search.tolerance.passage import Guess, Passage
from indexer.search.tolerance.text import Text
from indexer.search.tolerance.weighing import Contest, Weights, shipped_weights

LIKELY = 0.15  # the least probability of a guess that is indexed
_LAST_RESORT = "en"
_RAREST_WORD = 2e-7


def is_word(word: str, language: str) -> bool:
    """Whether the language has this word, whatever its case and accents."""
    lexicon = lexicon_for(language or _LAST_RESORT)
    if lexicon is None or len(word) > alphabet.LONGEST:
        return False
    symbols = alphabet.encode(alphabet.spell_out(word.lower())).tobytes()
    return lexicon.frequencies.item(lexicon.numbers.find_one(symbols)) >= _RAREST_WORD


def guess_words(passages: Sequence[Passage]) -> list[list[Guess]]:
    """For each article of one issue, its guesses in reading order."""
    guesses: list[set[Guess]] = [set() for _ in passages]
    languages = _languages(passages)
    for language in sorted(set(languages)):
        members = [at for at, its in enumerate(languages) if its == language and passages[at].words]
        if not members or (lexicon := lexicon_for(language)) is None:
            continue
        text = Text([passages[at] for at in members])
        if len(text):
            for passage, guess in _guess(Issue(text, lexicon, language)):
                guesses[members[passage]].add(guess)
    return [sorted(found) for found in guesses]


def _languages(passages: Sequence[Passage]) -> list[str]:
    """Each article's own words decide, since a paper's stated language hides its foreign items."""
    languages = [detect_language(passage.words, passage.language) for passage in passages]
    sizes: Counter[str] = Counter()
    for language, passage in zip(languages, passages, strict=True):
        if language:
            sizes[language] += len(passage.words)
    usual = max(sorted(sizes), key=sizes.__getitem__, default=_LAST_RESORT)
    return [language or usual for language in languages]


def contests(issue: Issue, weights: Weights) -> tuple[Contest, Contest]:
    """The readings of single pieces, and then of pieces taken together."""
    singles, confusions = misread_pieces(issue, general_confusions())
    chances = singles.chances(weights)
    mended = np.zeros(len(issue.text))
    mended[singles.first] = 1 - chances["right"] - chances["illegible"]
    return singles, broken_words(issue, confusions, mended)


def _guess(issue: Issue) -> Iterator[tuple[int, Guess]]:
    weights = shipped_weights()
    singles, joins = contests(issue, weights)
    chances = joins.chances(weights)
    # A piece that is half of a broken word is not also a word misread.
    alone = np.ones(len(issue.text))
    for end in joins.first, joins.after - 1:
        np.minimum.at(alone, end, chances["apart"])
    yield from _likely(issue, joins, chances, np.ones(len(joins.first)))
    yield from _likely(issue, singles, singles.chances(weights), alone[singles.first])
    yield from _placed(issue.text, *letter_spaced(issue))


def _likely(
    issue: Issue, contest: Contest, chances: dict[str, Floats], standing: Floats
) -> Iterator[tuple[int, Guess]]:
    for readings in contest.rivals:
        suspects = readings.suspect[readings.holder]
        likely = chances[readings.kind][readings.holder] * standing[suspects] >= LIKELY
        first, after = contest.first[suspects[likely]], contest.after[suspects[likely]]
        words = None if readings.kind == "broken" else issue.spellings(readings.words[likely])
        yield from _placed(issue.text, first, after, words)


def _placed(
    text: Text, first: Indices, after: Indices, words: list[str] | None = None
) -> Iterator[tuple[int, Guess]]:
    """Each stretch's article and guess. Unless words are given, its pieces are just joined."""
    if words is None:
        words = list(map(text.spelling, first.tolist(), after.tolist()))
    guesses = map(Guess, text.word[first].tolist(), (text.word[after - 1] + 1).tolist(), words)
    return zip(text.passage[first].tolist(), guesses, strict=True)
