"""From a query's hits in a stored document to boxes on the page and marks in the text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise

from indexer.search.analysis.tokenizer import TokenSpan, other_reading, tokens
from indexer.search.documents.fields import LABELS, Field
from indexer.search.documents.labels import label_spans
from indexer.search.documents.packing import PageBox, StoredDocument
from indexer.search.highlight import snippets
from indexer.search.highlight.matching import Hit, find_hits
from indexer.search.highlight.snippets import best_window, mark_words, shorten
from indexer.search.names.terms import likeness
from indexer.search.query.tree import GarbledName, Name, Node, Phrase, Word
from indexer.search.results import Highlight, Highlights, Marked, Result, TextRun

_OPENING_WORDS = 12
_DASH = re.compile(r"[.,]*(?:—|--)(?=(?:On|At|In)$)")
# As plain numbers, which are quicker to reach than an enum's members.
_FIRST_LABEL, _LAST_LABEL = int(LABELS[0]), int(LABELS[-1])
_TITLE, _GUESS = int(Field.TITLE), int(Field.GUESS)


class Highlighter:
    """What one query highlights in one article."""

    def __init__(self, stored: StoredDocument, tree: Node) -> None:
        self._stored = stored
        self._hits = find_hits(tree, stored) or []
        self._words: dict[int, snippets.HitIds] = {}  # in reading order
        self._unprinted: list[tuple[PageBox, Hit, int]] = []  # hits in labels
        self._place_hits()

    def result(self, *, plain: bool = False) -> Result:
        stored, header = self._stored, self._stored.header
        window = best_window(stored, self._words)
        highlights = self._boxes()
        (title,) = header.labels[_TITLE - _FIRST_LABEL]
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
            heading=_unmarked(title) if plain else self._marked(Field.TITLE)[0],
            snippet=self._label_snippet()
            or mark_words(stored, window, {} if plain else self._words),
            highlights=highlights,
            passage=None if plain else snippets.passage(stored, window, self._words, highlights),
            opening="" if title else stored.line(0, min(_OPENING_WORDS, stored.word_count)).strip(),
            derived=tuple(header.derived),
        )

    def highlights(self) -> Highlights:
        stored, words = self._stored, self._words
        *subtitles, abstract = self._marked(Field.LEAD)
        return Highlights(
            highlights=self._boxes(),
            lit_words=frozenset(words),
            heading=self._marked(Field.TITLE)[0],
            subtitles=tuple(subtitles),
            authors=tuple(self._marked(Field.AUTHOR)),
            abstract=abstract,
            snippet=self._label_snippet() or mark_words(stored, best_window(stored, words), words),
        )

    def spellings(self) -> Iterator[tuple[str, str]]:
        """Each query word that was found by a guess, with the spelling that was printed."""
        for hit in self._hits:
            if hit.field == _GUESS and isinstance(hit.leaf, Word):
                yield hit.leaf.typed, self._printed(*self._stored.place(hit.positions[0]))
            elif isinstance(hit.leaf, GarbledName) and hit.leaf.in_phrase:
                first, last = (self._stored.place(hit.positions[at]) for at in (1, -1))
                word, printed = hit.leaf.typed, self._printed(first[0], last[1])
                # A rare surname that is rightly read matches its own pattern.
                if tokens(word)[-1:] not in (tokens(printed)[-1:], other_reading(printed)):
                    yield word.strip(snippets.PUNCTUATION), printed
            elif hit.field == Field.READING and isinstance(hit.leaf, Phrase):
                typed = {"".join(tokens(word)): word for word in hit.leaf.typed.split()}
                typed |= {likeness(token): word for token, word in typed.items()}
                for token, at in zip(hit.leaf.tokens, hit.positions, strict=True):
                    printed = self._printed(*self._stored.place(at))
                    word, own = typed.get(token, token), {*tokens(printed), *other_reading(printed)}
                    if own.isdisjoint((token, "".join(tokens(word)))):
                        yield word.strip(snippets.PUNCTUATION), printed

    def name_forms(self) -> Iterator[tuple[str, str]]:
        """Each name that was asked for, with each form in which it is printed."""
        for hit in self._hits:
            leaf = hit.leaf
            if isinstance(leaf, Name) or (isinstance(leaf, GarbledName) and not leaf.in_phrase):
                yield leaf.typed, self._name_form(hit)

    def _name_form(self, hit: Hit) -> str:
        if hit.field == Field.TEXT:
            places = sorted(map(self._stored.place, hit.positions))
            apart = [n for n in range(1, len(places)) if places[n][0] - places[n - 1][1] > 2]
            parts = pairwise((0, *apart, len(places)))
            return " … ".join(self._name_part(places[a][0], places[b - 1][1]) for a, b in parts)
        header, spans = self._stored.header, self._label_tokens(hit.field)
        start = header.field_starts[hit.field]
        (value, first), (_, last) = (spans[end(hit.positions) - start] for end in (min, max))
        return header.labels[hit.field - _FIRST_LABEL][value][first.start : last.stop]

    def _name_part(self, first: int, last: int) -> str:
        """Without the word that a dash joins on: `MACDONALD.—On`."""
        return (
            _DASH.split(self._printed(first, last), 1)[0]
            if first == last
            else self._printed(first, last)
        )

    def _printed(self, first: int, last: int) -> str:
        return self._stored.line(first, last + 1).strip(snippets.PUNCTUATION)

    def _place_hits(self) -> None:
        hits, words, place = self._hits, self._words, self._stored.place
        placed = [
            (place(at), number, at) for number, hit in enumerate(hits) for at in hit.positions
        ]
        placed.sort()
        for (first, last), number, position in placed:
            hit = hits[number]
            if first < 0:
                self._unprinted.append((self._stored.header.label_boxes[-1 - first], hit, position))
                continue
            for word in range(first, last + 1):
                if word not in words:
                    words[word] = (number, id(hit.leaf))

    def _boxes(self) -> tuple[Highlight, ...]:
        stored = self._stored
        labels = self._label_highlights() if self._unprinted else []
        highlights = list(labels)
        numbers: dict[int, int] = {}
        for word, (hit, _) in self._words.items():
            x, y, w, h = stored.box(word)
            text = stored.word(word)  # empty for a hyphen that was set as a string of its own
            if w <= 0 or h <= 0 or not text:
                continue
            if labels and any(self._covers(box[:5], word) for box in labels):
                continue
            number = numbers.setdefault(hit, len(labels) + len(numbers))
            highlights.append(Highlight(stored.page(word), x, y, w, h, text, number, word))
        return tuple(highlights)

    def _label_highlights(self) -> list[Highlight]:
        """A label's box is highlighted only for a word that the OCR does not have there."""
        header = self._stored.header
        label_tokens = cache(self._label_tokens)
        texts: dict[PageBox, dict[tuple[int, int], str]] = {}  # by value, and start within it
        self._unprinted.sort(key=lambda each: each[2] * (each[1].field == Field.OTHER))
        for box, hit, position in self._unprinted:
            page, x, y, w, h = box
            printed = (word for word, (_, leaf) in self._words.items() if leaf == id(hit.leaf))
            if w > 0 and h > 0 and not any(self._covers(box, word) for word in printed):
                found = texts.setdefault((page, x, y, w, h), {})
                if hit.field == Field.OTHER:  # a word of the OCR's that a reader has taken out
                    found[0, position] = self._stored.token(position)
                    continue
                values = header.labels[hit.field - _FIRST_LABEL]
                spans = label_tokens(hit.field)
                n, (start, stop, _) = spans[position - header.field_starts[hit.field]]
                found.setdefault((n, start), values[n][start:stop])
        return [
            Highlight(*box, " ".join(found[place] for place in sorted(found)), number, -1)
            for number, (box, found) in enumerate(texts.items())
        ]

    def _label_tokens(self, field: int) -> list[tuple[int, TokenSpan]]:
        """Each token of a label, with the number of the value that it is in."""
        values = self._stored.header.labels[field - _FIRST_LABEL]
        return [(n, span) for n, value in enumerate(values) for span in label_spans(value)]

    def _covers(self, box: PageBox, word: int) -> bool:
        page, left, top, width, height = box
        x, y, w, h = self._stored.box(word)
        inside = 0 <= x + w // 2 - left <= width and 0 <= y + h // 2 - top <= height
        return inside and w > 0 and h > 0 and self._stored.page(word) == page

    def _marked(self, field: Field) -> list[Marked]:
        """Each of a label's values, with its hits marked."""
        header = self._stored.header
        values = header.labels[field - _FIRST_LABEL]
        hits = [hit.positions for hit in self._hits if hit.field == field]
        if not hits:
            return list(map(_unmarked, values))
        marked = []
        start = header.field_starts[field]
        for value in values:
            spans = dict(enumerate(label_spans(value), start))
            start += len(spans)
            stretches = [
                (spans[first].start, spans[last].stop)
                for positions in hits
                for first, last in _stretches(positions)
                if first in spans
            ]
            marked.append(_mark(value, stretches))
        return marked

    def _label_snippet(self) -> Marked:
        """A label, where it has the only hits; or the abstract. Else the text is to be quoted."""
        header, words = self._stored.header, self._words
        if words and max(words) >= header.body_start:
            return ()
        for hit in self._hits:
            if _TITLE < hit.field <= _LAST_LABEL:
                values = self._marked(Field(hit.field))
                return shorten(next(v for v in values if any(run.highlighted for run in v)))
        return () if words else shorten(_unmarked(header.labels[Field.LEAD - _FIRST_LABEL][-1]))


def _unmarked(text: str) -> Marked:
    return (TextRun(text),) if text else ()


def _stretches(positions: Sequence[int]) -> list[tuple[int, int]]:
    """A phrase is marked whole; words that are only near each other, one by one."""
    if isinstance(positions, range):
        return [(positions[0], positions[-1])]
    return [(position, position) for position in positions]


def _mark(text: str, stretches: Iterable[tuple[int, int]]) -> Marked:
    runs = []
    passed = 0
    for start, stop in sorted(stretches):
        runs += [TextRun(text[passed:start]), TextRun(text[max(start, passed) : stop], True)]
        passed = max(passed, stop)
    runs.append(TextRun(text[passed:]))
    return tuple(run for run in runs if run.text)
