"""The papers as readers see them: with their details, and as one where they are the same."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sqlalchemy import Connection

from indexer.catalogue import holdings
from indexer.catalogue.holdings import Holdings, IssueEntry
from indexer.model import Publication
from indexer.papers.details import PaperDetails, all_details


class PaperDirectory:
    """Of one state of the catalogue. A paper with nothing that readers may see is not in it."""

    def __init__(self, db: Connection) -> None:
        self._details = all_details(db)
        self._delivered = {held.publication.id: held for held in holdings.publications(db)}
        # By the id of each paper as it was delivered.
        self.shown = {key: self.describe(held.publication) for key, held in self._delivered.items()}
        self._members: dict[str, list[str]] = defaultdict(list)
        for key in sorted(self.shown, key=lambda key: self.shown[key].id != key):
            self._members[self.shown[key].id].append(key)

    def describe(self, delivered: Publication) -> Publication:
        if not (own := self._details.get(delivered.id)):
            return delivered
        if main := self._delivered.get(own.same_as):
            paper = self._with(main.publication, self._details.get(own.same_as, PaperDetails()))
            return replace(paper, rights=own.rights or paper.rights, is_renamed=True)
        return self._with(delivered, own)

    def members(self, paper_id: str) -> list[str]:
        """The delivered papers that readers see as this one, the main one first."""
        return self._members[self.shown[paper_id].id] if paper_id in self.shown else [paper_id]

    def holdings(self, paper_id: str) -> Holdings | None:
        if paper_id not in self.shown:
            return None
        return self.together([self._delivered[key] for key in self.members(paper_id)])

    def all_holdings(self) -> list[Holdings]:
        found = filter(None, map(self.holdings, self._members))
        return sorted(found, key=lambda held: held.publication.name.casefold())

    def together(self, parts: Sequence[Holdings]) -> Holdings:
        return Holdings(
            self.describe(parts[0].publication),
            first_date=min(part.first_date for part in parts),
            last_date=max(part.last_date for part in parts),
            **{name: sum(getattr(part, name) for part in parts) for name in holdings.COUNTS},
        )

    def years(self, db: Connection, paper_id: str) -> dict[int, Holdings]:
        parts = defaultdict(list)
        for member in self.members(paper_id):
            for year, held in holdings.years(db, member).items():
                parts[year].append(held)
        return {year: self.together(parts[year]) for year in sorted(parts)}

    def entries(self, entries: Iterable[IssueEntry]) -> list[IssueEntry]:
        return [self.entry(entry) for entry in entries]

    def entry(self, entry: IssueEntry) -> IssueEntry:
        paper = self.describe(entry.publication)
        return entry if paper is entry.publication else replace(entry, publication=paper)

    def _with(self, delivered: Publication, own: PaperDetails) -> Publication:
        earlier = self._details.get(own.continues, PaperDetails()).same_as or own.continues
        return replace(
            delivered,
            name=own.name or delivered.name,
            place=own.place or delivered.place,
            region=own.region,
            description=own.description,
            rights=own.rights,
            continues=earlier if earlier in self._delivered and earlier != delivered.id else "",
            is_renamed=bool(own.name),
        )
