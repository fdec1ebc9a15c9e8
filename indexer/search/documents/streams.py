"""An article's tokens, field by field, in the forms that are indexed and stored.

Each form of a run of tokens is one string, with a space after every token. A page has thousands
of words, so they are looked up and joined wholesale; only the odd ones are handled one by one.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.search.analysis.hyphens import PrintedWords
from indexer.search.analysis.stemming import stem_function
from indexer.search.analysis.tokenizer import other_reading, plain_token, spans, tokens
from indexer.search.documents.fields import GAP, Field, prefix
from indexer.search.documents.guessed_text import REACH, Positions, ReadingSpans
from indexer.search.documents.packing import StringRange, stored_token
from indexer.search.names.misread_names import misread_names
from indexer.search.names.shapes import plain_shape, word_shape
from indexer.search.names.terms import ALIKE
from indexer.search.tolerance import Guess, Guesses, Respelling

NEIGHBOURS = 3  # words kept on each side of another reading, so that phrases find it
_LIKELY = 0.3  # the probability at which a reading takes the place of the print
_CERTAIN = 0.8  # and at which the print is no longer a weaker reading
# Each weaker reading costs six tokens, so very poor OCR gets only the likeliest: one to so many
# words, and a few besides.
_WORDS_TO_A_WEAKER, _SPARE_WEAKER = 8, 20
_CACHED_WORDS = 1 << 16


class TokenStream(NamedTuple):
    exact: str
    stems: str
    stored: str
    places: NDArray[np.intp]  # a StringRange for each token


class Readings(NamedTuple):
    stream: TokenStream
    shape: str
    spans: ReadingSpans
    tokens: list[str]  # the text's, then these readings', and last a GAP
    text: Positions  # the guessed text, as indexes of `tokens`
    garbled: dict[int, list[int]]  # where a garbled surname may stop, by its first token

    def guessed_text(self) -> str:
        return self._spelt(self.text) if self.spans.best else ""

    def guessed_phrases(self) -> str:
        first = len(self.tokens) - 1 - len(self.stream.places)
        return self._spelt(self.spans.guessed_phrases(self.text, first))

    def _spelt(self, positions: Positions) -> str:
        return " ".join(map(self.tokens.__getitem__, positions.tolist()))


# A word's exact, stemmed and stored forms; how many tokens it has; its other reading; its shape.
# A plain tuple of these is one that the garbage collector soon stops looking at.
_Forms = tuple[str, str, str, int, str, str]
_EXACT, _STEMS, _STORED, _COUNT, _OTHER, _SHAPE = map(itemgetter, range(6))
_GAP_FORMS: _Forms = (f"{GAP} ", f"{GAP} ", stored_token(GAP, GAP), 1, "", "")

_Span = tuple[int, int, _Forms]  # the start and stop of some printed words, and what they may be
_PROBABILITY = itemgetter(3)

EMPTY = TokenStream("", "", "", np.zeros((0, 2), np.intp))


def label_stream(
    field: Field, stemmer: str, found: list[str], places: list[StringRange]
) -> TokenStream:
    return TokenStream(*_spell(field, stemmer, found), np.array(places)) if found else EMPTY


def joined_streams(a: TokenStream, b: TokenStream) -> TokenStream:
    places = np.concatenate((a.places, b.places))
    return TokenStream(a.exact + b.exact, a.stems + b.stems, a.stored + b.stored, places)


class PrintedText:
    """The streams that come from what is printed: the text, its other readings, its guesses."""

    def __init__(self, printed: PrintedWords, stemmer: str, *, in_bulk: bool) -> None:
        """Words' forms are kept for later articles only `in_bulk`. They come to 30 MB a language,
        which a server that analyses an article now and then would gather for hours.
        """
        self._printed, self._stemmer = printed, stemmer
        self._forms_of_word = (_kept_forms_function if in_bulk else _forms_function)(stemmer)
        self._forms = list(map(self._forms_of_word, printed.words))
        self.text = _join(self._forms, printed.first, printed.last)
        self._others = list(self._other_readings())

    def shape(self) -> str:
        return "".join(map(_SHAPE, self._forms))

    def tokens_of(self, strings: range) -> tuple[list[str], list[StringRange]]:
        """The tokens of some of the article's strings, and their places."""
        bounds = (strings.start, strings.stop)
        start, stop = self._printed.first.searchsorted(bounds).tolist()
        first, last = self.text.places[:, 0].searchsorted(bounds).tolist()
        return self._tokens(start, stop), self.text.places[first:last].tolist()

    def others(self) -> TokenStream:
        forms: list[_Forms] = []
        starts: list[int] = []
        ends: list[int] = []
        for start, stop, reading in self._others:
            before = range(max(start - NEIGHBOURS, 0), start)
            after = range(stop, min(stop + NEIGHBOURS, len(self._forms)))
            forms += self._forms[before.start : start]
            forms.append(_forms_of(reading, self._stemmer))
            forms += self._forms[stop : after.stop]
            forms.append(_GAP_FORMS)
            starts += (*before, start, *after, start)
            ends += (*before, stop - 1, *after, start)
        return self._stream(forms, starts, ends)

    def guesses(self, guesses: Iterable[Guess]) -> TokenStream:
        forms: list[_Forms] = []
        starts: list[int] = []
        ends: list[int] = []
        for start, stop, word in guesses:
            guessed = self._forms_of_word(word)
            if stop - start > 1 or _STEMS(guessed) != _STEMS(self._forms[start]):
                forms.append(guessed)
                starts.append(start)
                ends.append(stop - 1)
        return self._stream(forms, starts, ends)

    def readings(self, guesses: Guesses) -> Readings:
        words = self._printed.words
        of_names = misread_names(words, guesses)
        best, weaker = self._best_and_weaker([*guesses.readings, *of_names])
        chosen = best + weaker
        forms = [each[2] for each in chosen]
        first = self._printed.first[[start for start, _, _ in chosen]]
        last = self._printed.last[[stop - 1 for _, stop, _ in chosen]]
        stream, printed = _join(forms, first, last), self.text.places[:, 0]
        extents = ReadingSpans(
            len(best),
            printed.searchsorted(first),
            printed.searchsorted(last, "right"),
            np.fromiter(map(_COUNT, forms), np.intp, len(forms)),
        )
        return Readings(
            stream,
            "".join(map(_SHAPE, forms)),
            extents,
            f"{self.text.exact}{stream.exact}{GAP}".split(),
            extents.guessed_text(len(printed), len(printed)),
            self._garbled(guesses.garbled_names),
        )

    def _garbled(self, names: Sequence[tuple[int, int]]) -> dict[int, list[int]]:
        stops: dict[int, list[int]] = {}
        if names:
            printed, (first, after) = self.text.places[:, 0], np.array(names).T
            starts = printed.searchsorted(self._printed.first[first])
            ends = printed.searchsorted(self._printed.last[after - 1], "right")
            for start, stop in zip(starts.tolist(), ends.tolist(), strict=True):
                # The word may open with an initial or a prefix: J.Quollwort, O'Quollwort.
                for at in range(start, stop):
                    stops.setdefault(at, []).append(stop)
        return stops

    def _best_and_weaker(self, readings: Sequence[Respelling]) -> tuple[list[_Span], list[_Span]]:
        forms_of, printed = self._forms_of_word, self._forms
        best: list[_Span] = []
        weaker: list[_Span] = []
        doubted: list[_Span] = []  # the print, where a reading has taken its place
        most_weaker = len(printed) // _WORDS_TO_A_WEAKER + _SPARE_WEAKER
        owner: dict[int, int] = {}  # by word, the start of the best reading that covers it
        for start, stop, text, probability in sorted(readings, key=_PROBABILITY, reverse=True):
            if probability < _LIKELY and len(weaker) >= most_weaker:
                break
            forms = forms_of(text)
            if stop - start == 1:
                was, is_free = printed[start], start not in owner
            else:
                was = _together(printed[start:stop])
                is_free = owner.keys().isdisjoint(range(start, stop))
            if _EXACT(forms) == _EXACT(was) or not _COUNT(was):
                continue
            if is_free and probability >= _LIKELY:
                best.append((start, stop, forms))
                owner.update(dict.fromkeys(range(start, stop), start))
                if probability < _CERTAIN:
                    doubted.append((start, stop, was))
            else:
                weaker.append((start, stop, forms))
            if _OTHER(forms):
                weaker.append((start, stop, forms_of(_OTHER(forms))))
        # Away from any change, these are found in the text as it is.
        doubted += [
            (start, stop, forms_of(" ".join(each))) for start, stop, each in self._others if best
        ]
        for start, stop, forms in doubted:
            around = (*range(start - REACH, start), *range(stop, stop + REACH))
            if not owner.keys().isdisjoint(around):
                weaker.append((start, stop, forms))
        # One that ends within a best reading has no place in the guessed text.
        fitting = {
            (start, stop, forms)
            for start, stop, forms in weaker
            if owner.get(start, start) == start and owner.get(stop, stop) == stop
        }
        return sorted(best), sorted(fitting)

    def _stream(self, forms: list[_Forms], starts: list[int], ends: list[int]) -> TokenStream:
        if not forms:
            return EMPTY
        return _join(forms, self._printed.first[starts], self._printed.last[ends])

    def _tokens(self, start: int, stop: int) -> list[str]:
        return "".join(map(_EXACT, self._forms[start:stop])).split()

    def _other_readings(self) -> Iterator[tuple[int, int, list[str]]]:
        """The start and stop of some printed words, and tokens that may stand for them."""
        words = self._printed.words
        for at in compress(range(len(words)), map(_OTHER, self._forms)):
            yield at, at + 1, _OTHER(self._forms[at]).split()
        for at in self._printed.compounds:
            yield at, at + 2, tokens(words[at] + words[at + 1])
        for at, spelling in self._printed.alternatives:
            stop = at + 2 if at in self._printed.compounds else at + 1
            if (found := tokens(spelling)) != self._tokens(at, stop):
                yield at, stop, found


def _forms_function(stemmer: str) -> Callable[[str], _Forms]:
    stem, stem_prefix = stem_function(stemmer), prefix(Field.TEXT, stemmer)

    @lru_cache(_CACHED_WORDS)
    def forms(word: str) -> _Forms:
        if token := plain_token(word):
            root = stem(token)
            return (
                f"{token} ",
                f"{stem_prefix}{root} ",
                stored_token(token, root),
                1,
                "",
                plain_shape(word, token),
            )
        if word.startswith(ALIKE) and word[1:].isascii() and word[1:].isalnum():
            return _forms_of([word], stemmer, shape="x")
        found = spans(word)
        other = " ".join(other_reading(word))
        return _forms_of([each.token for each in found], stemmer, other, word_shape(word, found))

    return forms


_kept_forms_function = lru_cache(4)(_forms_function)


def _forms_of(found: list[str], stemmer: str, other: str = "", shape: str = "") -> _Forms:
    return *_spell(Field.TEXT, stemmer, found), len(found), other, shape


def _together(forms: list[_Forms]) -> _Forms:
    exact, stems, stored, shape = (
        "".join(map(part, forms)) for part in (_EXACT, _STEMS, _STORED, _SHAPE)
    )
    return exact, stems, stored, sum(map(_COUNT, forms)), "", shape


def _join(forms: list[_Forms], first: NDArray[np.intp], last: NDArray[np.intp]) -> TokenStream:
    counts = np.fromiter(map(_COUNT, forms), np.intp, len(forms))
    return TokenStream(
        "".join(map(_EXACT, forms)),
        "".join(map(_STEMS, forms)),
        "".join(map(_STORED, forms)),
        np.array((first, last)).repeat(counts, axis=1).T,
    )


def _spell(field: Field, stemmer: str, found: Sequence[str]) -> tuple[str, str, str]:
    stem, exact_prefix, stem_prefix = stem_function(stemmer), prefix(field), prefix(field, stemmer)
    exact = stems = stored = ""
    for token in found:
        root = stem(token)
        exact += f"{exact_prefix}{token} "
        stems += f"{stem_prefix}{root} "
        stored += stored_token(token, root)
    return exact, stems, stored
