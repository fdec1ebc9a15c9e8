"""An issue's files and directories are named for what they hold."""

import os
import posixpath
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Final
from urllib.parse import unquote

from indexer.acceptance.andp.delivered import DeliveredIssue
from indexer.acceptance.inspection import Inspection
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.packages.mets.document import MetsFile

# The prefix is the contributing library's: nla.news, slv.news.
_TITLE: Final = r"[a-z]+\.[a-z]+-issn(?P<issn>\d{7}[\dxX])"
_METS_NAME: Final = re.compile(rf"(issue-)?{_TITLE}_(?P<date>\d{{8}})\.xml")
_ISSUE_FOLDER: Final = re.compile(rf"{_TITLE}/(?P<date>\d{{8}})")
_IMAGE_NAME: Final = re.compile(r"(nlaImageSeq-[1-9]\d*|.+-s\d+)-[a-z]\.\w+")


def check_names(
    inspection: Inspection,
    issue: DeliveredIssue,
    images: Mapping[MetsFile, MetsFile],
    found: Mapping[MetsFile, Path],
    batch: Path | None,
) -> None:
    """`images` has each ALTO file's image, and `found` where each file is."""
    inspection.log.ran("names")
    _check_mets_name(inspection, issue, in_batch=bool(batch))
    for file in inspection.mets.files.values():
        if href_steps(file.href) and file.id != file.name:
            inspection.fault("file-id", file.element, f"the ID of {file.name} is {file.id}")
        if batch and file.kind == "image" and file.href and not _IMAGE_NAME.fullmatch(file.name):
            message = f"{file.name} is not named like nlaImageSeq-900000-b.tif"
            inspection.fault("image-name", file.element, message)
    for file, path in found.items():
        _check_href(inspection, file, path)
    for alto, image in images.items():
        name = found[alto].name.removesuffix(".gz") if alto in found else alto.name
        if name != f"{Path(image.name).stem}.xml":
            inspection.fault("alto-name", alto.element, f"the ALTO of {image.name} is {name}")
    if batch:
        _check_directories(inspection, issue, [found[a] for a in images if a in found], batch)
    else:
        inspection.log.omit("The batch's and its directories': no whole batch was given.", "names")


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


def _check_directories(
    inspection: Inspection, issue: DeliveredIssue, alto: list[Path], batch: Path
) -> None:
    folder = issue.path.parent
    place = folder.relative_to(batch).as_posix()
    named = _ISSUE_FOLDER.fullmatch(place)
    if fault := _disagreement(named, issue) if named else "the wrong form":
        message = f"the directory {place}/ has {fault}"
        inspection.log.add("directory-name", issue.path, None, message)
    for path in alto:
        if path.parent != folder / "pages":
            inspection.log.add("directory-name", path, None, "it is not in its issue's pages/")


def _disagreement(named: re.Match[str], issue: DeliveredIssue) -> str:
    for kind, stated in (("ISSN", issue.issn.value), ("date", issue.date.value)):
        if stated and named[kind.lower()].upper() != stated:
            return f"the {kind} {named[kind.lower()]}, but the MODS has {stated}"
    return ""
