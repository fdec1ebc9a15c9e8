"""Makes one METS tree of one issue: by joining two files, or by cutting an issue out of several."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Final

from indexer.formats.dates import before_date
from indexer.formats.discovery.hrefs import fold
from indexer.formats.packages.mets.document import Div, Mets
from indexer.formats.packages.mets.profiles.general import ISSUE_TYPES
from indexer.formats.xml import Element

_JOINED: Final = "joined-"  # before the second file's IDs, which may be the first's too


def join_contents(mets: Mets, contents: Mets) -> None:
    """Give `mets.root` the logical map of another file, which names the same OCR."""
    if not contents.logical:
        return
    ours = {fold(file.name): file.id for file in mets.files.values()}
    same = {file.id: ours.get(fold(file.name), "") for file in contents.files.values()}
    struct_map = next(contents.logical.element.iterancestors("{*}structMap"), None)
    struct_map = contents.logical.element if struct_map is None else struct_map
    for element in struct_map.iter("{*}fptr", "{*}area"):
        if name := same.get(element.get("FILEID", "").strip()):
            element.set("FILEID", name)
    for div in contents.logical.walk():
        div.element.set("DMDID", " ".join(_JOINED + name for name in div.records))
    _take_records(mets, contents)
    mets.root.append(struct_map)


def join_anchor(mets: Mets, anchor: Mets) -> None:
    """Goobi keeps the paper's own record in a second file."""
    if mets.logical and anchor.logical and not mets.records(mets.logical):
        names = (_JOINED + name for name in anchor.logical.records)
        mets.logical.element.set("DMDID", " ".join(names))
        _take_records(mets, anchor)


def _take_records(mets: Mets, other: Mets) -> None:
    for section in other.root.findall("{*}dmdSec"):
        for element in section.iter("{*}dmdSec", "{*}relatedItem"):
            if name := element.get("ID", "").strip():
                element.set("ID", _JOINED + name)
        mets.root.append(section)


def issues_of(mets: Mets) -> dict[str, Div]:
    """By name, where it has several and each has pages of its own."""
    for top in filter(None, (mets.logical, mets.physical)):
        divs = [
            div
            for div in top.walk()
            if div.type in ISSUE_TYPES
            and div.element.find("{*}mptr") is None
            and not any(
                inner.type in ISSUE_TYPES for child in div.children for inner in child.walk()
            )
        ]
        if len(divs) > 1 and all(_PageIndex(mets).pages_of_each(divs)):
            has_ids = len({div.id for div in divs} - {""}) == len(divs)
            return {
                div.id.replace("/", "-") if has_ids else str(number): div
                for number, div in enumerate(divs, 1)
            }
    return {}


def keep_issue(mets: Mets, issues: Iterable[Div], kept: Div) -> None:
    """Take the other issues out of `mets.root`, with the pages, files and records only they use."""
    issues, index = list(issues), _PageIndex(mets)
    owners: dict[Div, set[Div]] = defaultdict(set)
    for issue, pages in zip(issues, index.pages_of_each(issues), strict=True):
        for page in pages:
            owners[page].add(issue)
    dropped = [issue for issue in issues if issue is not kept]
    last = {issues[0]}
    for page in index.pages:  # one that no issue names goes with the page before it
        if kept not in (last := owners[page] or last):
            dropped.append(page)
    gone = {inner for div in dropped for inner in div.walk()}
    divs = [div for top in (mets.logical, mets.physical) if top for div in top.walk()]
    for div in reversed(divs):  # and each day or month that is left empty
        if div.children and gone.issuperset(div.children):
            gone.add(div)
    left = [div for div in divs if div not in gone]
    files = _files(gone) - _files(left)
    records = {name for div in gone for name in div.records}
    records -= {name for div in left for name in div.records}
    unused = [div.element for div in gone]
    unused += [mets.files[name].element for name in files if name in mets.files]
    unused += [each for each in mets.root.findall("{*}dmdSec") if each.get("ID") in records]
    for element in unused:
        _remove(element)
    # The volume's own numbering, and its label, are not the issue's.
    own = [page for page in index.pages if page not in gone]
    if orders := [page.order for page in own if page.order]:
        for page in (page for page in own if page.order):
            page.element.set("ORDER", str((page.order or 0) - min(orders) + 1))
    mets.root.set("LABEL", before_date(mets.label))
    mets.root.attrib.pop("OBJID", "")


class _PageIndex:
    def __init__(self, mets: Mets) -> None:
        self._links = mets.links
        divs = list(mets.physical.walk()) if mets.physical else []
        self.pages = [div for div in divs if div.type == "page"] or [d for d in divs if d.areas]
        self._by_id = {inner.id: page for page in self.pages for inner in page.walk() if inner.id}
        self._by_file: dict[str, list[Div]] = defaultdict(list)
        for page in self.pages:
            for name in _files(page.walk()):
                self._by_file[name].append(page)
        self._groups = {div.id: div for div in divs if div.type in ISSUE_TYPES}

    def pages_of_each(self, issues: list[Div]) -> list[set[Div]]:
        pages, found = set(self.pages), []
        for issue in issues:
            divs = list(issue.walk())
            linked = [name for div in divs for name in self._links.get(div.id, ())]
            divs += [
                d for name in linked if name in self._groups for d in self._groups[name].walk()
            ]
            found.append(
                pages.intersection(divs)
                | {self._by_id[name] for name in linked if name in self._by_id}
                | {page for name in _files(divs) for page in self._by_file.get(name, ())}
            )
        return found


def _files(divs: Iterable[Div]) -> set[str]:
    return {area.file for div in divs for area in div.areas}


def _remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
