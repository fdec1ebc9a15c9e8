"""Invented articles, built directly in the model and loaded into an engine."""

from dataclasses import replace

import numpy as np

from indexer.model import (
    BROKEN,
    LINE_END,
    PARAGRAPH_END,
    Article,
    Box,
    Issue,
    IssueText,
    Page,
    Publication,
    Role,
    Words,
    Zone,
    enclosing,
)
from indexer.search.documents.builder import build_documents
from indexer.search.request import SearchRequest
from indexer.search.searching import highlight, search

VERSION = "first"


def article(
    name, text, *, head="", date="1901-03-02", paper="gazette", alternatives=None, **fields
):
    """In `text`, "\\n" ends a line and "\\f" a page. `head` is printed in a heading zone."""
    issue = f"{paper}_{date}"
    parts = [(head, 1, Role.HEADING)] if head else []
    parts += [(part, page, Role.BODY) for page, part in enumerate(text.split("\f"), 1)]
    strings, boxes, flags, zones = [], [], [], []
    top = 0
    for part, page, role in parts:
        start = len(strings)
        for line in part.split("\n"):
            top += 30
            for at, string in enumerate(line.split()):
                strings.append(string)
                boxes.append((100 * at + 10, top, 90, 20))
                flags.append(0)
            if line.split():
                broken = len(strings[-1]) > 1 and strings[-1].endswith("-")
                strings[-1] = strings[-1][:-1] if broken else strings[-1]
                flags[-1] = LINE_END | BROKEN * broken
        if flags:
            flags[-1] |= PARAGRAPH_END
        box = enclosing(boxes[start:]) or Box(10, top, 500, 20)
        zones.append(Zone(f"{issue}_p{page}", box, start, len(strings), role))
    words = Words(
        strings,
        np.array(boxes, np.int32).reshape(-1, 4),
        np.full(len(strings), 255, np.uint8),
        np.array(flags, np.uint8),
        alternatives or {},
    )
    pages = tuple(dict.fromkeys(zone.page for zone in zones))
    fields = {"category": "News", "language": "en", **fields}
    return Article(
        id=name, issue=issue, date=date, pages=pages, zones=tuple(zones), words=words, **fields
    )


def issues_of(articles):
    by_issue = {}
    for each in articles:
        by_issue.setdefault(each.issue, []).append(each)
    return [_issue(name, members) for name, members in by_issue.items()]


def _issue(name, articles):
    paper, date = name.split("_")
    ids = sorted({page for each in articles for page in each.pages})
    pages = tuple(Page(id=id, number=n, width=2000, height=3000) for n, id in enumerate(ids, 1))
    issue = Issue(
        id=name,
        publication=Publication(paper, paper.title()),
        date=date,
        contributor=f"Friends of the {paper}",
        pages=pages,
    )
    return IssueText(issue, tuple(articles))


class Corpus:
    """An engine, and the articles that it holds."""

    def __init__(self, engine):
        self.engine = engine
        self.issues = []

    def load(self, *articles, tolerant=True):
        """Replace all the articles."""
        with self.engine.writer() as writer:
            for old in self.issues:
                writer.replace(old.issue.id, [])
            self.issues = issues_of(articles)
            for each in self.issues:
                writer.replace(each.issue.id, build_documents(each, VERSION, tolerant=tolerant))
        return self

    def add(self, *articles):
        added = issues_of(articles)
        with self.engine.writer() as writer:
            for each in added:
                writer.replace(each.issue.id, build_documents(each, VERSION))
        self.issues += added

    def search(self, query="", *, hidden=None, weights=None, **options):
        request = SearchRequest(query=query, **{"limit": 100, **options})
        return search(self.engine, request, hidden or [], weights or {})

    def ranked(self, query="", **options):
        return [result.id for result in self.search(query, **options).results]

    def found(self, query="", **options):
        return set(self.ranked(query, **options))

    def highlight(self, name, query, *, version=VERSION, tolerant=True, **changes):
        content, found = next((c, a) for c in self.issues for a in c.articles if a.id == name)
        return highlight(
            self.engine, content.issue, replace(found, **changes), version, query, tolerant
        )


def marks(marked):
    return "".join(f"[{run.text}]" if run.highlighted else run.text for run in marked)
