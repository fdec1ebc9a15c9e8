"""The National Library of Australia's profile, in its 2008, 2009 and 2010 forms."""

import re
from typing import ClassVar

from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.profiles.general import Profile, read_issn

_FILE_NAME = re.compile(r"(?i)\.news-\s*issn(\d{7}[\dx])")


class Andp(Profile):
    name: ClassVar = "andp"
    usual_dpi: ClassVar = 400
    deskews: ClassVar = True
    shares_targets: ClassVar = True

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        uses = (file.use for file in mets.files.values())
        return (
            any(re.search("(alto|image|tiff)page", use) for use in uses)
            or bool(_FILE_NAME.search(mets.path.name))
            or bool(mets.logical and any(d.type == "articlezone" for d in mets.logical.walk()))
        )

    def issn(self) -> str:
        bare = (
            read_issn(text) for record in self.records for text in record.texts("identifier", "")
        )
        named = _FILE_NAME.search(self.mets.path.name)
        return super().issn() or next(filter(None, bare), read_issn(named[1]) if named else "")

    def identity_is_certain(self) -> bool:
        return bool(self.issn())

    def sequence(self) -> int:
        return 1  # a day's editions are all in one issue
