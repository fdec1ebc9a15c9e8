"""Reads one issue, from its METS to the model."""

from collections import Counter
from dataclasses import replace

from indexer.errors import DeliveryError
from indexer.formats import limits, xml
from indexer.formats.assembly.article_builder import Articles
from indexer.formats.assembly.identity import identify
from indexer.formats.assembly.ids import Ids
from indexer.formats.assembly.page_loading import PageOpener
from indexer.formats.assembly.word_assignment import Claims
from indexer.formats.assembly.zones import words_of
from indexer.formats.categories import category_table
from indexer.formats.discovery.finder import FileFinder, inside
from indexer.formats.load_log import LoadLog
from indexer.formats.packages.folder import mets_for_folder
from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.logical_map import Contents
from indexer.formats.packages.mets.physical_map import Leaf, is_missing_issue, list_leaves
from indexer.formats.packages.mets.profiles import profile_of
from indexer.formats.reading import Reading, ReadOptions, Source
from indexer.model import IssueStatus, IssueText


def read_issue(source: Source, options: ReadOptions) -> Reading:
    """Raises DeliveryError if the issue cannot be loaded whole."""
    notes = LoadLog(source.path, allow_missing=options.allow_missing)
    finder = FileFinder(source, options.image_roots)
    mets = _open(source, finder, notes)
    profile = profile_of(mets, source.root)
    leaves = list_leaves(profile, options.date_order)
    _check_pages(source, leaves)
    issue = identify(profile, options, notes)
    ids = Ids(issue.id)
    opener = PageOpener(profile, finder, options, notes)
    sheets = opener.open(leaves, ids)

    terms = category_table(profile.name).extended(options.categories)
    for sheet in sheets:
        sheet.find_figures(terms)
    contents = Contents(mets, terms, leaves)
    # Beside a logical map, a constituent that it leaves out is a draft that was replaced.
    if profile.constituents_are_items and profile.records and not contents.items:
        contents.add_constituents(profile.records[0])
    claims = Claims(contents, sheets, notes)
    maker = Articles(issue, profile, terms, claims, notes, options.language)
    articles = [maker.article(item, sheets, ids) for item in contents.items if item.is_article]
    articles += filter(None, map(maker.unsegmented, sheets))
    furniture = {sheet.page.id: words_of(claims.furniture(sheet)) for sheet in sheets}

    spoken = Counter(article.language for article in articles if article.language)
    issue = replace(
        issue,
        pages=tuple(sheet.page for sheet in sheets),
        languages=issue.languages or tuple(tag for tag, _ in spoken.most_common()),
        status=IssueStatus.MISSING if is_missing_issue(profile) else IssueStatus.PRESENT,
    )
    counts = claims.counts()
    return Reading(
        content=IssueText(issue, tuple(articles), {k: v for k, v in furniture.items() if len(v)}),
        profile="loose" if source.path.is_dir() else profile.name,
        identity_is_certain=profile.identity_is_certain(),
        words=counts._replace(furniture=counts.furniture + opener.suppressed_words),
        notices=notes.notices(),
        files=tuple(dict.fromkeys(notes.files + profile.consulted)),
        complete=notes.complete,
    )


def _check_pages(source: Source, leaves: list[Leaf]) -> None:
    limits.check(source.path, len(leaves), limits.ISSUE_PAGES, "pages")
    if not any(leaf.status for leaf in leaves):
        cause = "all its pages are suppressed by their labels" if leaves else "it lists no pages"
        raise DeliveryError(source.path, cause)


def _open(source: Source, finder: FileFinder, notes: LoadLog) -> Mets:
    path = source.path
    notes.files.append(path)
    if path.is_dir():
        return mets_for_folder(path)
    if not inside(path, [source.root.resolve()]):
        raise DeliveryError(path, "it is a link that leads outside the delivery")
    root, mended = xml.load(path, xml.read_bytes(path))
    if mended:
        notes.tell("mended", mended)

    def load_record(href: str) -> xml.Element | None:
        found = finder.delivered(href)
        if not found or found in notes.files or xml.root_name(found) not in ("mods", "dc", ""):
            return None
        notes.files.append(found)
        return xml.parse(found)

    return Mets(path, root, load_record)
