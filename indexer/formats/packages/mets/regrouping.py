"""Edits a METS tree so that it describes exactly one whole issue.

An issue in two files is joined into one tree, and an issue in a file of several is cut out. The
edits are to `Mets.root`, so the caller must make a new `Mets` from that afterwards.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Final

from indexer.formats.dates import before_date
from indexer.formats.discovery.hrefs import fold
from indexer.formats.packages.mets.document import Div, Mets
from indexer.formats.packages.mets.profiles.general import ISSUE_TYPES
from indexer.formats.xml import Element

_JOINED_PREFIX: Final = "joined-"  # for the second file's IDs, which may repeat the first's


def join_contents(mets: Mets, contents: Mets) -> None:
    """Move the logical map and records of `contents` into `mets`.

    The two list the same OCR files under different IDs, so the files are matched by name.
    """
    if not contents.logical:
        return
    id_by_name = {fold(file.name): file.id for file in mets.files.values()}
    new_ids = {file.id: id_by_name.get(fold(file.name), "") for file in contents.files.values()}
    struct_map = next(contents.logical.element.iterancestors("{*}structMap"), None)
    struct_map = contents.logical.element if struct_map is None else struct_map
    for element in struct_map.iter("{*}fptr", "{*}area"):
        if name := new_ids.get(element.get("FILEID", "").strip()):
            element.set("FILEID", name)
    for div in contents.logical.walk():
        div.element.set("DMDID", " ".join(_JOINED_PREFIX + name for name in div.records))
    _move_records(mets, contents)
    mets.root.append(struct_map)


def join_anchor(mets: Mets, anchor: Mets) -> None:
    """Move the paper's record from Goobi's anchor file to the top of the logical map.

    Nothing changes if the top division already has a record.
    """
    if mets.logical and anchor.logical and not mets.records(mets.logical):
        names = (_JOINED_PREFIX + name for name in anchor.logical.records)
        mets.logical.element.set("DMDID", " ".join(names))
        _move_records(mets, anchor)


def _move_records(mets: Mets, other: Mets) -> None:
    """Move every dmdSec of `other` into `mets`, with a prefix on its IDs."""
    for section in other.root.findall("{*}dmdSec"):
        for element in section.iter("{*}dmdSec", "{*}relatedItem"):
            if name := element.get("ID", "").strip():
                element.set("ID", _JOINED_PREFIX + name)
        mets.root.append(section)


def issues_of(mets: Mets) -> dict[str, Div]:
    """Return the issue divisions of a METS file that has several, by ID or else by number.

    The result is empty if there is only one issue, or if any issue's pages cannot be told.
    """
    for top in filter(None, (mets.logical, mets.physical)):
        divs = [div for div in top.walk() if _is_single_issue(div)]
        if len(divs) > 1 and all(_PageIndex(mets).pages_of_each(divs)):
            has_ids = len({div.id for div in divs} - {""}) == len(divs)
            return {
                div.id.replace("/", "-") if has_ids else str(number): div
                for number, div in enumerate(divs, 1)
            }
    return {}


def _is_single_issue(div: Div) -> bool:
    """Return whether a division is an issue that neither points at a file nor holds others."""
    return (
        div.type in ISSUE_TYPES
        and div.element.find("{*}mptr") is None
        and not any(inner.type in ISSUE_TYPES for child in div.children for inner in child.walk())
    )


def keep_issue(mets: Mets, issues: Iterable[Div], chosen: Div) -> None:
    """Remove every issue but `chosen`, with the pages, files and records that only they use."""
    issues, index = list(issues), _PageIndex(mets)
    owners: dict[Div, set[Div]] = defaultdict(set)
    for issue, pages in zip(issues, index.pages_of_each(issues), strict=True):
        for page in pages:
            owners[page].add(issue)
    dropped = [issue for issue in issues if issue is not chosen]
    page_owners = {issues[0]}
    for page in index.pages:
        # A page that no issue names goes with the page before it.
        page_owners = owners[page] or page_owners
        if chosen not in page_owners:
            dropped.append(page)
    removed = {inner for div in dropped for inner in div.walk()}
    divs = [div for top in (mets.logical, mets.physical) if top for div in top.walk()]
    for div in reversed(divs):  # also remove each day or month that is left empty
        if div.children and removed.issuperset(div.children):
            removed.add(div)
    remaining = [div for div in divs if div not in removed]
    files = _file_ids(removed) - _file_ids(remaining)
    records = {name for div in removed for name in div.records}
    records -= {name for div in remaining for name in div.records}
    unused = [div.element for div in removed]
    unused += [mets.files[name].element for name in files if name in mets.files]
    unused += [
        section for section in mets.root.findall("{*}dmdSec") if section.get("ID") in records
    ]
    for element in unused:
        _remove(element)
    # The volume's own numbering, and its label, are not the issue's.
    orders = {page: page.order for page in index.pages if page.order and page not in removed}
    first_order = min(orders.values(), default=1)
    for page, order in orders.items():
        page.element.set("ORDER", str(order - first_order + 1))
    mets.root.set("LABEL", before_date(mets.label))
    mets.root.attrib.pop("OBJID", "")


class _PageIndex:
    """The page divisions of a physical map, indexed by the IDs and files within them."""

    def __init__(self, mets: Mets) -> None:
        self._links = mets.links
        divs = list(mets.physical.walk()) if mets.physical else []
        self.pages = [div for div in divs if div.type == "page"] or [d for d in divs if d.areas]
        self._by_id = {inner.id: page for page in self.pages for inner in page.walk() if inner.id}
        self._by_file: dict[str, list[Div]] = defaultdict(list)
        for page in self.pages:
            for name in _file_ids(page.walk()):
                self._by_file[name].append(page)
        self._physical_issues = {div.id: div for div in divs if div.type in ISSUE_TYPES}

    def pages_of_each(self, issues: list[Div]) -> list[set[Div]]:
        """Return each issue's pages: those that it contains, links to or shares a file with."""
        all_pages, pages_by_issue = set(self.pages), []
        for issue in issues:
            divs = list(issue.walk())
            linked = [name for div in divs for name in self._links.get(div.id, ())]
            for name in linked:
                if name in self._physical_issues:
                    divs += self._physical_issues[name].walk()
            pages_by_issue.append(
                all_pages.intersection(divs)
                | {self._by_id[name] for name in linked if name in self._by_id}
                | {page for name in _file_ids(divs) for page in self._by_file.get(name, ())}
            )
        return pages_by_issue


def _file_ids(divs: Iterable[Div]) -> set[str]:
    return {area.file for div in divs for area in div.areas}


def _remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
