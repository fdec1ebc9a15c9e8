"""The Europeana Newspapers METS ALTO Profile: simple, full, and as docWorks writes it."""

from typing import ClassVar

from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.profiles.general import Profile


class Enmap(Profile):
    name: ClassVar = "enmap"
    every_class_is_a_genre: ClassVar = True

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        return (
            "enmap" in mets.root.get("PROFILE", "").lower()
            or any(record.text("identifier", "enp") for record in mets.described.values())
            or bool(mets.logical and mets.logical.type == "newspaperissue")
        )

    def labels(self) -> list[str]:
        # The specification's own example has its date only in its IDs.
        identifiers = [self.mets.root.get("OBJID", ""), *(record.id for record in self.records)]
        return super().labels() + [name[-8:] for name in identifiers if name[-8:].isdigit()]

    def contributor(self) -> str:
        return super().contributor() or self.first("recordInfo/recordContentSource")
