"""What each known producer does its own way. docs/formats.md says how to add one."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import ClassVar

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.finder import inside
from indexer.formats.packages.mets.document import Div, Mets
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.packages.mets.profiles.general import Profile, read_issn
from indexer.model import TitleRecord

_ANDP_FILE_NAME = re.compile(r"(?i)\.news-\s*issn(\d{7}[\dx])")
_BLUE_MOUNTAIN_ID = re.compile(r"(bmtn[a-z]{3})_(\d{4}(?:-\d\d){0,2})_(\d\d)")
_TITLE_DEPTH = 5  # bmtnID/issues/CCYY/MM/DD_II
# Luxembourg's: "Jg. 12, nº 288".
_YEAR_AND_NUMBER = re.compile(r"(?i)(?:jg|vol)\.?\s*(.*?),\s*n[º°or]+\.?\s*(.+)")


class Andp(Profile):
    """The National Library of Australia's profile, in its 2008, 2009 and 2010 forms."""

    name: ClassVar = "andp"
    usual_dpi: ClassVar = 400
    deskews: ClassVar = True
    shares_targets: ClassVar = True
    labels_every_target: ClassVar = True

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        uses = (file.use for file in mets.files.values())
        return (
            any(re.search("(alto|image|tiff)page", use) for use in uses)
            or bool(_ANDP_FILE_NAME.search(mets.path.name))
            or bool(mets.logical and any(d.type == "articlezone" for d in mets.logical.walk()))
        )

    def issn(self) -> str:
        bare = (read_issn(text) for r in self.records for text in r.texts("identifier", ""))
        named = _ANDP_FILE_NAME.search(self.mets.path.name)
        return super().issn() or next(filter(None, bare), read_issn(named[1]) if named else "")

    def identity_is_certain(self) -> bool:
        return bool(self.issn())

    def sequence(self) -> int:
        return 1  # a day's editions are all in one issue

    def identifiers(self) -> list[str]:
        names = [self.mets.path.stem, *(record.id for record in self.issue_records)]
        names += [name.removeprefix("issue-") for name in names]  # as they were until 2009
        return super().identifiers() + [name for name in names if _ANDP_FILE_NAME.search(name)]

    def publication_identifiers(self) -> list[str]:
        own = [f"nla.news-{self.publication_id()}"] if self.issn() else []
        return super().publication_identifiers() + own


class BlueMountain(Profile):
    """Princeton's Blue Mountain magazines, whose URNs name the title, the date and the sequence."""

    name: ClassVar = "blue-mountain"
    usual_dpi: ClassVar = 400
    constituents_are_items: ClassVar = True
    creator_is_contributor: ClassVar = True

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        return _blue_mountain_id(mets) is not None

    @cached_property
    def _parts(self) -> tuple[str, ...]:
        match = _blue_mountain_id(self.mets)
        return match.groups() if match else ()

    @cached_property
    def _title(self) -> ModsRecord | None:
        records = (ModsRecord.within(root, "") for root in self._title_files("mods", "mets"))
        return next(filter(None, records), None)

    def _title_files(self, *kinds: str) -> Iterator[xml.Element]:
        """The title's own files, at the top of its folder, where that is in the delivery."""
        for folder in self.mets.path.parents[:_TITLE_DEPTH]:
            for kind in kinds:
                path = folder / f"{self._parts[0]}.{kind}.xml"
                if path.is_file() and inside(path, [self.root]):
                    self.consulted.append(path)
                    with suppress(DeliveryError):  # the issue's own record is enough
                        yield xml.parse(path)

    def title_record(self) -> TitleRecord:
        record = self._title.as_title_record() if self._title else super().title_record()
        essays = (root.iterfind("{*}text//{*}p") for root in self._title_files("tei"))
        paragraphs = filter(None, map(xml.text_of, next(essays, ())))
        return record._replace(history=(*record.history, *paragraphs))

    def identifiers(self) -> list[str]:
        return super().identifiers() + _blue_mountain_urns("_".join(self._parts))

    def publication_identifiers(self) -> list[str]:
        own = [value for _, value in self._title.identifiers()] if self._title else []
        return super().publication_identifiers() + own + _blue_mountain_urns(self._parts[0])

    def publication_names(self) -> list[str]:
        own = self._title.titles() if self._title else []
        return own + super().publication_names()

    def publication_id(self) -> str:
        return self._parts[0]

    def identity_is_certain(self) -> bool:
        return True

    def dates(self) -> list[str]:
        return [self._parts[1]]

    def sequence(self) -> int:
        return max(int(self._parts[2]), 1)

    def publication_records(self) -> list[ModsRecord]:
        return [*self.records, *filter(None, [self._title])]


def _blue_mountain_urns(name: str) -> list[str]:
    """It names a title or an issue, its METS and its MODS."""
    return [name, *(f"urn:PUL:bluemountain:{kind}{name}" for kind in ("", "td:", "dmd:"))]


def _blue_mountain_id(mets: Mets) -> re.Match[str] | None:
    document = xml.text_of(mets.root.find("{*}metsHdr/{*}metsDocumentID"))
    first = next(iter(mets.described.values()), None)
    identifiers = first.texts("identifier") if first else []
    names = [mets.root.get("OBJID", ""), document, *identifiers, mets.path.name]
    return _BLUE_MOUNTAIN_ID.search(" ".join(names))


class Enmap(Profile):
    """The Europeana Newspapers METS ALTO Profile: simple, full, and as docWorks writes it."""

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


class Ndnp(Profile):
    """The Library of Congress's National Digital Newspaper Program, by page or by article."""

    name: ClassVar = "ndnp"
    labels_give_place: ClassVar = True
    creator_is_contributor: ClassVar = True

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        return ":ndnp:" in f"{mets.root.get('TYPE')} {mets.root.get('PROFILE')}".lower()

    def publication_id(self) -> str:
        return self._lccn() or super().publication_id()

    def identity_is_certain(self) -> bool:
        return bool(self._lccn())

    def is_missing(self, div: Div) -> bool:
        notes = (record.text("note", "noteaboutreproduction") for record in self.mets.records(div))
        return any(note.lower().startswith("not digitized") for note in notes)

    def _lccn(self) -> str:
        found = (record.text("identifier", "lccn") for record in self.records)
        return next(filter(None, found), "").replace(" ", "").lower()


class BritishLibrary(Profile):
    """The British Library and Findmypast, whose articles reach their text through structLink."""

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
        longest = max((place for found in places for place in found), key=len, default="")
        return super().contributor() or longest


class DocWorks(Profile):
    """CCS docWorks, which most national libraries' article-level deliveries come from."""

    name: ClassVar = "docworks"

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        header = xml.text_of(mets.root.find("{*}metsHdr")).lower()
        return "docworks" in header or any(name.startswith("MODSMD_") for name in mets.described)

    def volume(self) -> str:
        both = _YEAR_AND_NUMBER.match(super().number())
        return super().volume() or (both[1] if both and both[1] != "unknown" else "")

    def number(self) -> str:
        both = _YEAR_AND_NUMBER.match(super().number())
        return both[2] if both else super().number()


# docWorks comes last because it also writes Blue Mountain, ENMAP and the British Library's.
_PROFILES: tuple[type[Profile], ...] = (Andp, BlueMountain, Enmap, Ndnp, BritishLibrary, DocWorks)


def profile_of(mets: Mets, root: Path | None = None) -> Profile:
    """An unknown producer gets the general reading."""
    profile = next((profile for profile in _PROFILES if profile.recognises(mets)), Profile)
    return profile(mets, (root or mets.path.parent).resolve())
