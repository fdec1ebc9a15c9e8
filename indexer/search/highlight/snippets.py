"""The passage that best shows why an article was found."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from math import inf

from indexer.model import enclosing
from indexer.search.documents.packing import PageBox, StoredDocument
from indexer.search.results import Highlight, Marked, TextRun

SNIPPET_WORDS = 40
PUNCTUATION = " .,;:!?\"'()[]“”‘’«»—"
_REACH = SNIPPET_WORDS - 8  # from the first hit to the last, which leaves words to lead in
_LABEL_CHARACTERS = 260
_MOST_HITS_WEIGHED = 200  # beyond these, one passage is as good as another
_PASSAGE_LINES = 8  # above and below the hit: further off is another column

# Why a word is highlighted: a number for the hit, and one for the part of the query that made it.
HitIds = tuple[int, int]


def best_window(stored: StoredDocument, highlighted: Mapping[int, HitIds]) -> range:
    """The words with the most parts of the query, then the most hits; else the first lines."""
    count, body = stored.word_count, stored.header.body_start
    if body >= count:
        body = 0
    # The heading is shown beside the snippet, so hits in it count only if there are no others.
    words = [word for word in highlighted if word >= body]
    if highlighted and not words:
        words, body = list(highlighted), 0
    if not words:
        return range(body, min(body + SNIPPET_WORDS, count))
    first, last = _densest(words, highlighted)
    start = first - (SNIPPET_WORDS - (last - first + 1)) // 2
    start = max(body, min(start, count - SNIPPET_WORDS))
    return range(start, min(start + SNIPPET_WORDS, count))


def _densest(words: list[int], highlighted: Mapping[int, HitIds]) -> tuple[int, int]:
    """The first and last of the highlighted words that would make the best snippet."""
    if words[-1] - words[0] < _REACH:
        return words[0], words[-1]
    parts = [highlighted[word][1] for word in words]
    best, first, last = (0, 0), 0, 0
    for at, word in enumerate(words[:_MOST_HITS_WEIGHED]):
        stop = bisect_left(words, word + _REACH, at)
        merit = (len(set(parts[at:stop])), stop - at)
        if merit > best:
            best, first, last = merit, word, words[stop - 1]
    return first, last


def mark_words(stored: StoredDocument, window: range, highlighted: Mapping[int, HitIds]) -> Marked:
    stretches: list[list[int]] = []  # start, stop, hit
    for word in filter(window.__contains__, highlighted):
        if stretches and stretches[-1][1:] == [word, highlighted[word][0]]:
            stretches[-1][1] += 1
        else:
            stretches.append([word, word + 1, highlighted[word][0]])
    runs = []
    between = "… " if window.start > stored.header.body_start else ""
    passed = window.start
    for start, stop, _ in stretches:
        text = stored.line(start, stop)
        before, core, after = text.partition(text.strip(PUNCTUATION) or text or " ")
        if between := between + stored.line(passed, start) + before:
            runs.append(TextRun(between))
        runs.append(TextRun(core, True))
        between, passed = after, stop
    between = (between + stored.line(passed, window.stop)).rstrip()
    if window.stop < stored.word_count:
        between += " …"
    return (*runs, TextRun(between)) if between else tuple(runs)


def shorten(marked: Marked) -> Marked:
    """A label cut to a snippet's length, around its first hit."""
    runs = list(marked)
    lead_in = _LABEL_CHARACTERS // 3
    if len(runs) > 1 and not runs[0].highlighted and len(runs[0].text) > lead_in:
        runs[0] = TextRun("… " + runs[0].text[-lead_in:].split(" ", 1)[-1])
    room = _LABEL_CHARACTERS
    for at, run in enumerate(runs):
        if len(run.text) > room and not run.highlighted:
            return (*runs[:at], TextRun(run.text[: max(room, 0)].rsplit(" ", 1)[0] + " …"))
        room -= len(run.text)
    return tuple(runs)


def passage(
    stored: StoredDocument,
    window: range,
    highlighted: Mapping[int, HitIds],
    highlights: Sequence[Highlight],
) -> PageBox | None:
    """The box around as much of the window as is printed together with its first hit."""
    if (highlights and not highlighted) or not window:
        return highlights[0][:5] if highlights else None
    anchor = next(filter(highlighted.__contains__, window), window.start)
    zone = stored.zone(anchor)
    boxes = stored.boxes(max(window.start, zone.start), min(window.stop, zone.stop))
    _, top, _, height = stored.box(anchor)
    reach = _PASSAGE_LINES * height if height > 0 else inf
    box = enclosing([box for box in boxes if top - reach <= box[1] <= top + reach])
    return (stored.page(anchor), *box) if box else None
