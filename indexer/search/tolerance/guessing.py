"""From an issue's articles to the words that their garbled strings probably were."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from indexer.search.tolerance import alphabet
from indexer.search.tolerance.broken import broken_words, letter_spaced
from indexer.search.tolerance.common_words import common_misread, stray_marks
from indexer.search.tolerance.confusions import general_confusions
from indexer.search.tolerance.hashing import Floats, Indices, Mask
from indexer.search.tolerance.hypotheses import HypothesisSet, Weights, shipped_weights
from indexer.search.tolerance.issue_statistics import IssueStats
from indexer.search.tolerance.language_detection import detect_language
from indexer.search.tolerance.misread import SHORTEST, misread_words
from indexer.search.tolerance.passages import Guess, Guesses, Passage, Respelling, SplitText
from indexer.search.tolerance.wordlists.lexicon import lexicon_for

# Set by `ocr_recall --tuning`, never by the files that are for measuring.
MIN_PROBABILITY = 0.1  # of a guess that a lone word finds
MIN_PROBABILITY_IN_PHRASE = 0.03
_DEFAULT_LANGUAGE = "en"
_RAREST_WORD = 2e-7
_EXPLAINED = 0.9  # the probability of a guess that leaves no room for an unlisted surname
_RAREST_NEXT_WORD = 1e-5  # after a name; a rarer string may be the rest of it


def is_word(word: str, language: str) -> bool:
    """Whether the language has this word, whatever its case and accents."""
    return frequency_of(word, language) >= _RAREST_WORD


def frequency_of(word: str, language: str) -> float:
    """The word's share of running text."""
    lexicon = lexicon_for(language or _DEFAULT_LANGUAGE)
    if lexicon is None or len(word) > alphabet.LONGEST:
        return 0
    symbols = alphabet.encode(alphabet.spell_out(word.lower())).tobytes()
    return float(lexicon.frequencies.item(lexicon.numbers.find_one(symbols)))


class _Proposals(NamedTuple):
    """Spans of pieces, and what each may have been."""

    first: Indices
    after: Indices
    texts: list[str]  # a word, or several with spaces between
    probability: Floats
    # The words among them that may be found by themselves, and the span that each is in.
    words: Sequence[str] = ()
    owner: Sequence[int] = ()


def guess_issue(passages: Sequence[Passage]) -> list[Guesses]:
    """For each article of one issue, its guesses."""
    words: list[set[Guess]] = [set() for _ in passages]
    readings: list[list[Respelling]] = [[] for _ in passages]
    names: list[list[int]] = [[] for _ in passages]
    garbled: list[list[tuple[int, int]]] = [[] for _ in passages]
    languages, read_in = _languages(passages), [""] * len(passages)
    for language in sorted(set(languages)):
        members = [at for at, its in enumerate(languages) if its == language and passages[at].words]
        if not members or (lexicon := lexicon_for(language)) is None:
            continue
        text = SplitText([passages[at] for at in members])
        if not len(text):
            continue
        issue = IssueStats(text, lexicon, language)
        for piece in _rare_names(issue).tolist():
            names[members[text.passage.item(piece)]].append(text.word.item(piece))
        for member in members:
            read_in[member] = language
        explained = np.zeros(len(text), np.bool_)
        for found in _propose(issue, language):
            explained[found.first[found.probability >= _EXPLAINED]] = True
            articles = np.take(members, text.passage[found.first]).tolist()
            starts = text.word[found.first].tolist()
            stops = (text.word[found.after - 1] + 1).tolist()
            respelt = text.respelt(found.first, found.after, found.texts)
            made = map(Respelling, starts, stops, respelt, found.probability.tolist())
            for article, reading in zip(articles, made, strict=True):
                readings[article].append(reading)
            for word, at in zip(found.words, found.owner, strict=True):
                words[articles[at]].add(Guess(starts[at], stops[at], word))
        for first, last in _garbled_names(issue, explained):
            span = text.word.item(first), text.word.item(last) + 1
            garbled[members[text.passage.item(first)]].append(span)
    return list(map(Guesses, map(sorted, words), map(sorted, readings), names, garbled, read_in))


def _garbled_names(issue: IssueStats, explained: Mask) -> Iterator[tuple[int, int]]:
    """The first and last pieces of what may be a surname: `Boulwark`, `Ma berry`, `Quell- wort`."""
    text, pieces = issue.text, _rare_names(issue)
    pieces = pieces[(issue.frequency[pieces] == 0) & ~explained[pieces]]
    yield from zip(pieces.tolist(), pieces.tolist(), strict=True)
    hyphen = text.symbols[text.stops[:-1]] == alphabet.SYMBOL["-"]
    is_rest = ~text.capitalised[1:] & (hyphen | (issue.frequency[1:] < _RAREST_NEXT_WORD))
    is_rest &= issue.wordlike[1:] & (np.diff(text.passage) == 0)
    is_rest &= text.starts[1:] - text.stops[:-1] <= 1 + hyphen
    pieces = np.flatnonzero(is_rest & (text.capitalised & ~explained)[:-1])
    yield from zip(pieces.tolist(), (pieces + 1).tolist(), strict=True)


def _rare_names(issue: IssueStats) -> Indices:
    """The doubtful capitalised pieces that follow a capitalised one, or come before `, Given`."""
    text = issue.text
    inverted = (text.symbols[text.stops] == alphabet.SYMBOL[","]) & np.roll(text.capitalised, -1)
    in_name = text.capitalised & (np.roll(text.capitalised, 1) | inverted)
    return np.flatnonzero(in_name & issue.doubtful)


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


def _propose(issue: IssueStats, language: str) -> Iterator[_Proposals]:
    weights, text = shipped_weights(), issue.text
    singles, joins = hypothesis_sets(issue, weights)
    probabilities = joins.probabilities(weights)
    # A piece that is half of a broken word is not also a word misread.
    alone = np.ones(len(text))
    for end in joins.first, joins.after - 1:
        np.minimum.at(alone, end, probabilities["apart"])
    yield from _likely(issue, joins, probabilities, np.ones(len(joins.first)))
    yield from _likely(issue, singles, singles.probabilities(weights), alone[singles.first])

    first, after = letter_spaced(issue)
    words = list(map(text.spelling, first.tolist(), after.tolist()))
    yield _Proposals(first, after, words, np.ones(len(first)), words, range(len(words)))
    for start, stop in zip(first.tolist(), after.tolist(), strict=True):
        alone[start:stop] = 0

    strays, chance = stray_marks(issue)
    for pieces, texts, probability in (
        common_misread(issue, language),
        (strays, [""] * len(strays), chance),
    ):
        weighed = probability * alone[pieces]
        kept = weighed >= MIN_PROBABILITY_IN_PHRASE
        yield _Proposals(pieces[kept], pieces[kept] + 1, list(compress(texts, kept)), weighed[kept])


def _likely(
    issue: IssueStats, weighed: HypothesisSet, probabilities: dict[str, Floats], prior: Floats
) -> Iterator[_Proposals]:
    for hypotheses in weighed.by_kind:
        probability = probabilities[hypotheses.kind] * prior[hypotheses.span]
        kept = probability[hypotheses.owner] >= MIN_PROBABILITY_IN_PHRASE
        chosen, bounds, owner = np.unique(hypotheses.owner[kept], True, True)
        first, after = (ends[hypotheses.span[chosen]] for ends in (weighed.first, weighed.after))
        if hypotheses.kind == "broken":
            words = list(map(issue.text.spelling, first.tolist(), after.tolist()))
        else:
            words = issue.spellings(hypotheses.words[kept])
        texts = [" ".join(words[a:b]) for a, b in pairwise([*bounds.tolist(), len(words)])]
        findable = (hypotheses.findable & (probability[hypotheses.owner] >= MIN_PROBABILITY))[kept]
        findable &= (issue.text.letter_count(first, after) >= SHORTEST)[owner]
        sure = list(compress(words, findable)), owner[findable].tolist()
        yield _Proposals(first, after, texts, probability[chosen], *sure)
