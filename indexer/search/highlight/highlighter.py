"""Turn a query's hits in a stored document into boxes on the page and marks in the text."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter

from indexer.model import NO_BOX
from indexer.search.analysis.tokenizer import other_reading, tokens
from indexer.search.documents.fields import GUESSED_FIELDS, LABELS, Field
from indexer.search.documents.packing import StoredDocument
from indexer.search.documents.sections import PageBox
from indexer.search.highlight import keyed, snippets
from indexer.search.highlight.keyed import rekeyed_caption
from indexer.search.highlight.matching import Hit, find_hits
from indexer.search.highlight.mended_results import mended_result
from indexer.search.highlight.notice_snippets import notice_window
from indexer.search.highlight.snippets import best_window, mark_words, shorten
from indexer.search.highlight.word_forms import word_forms
from indexer.search.mending.display import OPENING_WORDS, PUNCTUATION
from indexer.search.names.terms import likeness
from indexer.search.query.tree import GarbledName, Name, Node, Phrase, WildcardWord, Word
from indexer.search.results import Highlight, Highlights, Marked, Result, TextRun

_MOST_STRINGS_APART = 2  # between the words of a name, before it is shown with an ellipsis
_DASH = re.compile(
    r"[.,]*(?:—|--)-*(?=(?:On|At|In|The|Jan|Feb|Mar|Apr|May|Ju|Aug|Sep|Oct|Nov|Dec)\w*$)"
)
# As plain numbers, which are quicker to reach than an enum's members.
_FIRST_LABEL, _LAST_LABEL = int(LABELS[0]), int(LABELS[-1])
_TITLE = int(Field.TITLE)


class Highlighter:
    """Works out what one query highlights in one article."""

    def __init__(self, stored: StoredDocument, tree: Node) -> None:
        self._stored = stored
        self._hits = find_hits(tree, stored) or []
        self._words: dict[int, snippets.HitIds] = {}  # each highlighted word, in reading order
        self._positions: dict[int, int] = {}  # by highlighted word, the token that it matched as
        # The box, hit and position of each matched token that has no printed word.
        self._unplaced: list[tuple[PageBox, Hit, int]] = []
        self._place_hits()

    def result(
        self,
        *,
        plain: bool = False,
        mended: bool = False,
        with_boxes: bool = True,
        notice_kinds: Collection[str] = (),
        snippet_words: range | None = None,
    ) -> Result:
        """Return the article as a search result. `plain` leaves out marks and the passage.

        The snippet is `snippet_words`, or from a notice of one of `notice_kinds` if it can be.
        """
        stored, header = self._stored, self._stored.header
        in_notice = notice_window(stored, self._words, notice_kinds)
        chosen = snippet_words or in_notice
        window = chosen or best_window(stored, self._words)
        highlights = self._highlight_boxes() if with_boxes else ()
        title = header.labels[_TITLE - _FIRST_LABEL][0]
        heading = _unmarked(title) if plain else self._marked_label(Field.TITLE)[0]
        label_snippet = () if chosen and not self._hits else self._label_snippet()
        return Result(
            id=header.id,
            issue=header.issue,
            publication_id=header.publication_id,
            publication_name=header.publication_name,
            date=header.date,
            category=header.category,
            language=header.language,
            pages=tuple(header.pages),
            page_labels=tuple(header.page_labels),
            word_count=header.word_count or stored.word_count,
            illustrated=header.illustrated,
            heading=heading,
            snippet=label_snippet or mark_words(stored, window, {} if plain else self._words),
            highlights=highlights,
            passage=self._passage(window, highlights) if with_boxes and not plain else None,
            opening=""
            if title
            else rekeyed_caption(stored)
            or stored.line(0, min(OPENING_WORDS, stored.word_count)).strip(),
            derived=tuple(header.derived),
            unprinted=self._unprinted_words(),
            notice_word=in_notice.start if in_notice else None,
            mended=mended_result(
                stored, heading, label_snippet or window, self._words, self._positions
            )
            if mended
            else None,
        )

    def highlights(self) -> Highlights:
        """Return everything that is highlighted when the article is opened."""
        stored, words = self._stored, self._words
        *subtitles, abstract = self._marked_label(Field.LEAD)
        return Highlights(
            highlights=self._highlight_boxes(),
            lit_words=frozenset(words),
            heading=self._marked_label(Field.TITLE)[0],
            subtitles=tuple(subtitles),
            authors=tuple(self._marked_label(Field.AUTHOR)),
            abstract=abstract,
            snippet=self._label_snippet() or mark_words(stored, best_window(stored, words), words),
            unprinted=self._unprinted_words(),
            tokens={word: stored.token(position) for word, position in self._positions.items()},
        )

    def spellings(self) -> Iterator[tuple[str, str]]:
        """Yield each query word that was found by a guess, with the spelling that was printed."""
        place = self._stored.place
        for hit in self._hits:
            if hit.field in GUESSED_FIELDS and isinstance(hit.leaf, Word | WildcardWord):
                yield hit.leaf.typed, self._printed_text(*place(hit.positions[0]))
            elif isinstance(hit.leaf, GarbledName) and hit.leaf.in_phrase:
                # The surname is all but the first of the hit's tokens.
                (first, _), (_, last) = place(hit.positions[1]), place(hit.positions[-1])
                word, printed = hit.leaf.typed, self._printed_text(first, last)
                # A rare surname that is rightly read matches its own pattern.
                if tokens(word)[-1:] not in (tokens(printed)[-1:], other_reading(printed)):
                    yield word.strip(PUNCTUATION), printed
            elif hit.field == Field.READING and isinstance(hit.leaf, Phrase):
                yield from self._phrase_spellings(hit.leaf, hit.positions)

    def _phrase_spellings(
        self, phrase: Phrase, positions: Sequence[int]
    ) -> Iterator[tuple[str, str]]:
        """Yield each word of a phrase that is printed differently in this hit, with its print."""
        typed_words = {"".join(tokens(word)): word for word in phrase.typed.split()}
        typed_words |= {likeness(token): word for token, word in typed_words.items()}
        for token, position in zip(phrase.tokens, positions, strict=True):
            word = typed_words.get(token, token)
            printed = self._printed_text(*self._stored.place(position))
            printed_tokens = {*tokens(printed), *other_reading(printed)}
            if printed_tokens.isdisjoint((token, "".join(tokens(word)))):
                yield word.strip(PUNCTUATION), printed

    def word_forms(self) -> Iterator[tuple[str, str]]:
        """Yield each query word with every other form of it that matched."""
        return word_forms(self._stored, self._hits)

    def name_forms(self) -> Iterator[tuple[str, str]]:
        """Yield each name that was asked for, with each form in which it is printed."""
        for hit in self._hits:
            leaf = hit.leaf
            is_name = isinstance(leaf, Name) or (
                isinstance(leaf, GarbledName) and not leaf.in_phrase
            )
            typed = leaf.person if isinstance(leaf, Phrase) else leaf.typed if is_name else ""
            # The names of an edition and a supplement are not the article's print.
            if typed and hit.field != Field.CONTEXT:
                yield typed, self._name_form(hit)

    def _name_form(self, hit: Hit) -> str:
        """Return a name as this hit prints it, with an ellipsis between parts that are apart."""
        if not _FIRST_LABEL <= hit.field <= _LAST_LABEL:
            places = sorted(map(self._stored.place, hit.positions))
            parts = [places[0]]
            for first, last in places[1:]:
                part_first, part_last = parts[-1]
                if first - part_last > _MOST_STRINGS_APART:
                    parts.append((first, last))
                else:
                    parts[-1] = (part_first, last)
            return " … ".join(self._name_part(first, last) for first, last in parts)
        header, spans = self._stored.header, keyed.label_tokens(self._stored, hit.field)
        start = header.field_starts[hit.field]
        value_index, first_span = spans[min(hit.positions) - start]
        _, last_span = spans[max(hit.positions) - start]
        value = header.labels[hit.field - _FIRST_LABEL][value_index]
        return value[first_span.start : last_span.stop]

    def _name_part(self, first: int, last: int) -> str:
        """Return part of a name as printed, without a word that a dash joins on: `SMITH.—On`."""
        printed = self._printed_text(first, last)
        return _DASH.split(printed, 1)[0] if first == last else printed

    def _printed_text(self, first: int, last: int) -> str:
        """Return the strings from `first` to `last`, without the punctuation around them."""
        return self._stored.line(first, last + 1).strip(PUNCTUATION)

    def _place_hits(self) -> None:
        """Sort the hits' tokens into `_words`, where they are printed, and `_unplaced`."""
        hits, words, stored = self._hits, self._words, self._stored
        placed = [
            (stored.place(position), number, position)
            for number, hit in enumerate(hits)
            for position in hit.positions
        ]
        placed.sort()
        for (first, last), number, position in placed:
            hit = hits[number]
            if first < 0:
                self._unplaced.append((stored.header.label_boxes[-1 - first], hit, position))
            elif hit.field == _TITLE and keyed.is_doubtful(self._stored, position):
                self._unplaced.append((("", *NO_BOX), hit, position))
            else:
                for word in range(first, last + 1):
                    if word not in words:
                        words[word] = (number, id(hit.leaf))
                        self._positions[word] = position

    def _highlight_boxes(self) -> tuple[Highlight, ...]:
        """Return the boxes to highlight: the labels', and then those of words outside them."""
        stored = self._stored
        label_boxes = self._label_highlights() if self._unplaced else []
        highlights = list(label_boxes)
        hit_numbers: dict[int, int] = {}
        for word, (hit, _) in self._words.items():
            x, y, w, h = stored.box(word)
            text = stored.word(word)  # empty for a hyphen that was set as a string of its own
            if w <= 0 or h <= 0 or not text:
                continue
            if label_boxes and any(
                keyed.covers(self._stored, snippets.page_box(box), word) for box in label_boxes
            ):
                continue
            number = hit_numbers.setdefault(hit, len(label_boxes) + len(hit_numbers))
            highlights.append(Highlight(stored.page(word), x, y, w, h, text, number, word))
        return tuple(highlights)

    def _label_highlights(self) -> list[Highlight]:
        """Return the boxes of a heading's unread words, and of words that a reader has taken out.

        A box is left out if a printed word within it is highlighted for the same part of the query.
        """
        texts: dict[PageBox, dict[int | str, str]] = {}
        for box, hit, position in sorted(self._unplaced, key=itemgetter(2)):
            page, x, y, w, h = box
            printed = (word for word, (_, leaf) in self._words.items() if leaf == id(hit.leaf))
            if keyed.is_box_shown(self._stored, box, hit.field) and not any(
                map(partial(keyed.covers, self._stored, box), printed)
            ):
                word = keyed.keyed_word(self._stored, hit.field, position)
                # A label's tokens come twice if any has another reading.
                key = position if hit.field == Field.OTHER else word
                texts.setdefault((page, x, y, w, h), {})[key] = word
        return [
            Highlight(*box, " ".join(box_words.values()), number, -1)
            for number, (box, box_words) in enumerate(texts.items())
        ]

    def _unprinted_words(self) -> tuple[str, ...]:
        """Return the re-keyed words that matched, for each part of the query that no print does."""
        unprinted = [
            (hit, position)
            for box, hit, position in sorted(self._unplaced, key=itemgetter(2))
            if hit.field != Field.OTHER and not keyed.is_box_shown(self._stored, box, hit.field)
        ]
        if not unprinted:
            return ()
        incomplete = {id(hit) for hit, _ in unprinted}
        printed_leaves = {id(hit.leaf) for hit in self._hits if id(hit) not in incomplete}
        words: dict[str, str] = {}
        for hit, position in unprinted:
            if id(hit.leaf) not in printed_leaves:
                word = keyed.keyed_word(self._stored, hit.field, position)
                words.setdefault(word.casefold(), word)
        return tuple(words.values())

    def _passage(self, window: range, highlights: Sequence[Highlight]) -> PageBox | None:
        """Return what a result's clipping shows: a picture, if only its caption matched."""
        if not highlights:
            for (page, x, y, w, h), hit, _ in self._unplaced:
                if hit.field == Field.CAPTION and w > 0 and h > 0:
                    return page, x, y, w, h
        return snippets.passage(self._stored, window, self._words, highlights)

    def _marked_label(self, field: Field) -> list[Marked]:
        """Return each of a label's values, with its hits marked."""
        header = self._stored.header
        values = header.labels[field - _FIRST_LABEL]
        hits = [hit.positions for hit in self._hits if hit.field == field]
        if not hits:
            return list(map(_unmarked, values))
        marked = []
        label_tokens = keyed.label_tokens(self._stored, field)
        for value_index, value in enumerate(values):
            spans = {
                position: span
                for position, (index, span) in enumerate(label_tokens, header.field_starts[field])
                if index == value_index
            }
            stretches = [
                (spans[first].start, spans[last].stop)
                for positions in hits
                for first, last in _marked_ranges(positions)
                if first in spans
            ]
            marked.append(_mark_text(value, stretches))
        return marked

    def _label_snippet(self) -> Marked:
        """Return a label to use as the snippet, or () if the snippet should come from the text.

        Unless the body has a hit, this is the first label with one, other than the heading. With no
        hit in the text at all, it is the abstract. A re-keyed caption is preferred to its OCR.
        """
        header, words = self._stored.header, self._words
        if words and max(words) >= header.body_start and not rekeyed_caption(self._stored):
            return ()
        for hit in self._hits:
            if _TITLE < hit.field <= _LAST_LABEL:
                values = self._marked_label(Field(hit.field))
                return shorten(
                    next(value for value in values if any(run.highlighted for run in value))
                )
        return () if words else shorten(_unmarked(header.labels[Field.LEAD - _FIRST_LABEL][-1]))


def _unmarked(text: str) -> Marked:
    return (TextRun(text),) if text else ()


def _marked_ranges(positions: Sequence[int]) -> list[tuple[int, int]]:
    """Return the first and last position of each stretch to mark for one hit.

    An exact phrase is marked whole, and words that are only near each other are marked one by one.
    """
    if isinstance(positions, range):
        return [(positions[0], positions[-1])]
    return [(position, position) for position in positions]


def _mark_text(text: str, stretches: Iterable[tuple[int, int]]) -> Marked:
    """Return a text as runs, with these ranges of characters highlighted. They may overlap."""
    runs = []
    done = 0
    for start, stop in sorted(stretches):
        runs += [TextRun(text[done:start]), TextRun(text[max(start, done) : stop], True)]
        done = max(done, stop)
    runs.append(TextRun(text[done:]))
    return tuple(run for run in runs if run.text)
