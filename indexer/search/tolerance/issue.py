"""What one issue's own text says about its words: which are in doubt, and which it uses."""

import numpy as np

from indexer.search.tolerance import legibility, letter_model
from indexer.search.tolerance.alphabet import LONGEST, Symbols
from indexer.search.tolerance.keys import Floats, Indices, Keys, KeyTable, Marks
from indexer.search.tolerance.lexicon import Lexicon
from indexer.search.tolerance.neighbours import NEAR
from indexer.search.tolerance.text import Text
from indexer.search.tolerance.vocabulary import Vocabulary

# Elsewhere a long unlisted word is as likely a compound, or a prefix and a word.
_SPARING_WITH_COMPOUNDS = {"ca", "en", "es", "fr", "it", "pt", "ro"}
_ISSUE_SHARE = 0.1  # of a word's chance that comes of its use elsewhere in the issue
_ARTICLE_SHARE = 0.1
_ISSUE_PADDING = 2000  # pieces added to its size, so that a short text proves little
_ARTICLE_PADDING = 500
_NEGLIGIBLE = -30.0  # the log of a chance


class Issue:
    """The articles of one issue that are in one language. Arrays have an entry for each piece."""

    def __init__(self, text: Text, lexicon: Lexicon, language: str) -> None:
        self.text, self.lexicon = text, lexicon
        self.makes_compounds = language not in _SPARING_WITH_COMPOUNDS
        pieces = np.arange(len(text))
        self.keys = text.keys(pieces, pieces + 1)
        keys, self._firsts, kinds, counts = np.unique(
            self.keys, return_index=True, return_inverse=True, return_counts=True
        )
        self._kinds = KeyTable.build(keys, np.arange(len(keys)))
        self._counts = np.append(counts, 0)
        self._uses = np.sort(kinds << 32 | text.passage)
        self._sizes = np.bincount(text.passage)

        numbers = lexicon.numbers.find(keys)
        self.frequency = lexicon.frequencies[numbers][kinds].astype(np.float64)
        self.wordlike: Marks = (text.digits * 2 < text.lengths) & (text.lengths <= LONGEST)
        self.doubtful: Marks = self.wordlike & (self.frequency < lexicon.trusted)
        doubtful = np.flatnonzero(self.doubtful)
        self.novelty = np.full(len(text), _NEGLIGIBLE)
        self.novelty[doubtful] = self.log_novelty(text.letter_rows(doubtful, doubtful + 1))
        self.log_chance_alone = np.log(self.frequency + np.exp(self.novelty))

        # Names and short words say little about the state of the OCR.
        telling = self.wordlike & (text.lengths > 2) & ~text.capitalised
        self.noise = legibility.noise(telling & (self.frequency < lexicon.trusted / 10), telling)
        judged = self.wordlike & (text.lengths > 3)
        self.low_confidence = legibility.low_confidence(
            text.confidence, words=judged & ~self.doubtful, others=judged & (self.frequency == 0)
        )

        # Names, mostly: what the issue prints more than once, and the lexicon would not offer.
        rare = (numbers < 0) | (numbers >= len(lexicon.vocabulary.keys))
        plain = self.wordlike & (text.digits == 0) & (text.lengths > 3)
        own = np.flatnonzero(rare & (counts > 1) & plain[self._firsts])
        own = self._firsts[own[np.argsort(-counts[own], kind="stable")]]
        rows = text.letter_rows(own, own + 1)
        chances = self.frequency[own] + self.share(self.keys[own])
        self.own_words = Vocabulary.build(rows, chances, {NEAR: len(own)})

    def share(self, keys: Keys) -> Floats:
        """The part of each word's chance that comes of its use in the issue."""
        counts: Floats = self._counts[self._kinds.find(keys)].astype(np.float64)
        return counts * (_ISSUE_SHARE / (len(self.text) + _ISSUE_PADDING))

    def symbol_counts(self) -> Indices:
        """How often each symbol is printed, counting each distinct word once."""
        pieces = self._firsts[self.wordlike[self._firsts]]
        return np.bincount(self.text.printed_rows(pieces, pieces + 1).ravel(), minlength=256)

    def uses(self, keys: Keys, pieces: Indices) -> tuple[Indices, Indices]:
        """How often each word is printed elsewhere in the issue, and in its piece's article."""
        kinds = self._kinds.find(keys)
        itself = keys == self.keys[pieces]
        in_issue = self._counts[kinds] - itself
        used = np.flatnonzero(in_issue)
        sought = kinds[used] << 32 | self.text.passage[pieces[used]]
        in_article = np.zeros_like(in_issue)
        in_article[used] = (
            self._uses.searchsorted(sought, "right")
            - self._uses.searchsorted(sought)
            - itself[used]
        )
        return in_issue, in_article

    def log_chance(
        self, frequency: Floats, in_issue: Indices, in_article: Indices, pieces: Indices
    ) -> Floats:
        """The log of a word's chance at a piece, from its frequency at large and its uses here."""
        article_size = self._sizes[self.text.passage[pieces]]
        chance = (
            frequency
            + _ISSUE_SHARE * in_issue / (len(self.text) + _ISSUE_PADDING)
            + _ARTICLE_SHARE * in_article / (article_size + _ARTICLE_PADDING)
        )
        return np.log(chance + 1e-60)

    def familiarity(self, frequency: Floats) -> Floats:
        """A log of frequency that is 0 for an unlisted word, and alike in every language."""
        return np.log1p(frequency * (50 / self.lexicon.trusted))

    def log_novelty(self, rows: Symbols) -> Floats:
        """The log of each string's chance as a true word that no list has."""
        spelt_so = letter_model.log_chance(self.lexicon.surprises, rows)
        return spelt_so + float(np.log(self.lexicon.unlisted_share))

    def spellings(self, keys: Keys) -> list[str]:
        """Each word as the lexicon spells it, or else as the issue does."""
        pieces = self._firsts[self._kinds.find(keys)].tolist()
        return [
            self.lexicon.spelling(word) if word >= 0 else self.text.spelling(piece, piece + 1)
            for word, piece in zip(self.lexicon.numbers.find(keys).tolist(), pieces, strict=True)
        ]
