"""CCS docWorks, which most national libraries' article-level deliveries come from."""

import re
from typing import ClassVar

from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.profiles.general import Profile
from indexer.formats.xml import text_of

# Luxembourg's: "Jg. 12, nº 288".
_YEAR_AND_NUMBER = re.compile(r"(?i)(?:jg|vol)\.?\s*(.*?),\s*n[º°or]+\.?\s*(.+)")


class DocWorks(Profile):
    name: ClassVar = "docworks"

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        header = text_of(mets.root.find("{*}metsHdr")).lower()
        return "docworks" in header or any(name.startswith("MODSMD_") for name in mets.described)

    def volume(self) -> str:
        both = _YEAR_AND_NUMBER.match(super().number())
        return super().volume() or (both[1] if both and both[1] != "unknown" else "")

    def number(self) -> str:
        both = _YEAR_AND_NUMBER.match(super().number())
        return both[2] if both else super().number()
