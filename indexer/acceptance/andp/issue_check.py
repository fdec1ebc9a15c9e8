"""One issue against the profile: its METS as a whole, each ALTO file, and its files' names."""

import os
import posixpath
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Final
from urllib.parse import unquote

from indexer.acceptance.andp.alto_check import AndpAltoCheck
from indexer.acceptance.andp.delivered import DeliveredIssue, Production, is_of_2008
from indexer.acceptance.andp.image_check import ImageCheck
from indexer.acceptance.andp.mods_check import ModsCheck
from indexer.acceptance.andp.premis_check import check_provenance
from indexer.acceptance.andp.structmap_check import StructMapCheck
from indexer.acceptance.inspection import FindingLog, Inspection
from indexer.formats.batch.pagelist import ListedPage
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.packages.mets.document import Mets, MetsFile
from indexer.formats.xml import Element, attribute, local_name, text_of

_USES: Final = {"image": ("IMAGEpage", "TIFFpage"), "alto": ("ALTOpage",)}
# What the profile says that these attributes "always" are. No reader depends on them.
_FIXED_ATTRIBUTES: Final = (
    ("{*}dmdSec/{*}mdWrap", "MDTYPE", "MODS"),
    ("{*}dmdSec[1]//{*}languageTerm", "type", "code"),
    ("{*}dmdSec[1]//{*}languageTerm", "authority", "rfc3066"),
    ("{*}dmdSec//{*}name", "type", "personal"),
    ("{*}dmdSec//{*}roleTerm", "type", "text"),
    ("{*}fileSec//{*}FLocat", "LOCTYPE", "URL"),
    ("{*}structMap//{*}area[@COORDS]", "SHAPE", "RECT"),
    ("{*}structMap//{*}area[@BEGIN]", "BETYPE", "IDREF"),
)
_FIXED_TEXTS: Final = {
    "{*}dmdSec[1]//{*}languageTerm": "en",
    "{*}dmdSec//{*}roleTerm": "creator",
    "{*}amdSec//{*}objectCategory": "file",
    "{*}amdSec//{*}relationshipType": "derivation",
    "{*}amdSec//{*}relationshipSubType": "is derivative of",
    "{*}amdSec//{*}eventType": "deskew",
    "{*}amdSec//{*}agentType": "deskewing software",
    "{*}amdSec//{*}agentIdentifierValue": "DeskewingSoftware",
    "{*}amdSec//{*}linkingAgentIdentifierValue": "DeskewingSoftware",
    "{*}amdSec//{*}relatedObjectSequence": "0",
    "{*}amdSec//{*}relatedEventSequence": "0",
} | {
    f"{{*}}amdSec//{{*}}{kind}IdentifierType": "National Library of Australia"
    for kind in (
        *("object", "relatedObject", "linkingObject"),
        *("event", "relatedEvent", "agent", "linkingAgent"),
    )
}
# The profile's own spelling comes first, and then the registered one.
_MIME_TYPES: Final = {"image": ("image/tif", "image/tiff"), "alto": ("text/xml", "application/xml")}


class AndpIssueCheck:
    def __init__(self, inspection: Inspection, flagged: Sequence[ListedPage]) -> None:
        """`flagged` are the rows of its batch's page list that are flagged as targets."""
        self._inspection = inspection
        self._records = ModsCheck(inspection)
        self._structure = StructMapCheck(inspection, self._records)
        self._images = ImageCheck(inspection)
        self._flagged = flagged if is_of_2008(inspection.mets.path) else ()
        self._production = _production(inspection.mets)

    def check_mets(self, found: Mapping[MetsFile, Path], batch: Path | None) -> DeliveredIssue:
        self._inspection.log.ran("profile")
        self._records.check_header()
        title, issn, date = self._records.check_issue()
        self._structure.check([row for row in self._flagged if row.date == date.value])
        self._check_file_section()
        check_provenance(self._inspection, self._structure.images)
        self._check_fixed_values()
        for file in self._inspection.mets.files.values():
            if file.kind == "image" and (kind := self._images.check(file, found.get(file))):
                self._production.image_types.add(kind)
        pages = tuple(self._structure.pages.values())
        issue = DeliveredIssue(
            self._inspection.mets.path, title, issn, date, pages, self._production
        )
        self._check_names(issue, found, batch)
        return issue

    def image_of(self, alto: MetsFile) -> MetsFile | None:
        return self._structure.images.get(alto)

    def check_alto(self, file: MetsFile, path: Path, root: Element) -> None:
        alto, image = AndpAltoCheck(path, root, self._inspection.log), self.image_of(file)
        alto.check(image, self._structure.block_categories[file.id])
        self._production.software.update(alto.software())
        if image:
            self._images.check_size(image, path, root)

    def _check_names(
        self, issue: DeliveredIssue, found: Mapping[MetsFile, Path], batch: Path | None
    ) -> None:
        """Files and directories are named for what they hold. `found` is where each file is."""
        inspection, images, log = self._inspection, self._structure.images, self._inspection.log
        log.ran("names")
        _check_mets_name(inspection, issue, in_batch=bool(batch))
        for file in inspection.mets.files.values():
            if href_steps(file.href) and file.id != file.name:
                inspection.fault("file-id", file.element, f"the ID of {file.name} is {file.id}")
            is_image = file.kind == "image" and file.href
            if batch and is_image and not _IMAGE_NAME.fullmatch(file.name):
                message = f"{file.name} is not named like nlaImageSeq-900000-b.tif"
                inspection.fault("image-name", file.element, message)
        for file, path in found.items():
            _check_href(inspection, file, path)
        for alto, image in images.items():
            name = found[alto].name.removesuffix(".gz") if alto in found else alto.name
            if name != f"{Path(image.name).stem}.xml":
                inspection.fault("alto-name", alto.element, f"the ALTO of {image.name} is {name}")
        if batch:
            _check_directories(issue, [found[a] for a in images if a in found], batch, log)
        else:
            log.omit("The batch's and its directories': no whole batch was given.", "names")

    def _check_file_section(self) -> None:
        mets, fault = self._inspection.mets, self._inspection.fault
        self._records.only(mets.root, "fileSec", mets.root.findall("{*}fileSec"))
        for file in mets.files.values():
            self._records.only(file.element, "FLocat", file.element.findall("{*}FLocat"))
            group = next(file.element.iterancestors("{*}fileGrp"), file.element)
            use, allowed = group.get("USE", "").strip(), _USES.get(file.kind, ())
            if allowed and use.lower() not in map(str.lower, allowed):
                fault("value-invalid", group, f"USE is “{use}”, not {' or '.join(allowed)}")
            stated, types = file.element.get("MIMETYPE", "").strip(), _MIME_TYPES.get(file.kind)
            if types and stated.lower() not in types:
                message = f"the MIMETYPE of {file.name} is “{stated}”, not {types[0]}"
                fault("attribute-differs", file.element, message)

    def _check_fixed_values(self) -> None:
        for path, name, value in _FIXED_ATTRIBUTES:
            for element in self._inspection.mets.root.iterfind(path):
                if attribute(element, name.lower()) != value:
                    message = f'{local_name(element)} does not have {name}="{value}"'
                    self._inspection.fault("attribute-differs", element, message)
                    break  # one program wrote them all alike
        for path, value in _FIXED_TEXTS.items():
            for element in self._inspection.mets.root.iterfind(path):
                if text_of(element).lower() != value.lower():
                    message = f"{local_name(element)} is “{text_of(element)}”, not “{value}”"
                    self._inspection.fault("value-differs", element, message)
                    break


def _production(mets: Mets) -> Production:
    later_form = "2009" if any("tiffpage" in file.use for file in mets.files.values()) else "2010"
    header = mets.root.find("{*}metsHdr")
    times = () if header is None else (header.get(n, "") for n in ("CREATEDATE", "LASTMODDATE"))
    days = re.findall(r"\d{4}-\d\d-\d\d", " ".join(times))
    creators = mets.root.iterfind("{*}metsHdr/{*}agent[@ROLE='CREATOR']/{*}name")
    return Production(
        specification="2008" if is_of_2008(mets.path) else later_form,
        finished=max(days, default=""),
        software=set(map(text_of, creators)) - {""},
        image_types=set(),
    )


# The prefix is the contributing library's: nla.news, slv.news.
_TITLE: Final = r"[a-z]+\.[a-z]+-issn(?P<issn>\d{7}[\dxX])"
_METS_NAME: Final = re.compile(rf"(issue-)?{_TITLE}_(?P<date>\d{{8}})\.xml")
_ISSUE_FOLDER: Final = re.compile(rf"{_TITLE}/(?P<date>\d{{8}})")
_IMAGE_NAME: Final = re.compile(r"(nlaImageSeq-[1-9]\d*|.+-s\d+)-[a-z]\.\w+")


def _check_href(inspection: Inspection, file: MetsFile, path: Path) -> None:
    """Ingest finds a file that is not quite where its href says, but the profile is exact."""
    steps = href_steps(unquote(file.href))
    if not steps or not path.is_relative_to(inspection.source.root):
        return  # the library's own copy of an image
    actual = Path(os.path.relpath(path, inspection.mets.path.parent)).as_posix()
    if posixpath.normpath("/".join(steps)) not in (actual, actual.removesuffix(".gz")):
        inspection.fault("href-inexact", file.element, f"the file is {actual}, not {file.href}")


def _check_mets_name(inspection: Inspection, issue: DeliveredIssue, *, in_batch: bool) -> None:
    path = issue.path
    if named := _METS_NAME.fullmatch(path.name):
        if fault := _disagreement(named, issue):
            inspection.log.add("mets-name", path, None, f"the file's name has {fault}")
    # Since 2009 the profile asks only this much, but a batch keeps the names of 2008.
    elif in_batch or not re.fullmatch(r"issue-.+\.xml", path.name):
        inspection.log.add("mets-name", path, None, f"the METS file is named {path.name}")
    first = inspection.mets.root.find("{*}dmdSec")
    if first is not None and (name := first.get("ID", "").strip()) != path.stem:
        inspection.fault("first-dmdsec-id", first, f"its ID is “{name}”, not “{path.stem}”")


def _check_directories(issue: DeliveredIssue, alto: list[Path], top: Path, log: FindingLog) -> None:
    folder = issue.path.parent
    place = folder.relative_to(top).as_posix()
    named = _ISSUE_FOLDER.fullmatch(place)
    if fault := _disagreement(named, issue) if named else "the wrong form":
        log.add("directory-name", issue.path, None, f"the directory {place}/ has {fault}")
    for path in alto:
        if path.parent != folder / "pages":
            log.add("directory-name", path, None, "it is not in its issue's pages/")


def _disagreement(named: re.Match[str], issue: DeliveredIssue) -> str:
    for kind, stated in (("ISSN", issue.issn.value), ("date", issue.date.value)):
        if stated and named[kind.lower()].upper() != stated:
            return f"the {kind} {named[kind.lower()]}, but the MODS has {stated}"
    return ""
