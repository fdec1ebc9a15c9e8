"""Loose pages arrive late, are corrected, and are cut into articles or joined again, in any order.

Nothing withdrawn shows, and every address leads to the print that it first showed. Each invented
story starts and ends with a word of its own.
"""

import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from indexer.archive import Archive, LineEdit, plain_text
from tests.support.columns import LOOSE, ColumnPage, prose
from webapp.app import create_app

pytestmark = pytest.mark.usefixtures("slow")

ISSUE = "the-test-gazette_1901-03-02"
MARKERS = {
    1: ("schooner", "alderman"),
    2: ("merino", "excise"),
    3: ("quartz", "bullock"),
    4: ("regatta", "viaduct"),
}
EVERY_MARKER = [marker for markers in MARKERS.values() for marker in markers]
PICK = st.integers(0, 99)


def markers_in(text):
    return {marker for marker in EVERY_MARKER if marker in text}


class LooseHistory(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(prefix="backnumber-history-"))
        self.archive = Archive.create(self.folder / "archive")
        self.reader = self.archive.accounts.add("Ada").number
        self.client = create_app(self.archive).test_client()
        self.numbers, self.withdrawn, self.is_cut = set(), set(), False
        self.first_shown = {}  # by address, the markers that it had

    def teardown(self):
        self.archive.close()
        shutil.rmtree(self.folder)

    def write_page(self, number):
        """Two stories side by side, with each line of the OCR running across both."""
        page = ColumnPage(2)
        for column, marker in enumerate(MARKERS[number]):
            page.story("NEWS OF THE DAY", prose(marker), column)
        scratch = page.write(self.folder / "scratch", blocks="rows")
        (self.folder / "in").mkdir(exist_ok=True)
        (scratch / "0001.xml").rename(self.folder / f"in/{number:04}.xml")
        self.numbers.add(number)

    def load(self):
        report = self.archive.ingest([self.folder / "in"], **LOOSE, find_articles=self.is_cut)
        assert report.succeeded, list(map(str, report.refused))

    def shown_articles(self):
        return [view.article for view in self.archive.articles()]

    @initialize(numbers=st.sampled_from([(1, 3, 4), (1, 4), (2, 3)]), is_cut=st.booleans())
    def first_pages(self, numbers, is_cut):
        self.is_cut = is_cut
        for number in numbers:
            self.write_page(number)
        self.load()

    @precondition(lambda self: len(self.numbers) < len(MARKERS))
    @rule(is_removed_first=st.booleans())
    def add_late_page(self, is_removed_first):
        if is_removed_first:
            self.archive.remove(ISSUE)
        self.write_page(min(MARKERS.keys() - self.numbers))
        self.load()

    @rule()
    def cut_or_join(self):
        self.is_cut = not self.is_cut
        self.load()

    @rule(which=PICK)
    def correct_an_opening_line(self, which):
        if articles := self.shown_articles():
            article_id = articles[which % len(articles)].id
            opened = self.archive.editing.lines(article_id)
            for line in [line for line in opened.lines if markers_in(line.text)][:1]:
                edit = LineEdit(line.id, line.text.replace(" was ", " is ") + " indeed")
                self.archive.editing.correct(self.reader, article_id, opened.version, [edit])

    @precondition(lambda self: self.is_cut)
    @rule(which=PICK)
    def withdraw_a_found_article(self, which):
        stories = [a for a in self.shown_articles() if len(markers_in(plain_text(a.words))) == 1]
        if stories:
            article = stories[which % len(stories)]
            self.archive.withdraw(article.id, "court order")
            self.withdrawn |= markers_in(plain_text(article.words))

    @invariant()
    def all_that_is_not_withdrawn_is_there(self):
        expected = set()
        for number in self.numbers:
            if self.is_cut or self.withdrawn.isdisjoint(MARKERS[number]):
                expected |= set(MARKERS[number]) - self.withdrawn
        assert markers_in(" ".join(plain_text(a.words) for a in self.shown_articles())) == expected

    @invariant()
    def addresses_last_and_show_nothing_withdrawn(self):
        current = [f"/pages/{page.id}/alto.xml" for page in self.archive.issue(ISSUE).pages]
        current += [f"/api/v1/articles/{article.id}" for article in self.shown_articles()]
        for address in current:
            if markers := markers_in(self.client.get(address).text):
                self.first_shown.setdefault(address, markers)
        for address, first in self.first_shown.items():
            (of_its_page,) = [set(markers) for markers in MARKERS.values() if first <= {*markers}]
            response = self.client.get(address, follow_redirects=True)
            markers = markers_in(response.text)
            assert markers <= of_its_page - self.withdrawn, address
            if self.withdrawn.isdisjoint(of_its_page):
                assert markers >= first, address
            if "/articles/" in address:
                assert response.status_code in (200, 410), address
                history = self.client.get(f"{address}/history", follow_redirects=True)
                assert history.status_code == response.status_code
                assert self.withdrawn.isdisjoint(markers_in(history.text)), address


TestLooseHistory = LooseHistory.TestCase
TestLooseHistory.settings = settings(
    max_examples=8, stateful_step_count=10, phases=[Phase.generate]
)
