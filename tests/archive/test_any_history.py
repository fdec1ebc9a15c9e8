"""Whatever is loaded, withdrawn and redelivered, in any order: nothing leaks and nothing is lost.

Each invented article has a word of its own, and is printed on the scans in a colour of its own.
"""

import io
import itertools
import random
import shutil
import string
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from PIL import Image, ImageDraw
from pypdf import PdfReader

from indexer.archive import Archive, SearchRequest, plain
from indexer.catalogue import lookups
from indexer.model import enclosing
from tests.support.deliveries import Story, write_issue
from tests.support.routes import addresses, parameters_in
from webapp.app import create_app

pytestmark = pytest.mark.usefixtures("slow")

SIZE = (520, 520)
COLOURS = [c for c in itertools.product((10, 90, 170, 250), repeat=3) if max(c) - min(c) > 100]
PICK = st.integers(0, 99)


@dataclass(eq=False)
class Article:
    word: str
    text: list
    colour: tuple
    is_withdrawn: bool = False


@dataclass(eq=False)
class Page:
    articles: list
    state: str = "present"  # or "missing", "found", "other"
    is_withdrawn: bool = False


@dataclass(eq=False)
class Issue:
    batch: int
    date: str
    pages: list
    issn: str = "12345679"
    rounds: list = field(default_factory=list)
    paper_shade: int = 255
    is_held: bool = True
    is_withdrawn: bool = False

    @property
    def held_pages(self):
        return [page for page in self.pages if page.state in ("present", "found")] * self.is_held


class History(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(prefix="backnumber-history-"))
        self.archive = Archive.create(self.folder / "archive")
        self.chance, self.numbers = random.Random(1), itertools.count(1)
        self.issues, self.articles = [], []

    def teardown(self):
        self.archive.close()
        shutil.rmtree(self.folder)

    def new_article(self):
        def word(length):
            return "".join(self.chance.choices(string.ascii_lowercase, k=length))

        text = [word(self.chance.randint(2, 6)) for _ in range(12)]
        self.articles.append(Article(f"zq{word(6)}", text, COLOURS[len(self.articles)]))
        return self.articles[-1]

    def new_date(self):
        return f"{1900 + next(self.numbers)}-03-02"

    def deliver(self, issue, folder, shown):
        """The pages in `shown`. The others are labelled as suppressed or missing."""
        numbered = dict(enumerate(issue.pages, 1))
        printed = [(n, a) for n, page in numbered.items() if page in shown for a in page.articles]
        written = write_issue(
            folder,
            [Story(" ".join(a.text), a.word, page=n) for n, a in printed],
            date=issue.date,
            issn=issue.issn,
            labels={
                n: "other" if page.state == "other" else "missing page"
                for n, page in numbered.items()
                if page not in shown
            },
            image_format="png",
            size=SIZE,
        )
        scans = {n: Image.new("RGB", SIZE, (issue.paper_shade,) * 3) for n, _ in printed}
        for (n, article), words in zip(printed, written.stories, strict=True):
            for x, y, w, h in (
                enclosing(word.box for word in words[:1]),
                enclosing(w.box for w in words[1:]),
            ):
                ImageDraw.Draw(scans[n]).rectangle((x, y, x + w - 1, y + h - 1), article.colour)
        for scan, path in zip(scans.values(), written.images, strict=True):
            scan.save(path)
        self.load(folder)

    def load(self, folder):
        report = self.archive.ingest([folder])
        assert report.succeeded, list(map(str, report.refused))

    def next_round(self, issue):
        issue.rounds.append(self.folder / f"3079-{issue.batch:04}R{len(issue.rounds) + 1}")
        issue.is_held = True
        self.deliver(issue, issue.rounds[-1], [p for p in issue.pages if p.state == "present"])

    def pick(self, number, things):
        return things[number % len(things)]

    def things(self):
        """Each thing that is held, with its id of the moment."""
        ids = {}
        for entry in self.archive.issues():
            with self.archive._database.reading() as db:
                ids |= {outline.heading: outline for outline in lookups.find_outlines(db, entry.id)}
        for issue in self.issues:
            for page in issue.held_pages:
                first = ids[page.articles[0].word]
                yield from [(issue, first.issue)] * (page is issue.held_pages[0])
                yield page, first.pages[0]
                yield from ((article, ids[article.word].id) for article in page.articles)

    def shown(self):
        return {
            article
            for issue in self.issues
            for page in issue.held_pages
            for article in page.articles
            if not (issue.is_withdrawn or page.is_withdrawn or article.is_withdrawn)
        }

    @initialize()
    def first_issue(self):
        self.load_issue()

    @precondition(lambda self: len(self.issues) < 2)
    @rule()
    def load_issue(self):
        pages = [Page([self.new_article() for _ in range(count)]) for count in (2, 1, 1)]
        pages[1].state = "missing"
        self.issues.append(Issue(next(self.numbers), self.new_date(), pages))
        self.next_round(self.issues[-1])

    @precondition(lambda self: len(self.articles) < len(COLOURS) - 6)
    @rule(
        which=PICK,
        where=PICK,
        changes=st.sets(
            st.sampled_from(["date", "title", "page", "article", "ocr", "scans", "label"])
        ),
    )
    def redeliver(self, which, where, changes):
        issue = self.pick(which, self.issues)
        present = [page for page in issue.pages if page.state == "present"]
        if "date" in changes:
            issue.date = self.new_date()
        if "title" in changes:
            issue.issn = "03178471" if issue.issn == "12345679" else "12345679"
        if "page" in changes:
            issue.pages.insert(where % len(issue.pages), Page([self.new_article()]))
        if "article" in changes and len((page := self.pick(where, present)).articles) < 3:
            page.articles.insert(0, self.new_article())
        if "ocr" in changes:
            for article in (article for page in present for article in page.articles):
                for at in self.chance.sample(range(len(article.text)), 2):
                    article.text[at] = self.chance.choice("123456789") + article.text[at][1:]
        if "scans" in changes:
            issue.paper_shade -= 1
        # Not a withdrawn one: in doubt, a new page that later took its place would be hidden.
        page = self.pick(where + 1, present)
        if (
            "label" in changes
            and len(present) > 2
            and not any(each.is_withdrawn for each in (page, *page.articles))
        ):
            page.state = "other"
        self.next_round(issue)

    @rule(which=PICK)
    def find_page(self, which):
        issue = self.pick(which, self.issues)
        for page in [page for page in issue.pages if page.state == "missing"] * issue.is_held:
            page.state = "found"
            self.deliver(issue, self.folder / f"3079-{next(self.numbers):04}R1", [page])

    @rule(which=PICK, round_=PICK)
    def load_again(self, which, round_):
        if (issue := self.pick(which, self.issues)).is_held:
            self.load(self.pick(round_, issue.rounds))

    @rule(which=PICK)
    def withdraw(self, which):
        if things := [each for each in self.things() if not each[0].is_withdrawn]:
            thing, item_id = self.pick(which, things)
            self.archive.withdraw(item_id, "court order")
            thing.is_withdrawn = True

    @rule(which=PICK)
    def restore(self, which):
        if things := [each for each in self.things() if each[0].is_withdrawn]:
            thing, item_id = self.pick(which, things)
            self.archive.restore(item_id)
            thing.is_withdrawn = False

    @rule(which=PICK)
    def remove(self, which):
        if things := [each for each in self.things() if isinstance(each[0], Issue)]:
            issue, issue_id = self.pick(which, things)
            self.archive.remove(issue_id)
            issue.is_held = False
            for page in issue.pages:
                page.state = "missing" if page.state == "found" else page.state

    @rule()
    def reindex(self):
        self.archive.reindex()

    @invariant()
    def all_that_is_not_hidden_is_there_once(self):
        expected = sorted(article.word for article in self.shown())
        results = self.archive.search_all(SearchRequest())
        assert sorted(plain(result.heading) for result in results) == expected
        assert sorted(view.article.heading for view in self.archive.articles()) == expected
        assert sum(paper.articles for paper in self.archive.publications()) == len(expected)
        assert len(self.archive.issues()) == sum(issue.is_held for issue in self.issues)
        assert self.archive.status().is_sound

    @invariant()
    def pages_show_all_that_is_not_hidden_and_no_more(self):
        client, seen = create_app(self.archive).test_client(), set()
        for page_id in parameters_in(self.archive)["page_id"]:
            response = client.get(f"/iiif/3/{page_id}/full/260,/0/default.png")
            seen |= self.articles_in(response.mimetype, response.data)
        assert seen == self.shown()

    def articles_in(self, media_type, body):
        text, images = "", []
        if media_type.startswith("image/"):
            images = [Image.open(io.BytesIO(body))]
        elif media_type == "application/pdf":
            for page in PdfReader(io.BytesIO(body)).pages:
                text += page.extract_text()
                images += [each.image for each in page.images]
        else:
            text = body.decode()
        found = {article for article in self.articles if article.word in text}
        for image in images:
            pixels = np.asarray(
                image.convert("RGB").resize((65, 65), Image.Resampling.NEAREST), int
            )
            near = (
                np.abs(pixels.reshape(-1, 1, 3) - [a.colour for a in self.articles]).max(axis=2) < 8
            )
            found |= set(itertools.compress(self.articles, near.sum(axis=0) > 20))
        return found


class HistoryByEveryRoute(History):
    """Slower, and so with fewer steps. It asks for addresses that have since been hidden too."""

    def __init__(self):
        super().__init__()
        self.known = {}

    @invariant()
    def no_route_gives_what_is_hidden(self):
        for name, values in parameters_in(self.archive).items():
            self.known[name] = list(dict.fromkeys([*self.known.get(name, ()), *values]))
        app = create_app(self.archive)
        client, shown = app.test_client(), self.shown()
        few = self.known | {"region": ["full"], "size": ["max"]}
        for address in addresses(app, few, [{"region": "0,0,520,520", "width": 260}]):
            response = client.get(address, buffered=True)
            assert self.articles_in(response.mimetype, response.data) <= shown, address


# Each step loads files, so to shrink a failure would take many minutes.
TestHistory = History.TestCase
TestHistory.settings = settings(max_examples=12, stateful_step_count=14, phases=[Phase.generate])
TestEveryRoute = HistoryByEveryRoute.TestCase
TestEveryRoute.settings = settings(max_examples=2, stateful_step_count=10, phases=[Phase.generate])
