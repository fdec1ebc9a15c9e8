"""The papers as readers see them: with their details, and as one where they are the same."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from typing import Final

from sqlalchemy import Connection

from indexer.catalogue import holdings
from indexer.catalogue.holdings import Holdings, IssueEntry
from indexer.catalogue.index_queue import GENERATION
from indexer.model import Publication
from indexer.papers.details import PaperDetails, all_details
from indexer.papers.listing import PaperList

_MOST_REREAD: Final = 500  # of the papers that have changed; past that, all are read
_SAMPLED_FOR_A_FRONT_PAGE: Final = 4


class PaperDirectory:
    """Of one state of the catalogue. A paper with nothing that readers may see is not in it."""

    def __init__(self, db: Connection) -> None:
        self._generation: int = db.execute(GENERATION).scalar_one()
        self._details = all_details(db)
        self._delivered = {held.publication.id: held for held in holdings.publications(db)}
        self._describe_all()

    def updated(self, db: Connection) -> "PaperDirectory":
        """For a later state. Each issue that is loaded makes one, so only changes are read."""
        generation = db.execute(GENERATION).scalar_one()
        changed = holdings.changed_since(db, self._generation)
        if generation < self._generation or len(changed) > _MOST_REREAD:
            return PaperDirectory(db)
        later = copy(self)
        later._generation = generation
        if changed:
            later._reread(db, changed)
        return later

    def _reread(self, db: Connection, changed: Sequence[str]) -> None:
        """Nothing is changed in place, as it is shared with the directory that was copied."""

        def descriptions() -> list[object]:
            found = ((self._delivered.get(key), self._details.get(key)) for key in changed)
            return [(held and held.publication, own) for held, own in found]

        before = descriptions()
        self._details, self._delivered = dict(self._details), dict(self._delivered)
        for key in changed:
            self._details.pop(key, None)
            self._delivered.pop(key, None)
        self._details |= all_details(db, changed)
        self._delivered |= {h.publication.id: h for h in holdings.publications(db, changed)}
        if descriptions() == before:
            self._count({self.shown[key].id for key in changed if key in self.shown})
        else:
            self._describe_all()

    def _describe_all(self) -> None:
        # By the id of each paper as it was delivered.
        self.shown = {key: self.describe(held.publication) for key, held in self._delivered.items()}
        self._members: dict[str, list[str]] = {}
        for key in sorted(self.shown, key=lambda key: (self.shown[key].id != key, key)):
            self._members.setdefault(self.shown[key].id, []).append(key)
        self._holdings: dict[str, Holdings] = {}
        self._count(self._members)

    def _count(self, paper_ids: Iterable[str]) -> None:
        self._holdings = self._holdings | {
            paper_id: self.together([self._delivered[key] for key in self._members[paper_id]])
            for paper_id in paper_ids
        }
        self._listed: PaperList | None = None

    @property
    def listed(self) -> PaperList:
        self._listed = self._listed or PaperList(self._holdings.values())
        return self._listed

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
        return self._holdings[self.shown[paper_id].id] if paper_id in self.shown else None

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

    def front_pages(self, db: Connection, count: int) -> list[IssueEntry]:
        by_age = self.listed.by_age
        sample = by_age[:: max(1, len(by_age) // (_SAMPLED_FOR_A_FRONT_PAGE * count or 1))]
        papers = [key for held in sample for key in self.members(held.publication.id)]
        return self.entries(holdings.front_pages(db, papers, count))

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
