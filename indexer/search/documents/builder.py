"""Articles, made ready for either engine."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date as Day
from hashlib import blake2b
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from indexer.model import LINE_END, Article, Issue, IssueText, Role, Zone, day_span, numbering_order
from indexer.search.analysis.hyphens import PrintedWords, printed_words
from indexer.search.analysis.stemming import primary_tag, stemmer_for
from indexer.search.documents import facet_columns
from indexer.search.documents.fields import (
    GAP,
    GUESSED_PHRASES,
    GUESSED_TEXT,
    LABELS,
    PEOPLE,
    TAG,
    Field,
    Kind,
    fields_of_kind,
    tag_key,
)
from indexer.search.documents.labels import LabelLocator, LocatedTokens, label_values
from indexer.search.documents.packing import DocumentHeader, pack
from indexer.search.documents.people import people_in_labels, people_in_text
from indexer.search.documents.replaced_words import ReplacedWords
from indexer.search.documents.streams import (
    PrintedText,
    Readings,
    TokenStream,
    joined_streams,
    label_stream,
)
from indexer.search.tolerance import Guesses, Passage, detect_language, guess_issue

# Labels are padded to this many tokens, so that a heading of one word does not outrank one of
# six merely for being short.
_LABEL_LENGTH = 12
_TOKEN_FIELDS = fields_of_kind(Kind.TOKENS)
# The bits of a document's order that follow its day.
_PAPER_BITS, _SEQUENCE_BITS, _NUMBER_BITS, _ARTICLE_BITS = 9, 4, 14, 14


@dataclass(frozen=True, slots=True)
class Document:
    id: str
    # These four are by name of index field, one for each kind: see fields.py.
    tokens: dict[str, str]
    values: dict[str, list[str]]
    columns: dict[str, str]
    days: dict[str, str]
    order: int  # by date, then issue, then reading order
    key: int  # settles every tie
    zones: tuple[Zone, ...]
    packed: bytes  # see stored.py


class OcrAnalysis(NamedTuple):
    """An article as the OCR has it, seen among the rest of its issue."""

    language: str
    printed: PrintedWords
    guesses: Guesses


def article_key(article_id: str) -> int:
    return _digest(article_id, 63)


def build_documents(content: IssueText, version: str, *, tolerant: bool = True) -> list[Document]:
    """A document for each article. `version` tells later whether it is still the catalogue's."""
    analysed = zip(content.articles, analyse(content, tolerant=tolerant), strict=True)
    return [
        build_document(content.issue, version, number, *each, in_bulk=True)
        for number, each in enumerate(analysed)
    ]


def analyse(content: IssueText, *, tolerant: bool = True) -> list[OcrAnalysis]:
    """It goes by the OCR alone, so that a correction to one article changes no other's document."""
    articles = [each.uncorrected.article if each.uncorrected else each for each in content.articles]
    languages = article_languages(content.issue, articles)
    printed = list(map(printed_words, (each.words for each in articles), languages))
    guesses = [Guesses()] * len(articles)
    if tolerant:
        guesses = guess_issue(list(map(_passage, articles, printed, languages)))
    return list(map(OcrAnalysis, languages, printed, guesses))


def document_version(issue_version: str, article: Article) -> str:
    before = article.uncorrected
    return f"{issue_version}+{before.version}" if before else issue_version


def article_languages(issue: Issue, articles: Sequence[Article]) -> list[str]:
    """As stated, or as detected; an article too short to tell goes with the rest of its issue."""
    known = [each.language or detect_language(each.words.text) for each in articles]
    usual = [*issue.languages, *(tag for tag, _ in Counter(filter(None, known)).most_common(1)), ""]
    return [language or usual[0] for language in known]


def _passage(article: Article, printed: PrintedWords, language: str) -> Passage:
    words = article.words
    confidence = np.minimum(words.confidence[printed.first], words.confidence[printed.last])
    line_ends = words.flags[printed.last] & LINE_END != 0
    return Passage(printed.words, confidence, line_ends, primary_tag(language))


def build_document(
    issue: Issue,
    version: str,
    number: int,
    article: Article,
    analysis: OcrAnalysis,
    *,
    in_bulk: bool = False,
) -> Document:
    """`number` is the article's place in its issue."""
    language, printed, guesses = analysis
    stemmer, replaced = stemmer_for(language), None
    if article.uncorrected:
        replaced = ReplacedWords(
            article.uncorrected, printed, printed_words(article.words, language)
        )
        printed, guesses = replaced.now, replaced.still_standing(guesses)
    text = PrintedText(printed, stemmer, in_bulk=in_bulk)
    locator, labels = LabelLocator(article, text), label_values(article)
    located = list(map(locator.locate, LABELS, labels))
    context = locator.unplaced([*issue.part_names(article), article.dateline_place])
    readings, others = text.readings(guesses), text.others()
    if replaced:
        others = joined_streams(
            others, label_stream(Field.OTHER, stemmer, *replaced.tokens(article, locator))
        )
    streams = [
        text.text,
        *(label_stream(field, stemmer, *each) for field, each in zip(LABELS, located, strict=True)),
        others,
        text.guesses(guesses.words),
        label_stream(Field.CONTEXT, stemmer, *context),
        readings.stream,
    ]
    starts = list(accumulate((len(each.places) for each in streams), initial=0))
    line_ends = article.words.flags & LINE_END != 0
    people = list(people_in_text(text, readings, line_ends, starts[Field.READING]))
    for field, label in zip(LABELS, labels, strict=True):
        people += people_in_labels(label, starts[field])
    zones = [zone for zone in article.zones if zone.start < zone.stop]
    pages = list(dict.fromkeys((*article.pages, *(zone.page for zone in zones))))
    cited = {page.id: page.label or str(page.number) for page in issue.pages}
    header = DocumentHeader(
        id=article.id,
        version=document_version(version, article),
        issue=issue.id,
        publication_id=issue.publication.id,
        publication_name=issue.publication.name,
        date=article.date,
        category=article.category,
        language=language,
        stemmer=stemmer,
        pages=pages,
        page_labels=[cited.get(page, "") for page in pages],
        illustrated=bool(article.illustrations),
        labels=labels,
        body_start=_body_start(zones, located[0]),
        field_starts=starts,
        zone_starts=[0, *(zone.start for zone in zones[1:])],
        zone_pages=[pages.index(zone.page) for zone in zones] or [0],
        label_boxes=locator.boxes,
        word_count=article.words.word_count,
        derived=article.derived,
        tags=list(map(tag_key, article.tags)),
    )
    values = facet_columns.facet_values(issue, article, language)
    first_day, last_day = day_span(article.date)
    return Document(
        id=article.id,
        tokens=_engine_tokens(streams, readings, [t for each in people for t in each.terms()]),
        values={
            **values,
            "id": [article.id],
            "issue": [issue.id],
            "page": pages,
            "stemmer": [stemmer],
            TAG: list(header.tags),
        },
        columns=facet_columns.column_entries(values),
        days={
            "first_day": first_day,
            "last_day": last_day,
            "issue_day": day_span(issue.date)[1],
        },
        order=_order(first_day, issue, number),
        key=article_key(article.id),
        zones=article.zones,
        packed=pack(
            header,
            "".join([each.stored for each in streams]),
            article.words.text,
            printed.endings,
            article.words.boxes,
            np.concatenate([each.places for each in streams]),
            readings.spans.packed() if len(readings.spans.counts) else b"",
            "".join([each.stored() for each in people]),
        ),
    )


def _engine_tokens(
    streams: Sequence[TokenStream], readings: Readings, people_terms: Sequence[str]
) -> dict[str, str]:
    """Return the text of each TOKENS field. `streams` has a stream for each member of Field."""
    # Any other field is simply the streams of its parts, one after another.
    special = {
        GUESSED_TEXT: readings.guessed_text(),
        GUESSED_PHRASES: readings.guessed_phrases(),
        PEOPLE: " ".join(people_terms),
    }
    label_length = sum(len(streams[part].places) for part in LABELS)
    texts = {}
    for field in _TOKEN_FIELDS:
        if field.name in special:
            texts[field.name] = special[field.name]
            continue
        text = ""
        for part in field.parts:
            text += streams[part].stems if field.stems else streams[part].exact
        if field.parts == LABELS:
            text += f"{GAP} " * (_LABEL_LENGTH - label_length)
        texts[field.name] = text
    return texts


def _body_start(zones: Sequence[Zone], title: LocatedTokens) -> int:
    if zones and zones[0].role is Role.HEADING:
        return next((zone.start for zone in zones if zone.role is not Role.HEADING), 0)
    printed = [last for _, last in title.places if last >= 0]
    # Only a heading that is printed at the very top, and nearly whole, can be passed over.
    if printed and max(printed) < len(title.places) + 2 and 2 * len(printed) >= len(title.places):
        return max(printed) + 1
    return 0


def _order(day: str, issue: Issue, number: int) -> int:
    """A paper's issues of one date follow one another, by sequence and then by number."""
    # With no number, a digest keeps the issue's articles apart from those of any other.
    numbering = numbering_order(issue.volume, issue.number) or _digest(issue.id, _NUMBER_BITS)
    order = Day.fromisoformat(day).toordinal() << _PAPER_BITS
    order = (order | _digest(issue.publication.id, _PAPER_BITS)) << _SEQUENCE_BITS
    order = (order | min(issue.sequence, 15)) << _NUMBER_BITS
    order |= numbering % (1 << _NUMBER_BITS)
    return order << _ARTICLE_BITS | min(number, (1 << _ARTICLE_BITS) - 1)


def _digest(text: str, bits: int) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest()) >> (64 - bits)
