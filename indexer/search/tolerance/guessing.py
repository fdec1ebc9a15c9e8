"""From an issue's articles to the words that their garbled strings probably were."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from indexer.search.tolerance import alphabet
from indexer.search.tolerance.broken import broken_words, letter_spaced
from indexer.search.tolerance.confusions import general_confusions
from indexer.search.tolerance.hashing import Floats, Indices
from indexer.search.tolerance.hypotheses import HypothesisSet, Weights, shipped_weights
from indexer.search.tolerance.issue_statistics import IssueStats
from indexer.search.tolerance.language_detection import detect_language
from indexer.search.tolerance.misread import misread_words
from indexer.search.tolerance.passages import Guess, Passage, SplitText
from indexer.search.tolerance.wordlists.lexicon import lexicon_for

MIN_PROBABILITY = 0.15  # of a guess that is indexed
_DEFAULT_LANGUAGE = "en"
_RAREST_WORD = 2e-7


def is_word(word: str, language: str) -> bool:
    """Whether the language has this word, whatever its case and accents."""
    lexicon = lexicon_for(language or _DEFAULT_LANGUAGE)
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
        text = SplitText([passages[at] for at in members])
        if len(text):
            for passage, guess in _guess(IssueStats(text, lexicon, language)):
                guesses[members[passage]].add(guess)
    return [sorted(found) for found in guesses]


def _languages(passages: Sequence[Passage]) -> list[str]:
    """Each article's own words decide, since a paper's stated language hides its foreign items."""
    languages = [detect_language(passage.words, passage.language) for passage in passages]
    sizes: Counter[str] = Counter()
    for language, passage in zip(languages, passages, strict=True):
        if language:
            sizes[language] += len(passage.words)
    usual = max(sorted(sizes), key=sizes.__getitem__, default=_DEFAULT_LANGUAGE)
    return [language or usual for language in languages]


def hypothesis_sets(issue: IssueStats, weights: Weights) -> tuple[HypothesisSet, HypothesisSet]:
    """The hypotheses about single pieces, and then about pieces taken together."""
    singles, confusions = misread_words(issue, general_confusions())
    probabilities = singles.probabilities(weights)
    misread = np.zeros(len(issue.text))
    misread[singles.first] = 1 - probabilities["right"] - probabilities["illegible"]
    return singles, broken_words(issue, confusions, misread)


def _guess(issue: IssueStats) -> Iterator[tuple[int, Guess]]:
    weights = shipped_weights()
    singles, joins = hypothesis_sets(issue, weights)
    probabilities = joins.probabilities(weights)
    # A piece that is half of a broken word is not also a word misread.
    alone = np.ones(len(issue.text))
    for end in joins.first, joins.after - 1:
        np.minimum.at(alone, end, probabilities["apart"])
    yield from _likely_guesses(issue, joins, probabilities, np.ones(len(joins.first)))
    yield from _likely_guesses(issue, singles, singles.probabilities(weights), alone[singles.first])
    yield from _guesses_at(issue.text, *letter_spaced(issue))


def _likely_guesses(
    issue: IssueStats, weighed: HypothesisSet, probabilities: dict[str, Floats], prior: Floats
) -> Iterator[tuple[int, Guess]]:
    for hypotheses in weighed.by_kind:
        spans = hypotheses.span[hypotheses.owner]
        likely = probabilities[hypotheses.kind][hypotheses.owner] * prior[spans] >= MIN_PROBABILITY
        first, after = weighed.first[spans[likely]], weighed.after[spans[likely]]
        words = None if hypotheses.kind == "broken" else issue.spellings(hypotheses.words[likely])
        yield from _guesses_at(issue.text, first, after, words)


def _guesses_at(
    text: SplitText, first: Indices, after: Indices, words: list[str] | None = None
) -> Iterator[tuple[int, Guess]]:
    """Each span's article and guess. Unless words are given, its pieces are just joined."""
    if words is None:
        words = list(map(text.spelling, first.tolist(), after.tolist()))
    guesses = map(Guess, text.word[first].tolist(), (text.word[after - 1] + 1).tolist(), words)
    return zip(text.passage[first].tolist(), guesses, strict=True)
