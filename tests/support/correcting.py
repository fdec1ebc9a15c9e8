"""Correcting through the API, as a reader's program would."""

from indexer.archive import SearchRequest
from tests.support.readers import bearer, with_accounts
from tests.support.serving import wait_until
from webapp.app import create_app


class Corrector:
    def __init__(self, archive, name="Ada"):
        if not archive.settings.readers.are_accounts_on:
            with_accounts(archive)
        self.archive, self.client = archive, create_app(archive).test_client()
        self.headers = bearer(archive, name)
        self.account = archive.accounts.find(name)

    def get(self, article_id, part="", **parameters):
        answer = self.client.get(f"/api/v1/articles/{article_id}{part}", query_string=parameters)
        assert answer.status_code == 200, answer.text
        return answer.json

    def lines(self, article_id):
        return self.get(article_id, "/lines")

    def texts(self, article_id):
        return [line["text"] for line in self.lines(article_id)["lines"]]

    def post(self, article_id, document, status=200):
        url = f"/api/v1/articles/{article_id}/corrections"
        answer = self.client.post(url, json=document, headers=self.headers)
        assert answer.status_code == status, answer.text
        return answer.json

    def correct(self, article_id, changes=(), *, after=(), before=(), **rest):
        """Save lines. `changes`, `after` and `before` map a line's present text to the new text."""
        current = self.lines(article_id)
        ids = {line["text"]: line["id"] for line in current["lines"]}
        lines = [
            {key: ids[old], "text": new}
            for key, edits in {"id": changes, "after": after, "before": before}.items()
            for old, new in dict(edits).items()
        ]
        return self.post(article_id, {"version": current["version"], "lines": lines, **rest})

    def search(self, query, **options):
        """Wait until every saved change is indexed, and return a search's results."""
        wait_until(lambda: not self.archive.status(check_sources=False).unindexed_changes)
        return self.archive.search(SearchRequest(query=query, **options)).results

    def boxes(self, query):
        return [(h.text, *h[1:5]) for result in self.search(query) for h in result.highlights]
