"""The British Library and Findmypast, whose articles reach their text through structLink."""

from typing import ClassVar

from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.profiles.general import Profile


class BritishLibrary(Profile):
    name: ClassVar = "british-library"

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        first = next(iter(mets.described.values()), None)
        return bool(first and any(r.text("identifier", "nlp") for r in (first, *first.hosts())))

    def publication_id(self) -> str:
        # An issue's own NLP identifier is the title's with a serial number added.
        found = (record.text("identifier", "nlp") for record in reversed(self.records))
        title = next(filter(None, found), "").partition("-")[0]
        return f"nlp-{title}" if title else super().publication_id()

    def contributor(self) -> str:
        places = (r.texts("relatedItem/location/physicalLocation") for r in self.records)
        # It is given twice: as a MARC code, and as a name.
        return super().contributor() or max(
            (p for found in places for p in found), key=len, default=""
        )
