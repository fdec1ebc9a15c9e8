"""The Library of Congress's National Digital Newspaper Program, by page or by article."""

from typing import ClassVar

from indexer.formats.packages.mets.document import Div, Mets
from indexer.formats.packages.mets.profiles.general import Profile


class Ndnp(Profile):
    name: ClassVar = "ndnp"
    labels_give_place: ClassVar = True

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        return ":ndnp:" in f"{mets.root.get('TYPE')} {mets.root.get('PROFILE')}".lower()

    def publication_id(self) -> str:
        return self._lccn() or super().publication_id()

    def identity_is_certain(self) -> bool:
        return bool(self._lccn())

    def contributor(self) -> str:
        return super().contributor() or next(iter(self.mets.agents("creator")), "")

    def is_missing(self, div: Div) -> bool:
        notes = (record.text("note", "noteaboutreproduction") for record in self.mets.records(div))
        return any(note.lower().startswith("not digitized") for note in notes)

    def _lccn(self) -> str:
        found = (record.text("identifier", "lccn") for record in self.records)
        return next(filter(None, found), "").replace(" ", "").lower()
