"""Princeton's Blue Mountain magazines, whose URNs name the title, the date and the sequence."""

import re
from contextlib import suppress
from functools import cached_property
from typing import ClassVar

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.finder import inside
from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.packages.mets.profiles.general import Profile

_ISSUE_ID = re.compile(r"(bmtn[a-z]{3})_(\d{4}(?:-\d\d){0,2})_(\d\d)")
_TITLE_DEPTH = 5  # bmtnID/issues/CCYY/MM/DD_II


class BlueMountain(Profile):
    name: ClassVar = "blue-mountain"
    usual_dpi: ClassVar = 400
    constituents_are_items: ClassVar = True

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        return _issue_id(mets) is not None

    @cached_property
    def _parts(self) -> tuple[str, ...]:
        match = _issue_id(self.mets)
        return match.groups() if match else ()

    @cached_property
    def title_record(self) -> ModsRecord | None:
        """The title's own record, at the top of its folder, where that is in the delivery."""
        for folder in self.mets.path.parents[:_TITLE_DEPTH]:
            for kind in ("mods", "mets"):
                path = folder / f"{self._parts[0]}.{kind}.xml"
                if path.is_file() and inside(path, [self.root]):
                    self.consulted.append(path)
                    with suppress(DeliveryError):  # the issue's own record is enough
                        if record := ModsRecord.within(xml.parse(path), ""):
                            return record
        return None

    def publication_names(self) -> list[str]:
        return [
            *(self.title_record.titles() if self.title_record else ()),
            *super().publication_names(),
        ]

    def publication_id(self) -> str:
        return self._parts[0]

    def identity_is_certain(self) -> bool:
        return True

    def dates(self) -> list[str]:
        return [self._parts[1]]

    def sequence(self) -> int:
        return max(int(self._parts[2]), 1)

    def contributor(self) -> str:
        return super().contributor() or next(iter(self.mets.agents("creator")), "")

    def publication_records(self) -> list[ModsRecord]:
        return [*self.records, *filter(None, [self.title_record])]


def _issue_id(mets: Mets) -> re.Match[str] | None:
    document = xml.text_of(mets.root.find("{*}metsHdr/{*}metsDocumentID"))
    first = next(iter(mets.described.values()), None)
    identifiers = first.texts("identifier") if first else []
    return _ISSUE_ID.search(
        " ".join([mets.root.get("OBJID", ""), document, *identifiers, mets.path.name])
    )
