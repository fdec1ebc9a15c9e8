"""Which issue of which publication this is: from its package, else the options, else the path."""

import re
from datetime import date as Day
from datetime import timedelta
from pathlib import Path

from indexer.errors import DeliveryError
from indexer.formats.assembly import ids
from indexer.formats.dates import dates_in_path, find_dates, read_date, without_range
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.discovery.path_names import PLACEHOLDER, SEPARATORS, is_name, paper_in_path
from indexer.formats.editions import edition_sequence, names_an_edition, split_edition
from indexer.formats.encodings import legible
from indexer.formats.packages.description import IssueMetadata
from indexer.formats.reading import ReadOptions
from indexer.formats.values import key
from indexer.model import Issue, IssueStatus, Publication, day_span

_NUMBERING = re.compile(r"(?i)[\s,;]+(?:no|nr|n°|nº|vol|issue|ausgabe)\b\.?\s*\d*\W*$")
_WITH_PLACE = re.compile(r"(.+?)\.?(?:\s*\[\w+\])?\s*\(([^()]+)\)\.?")
_LEADS_TO_A_DATE = re.compile(r",? (?:vom|du|of|van|del|for)$")
_ONLY_AN_ARTICLE = re.compile(r"(?i)the|der|die|das|l[ae]|el|il|de|het|o")
_NEAR = timedelta(days=7)  # a title may give the last day of its issue's week


def identify(metadata: IssueMetadata, options: ReadOptions, log: LoadLog) -> Issue:
    """The issue, as yet without its pages."""
    date = _date(metadata, options, log)
    name, place = _name(metadata, options, log, date)
    # Where the id comes from the name, it has no date, and only the article that came with it.
    publication_id = ids.slug(metadata.publication_id or _id_name(metadata, name).casefold())
    name, in_title = _LEADS_TO_A_DATE.sub("", name), ""
    # With no identifier, or where each title has its own, the edition is a paper by itself.
    if metadata.publication_id and not metadata.identity_is_certain:
        name, in_title = split_edition(name)
    edition = metadata.edition or in_title or _edition_beside(name, metadata)
    name = _with_article(name, metadata)
    publication = Publication(publication_id, name, metadata.issn, metadata.place or place)
    sequence = metadata.sequence
    if sequence == 1 and not metadata.identity_is_certain:
        sequence = edition_sequence(edition)
    if metadata.restriction:
        message = (
            f"its access condition is {metadata.restriction!r}, but all its text and images are"
            f" served; `backnumber embargo {publication_id}` can keep it from readers"
        )
        log.tell("access-condition", message)
    return Issue(
        id=ids.issue_id(publication.id, date, metadata.sequence, options.id_suffix),
        publication=publication,
        date=date,
        printed_date=metadata.printed_date,
        sequence=ids.suffix_sequence(options.id_suffix) or sequence,
        edition=edition,
        volume=metadata.volume,
        number=metadata.number,
        languages=metadata.languages,
        script=metadata.script,
        contributor=metadata.contributor,
        access_condition=metadata.access_condition,
        title_record=metadata.title_record,
        status=IssueStatus.MISSING if metadata.is_missing else IssueStatus.PRESENT,
    )


def _date(metadata: IssueMetadata, options: ReadOptions, log: LoadLog) -> str:
    path, order = log.path, options.date_order
    given = read_date(options.date, order)
    if options.date and len(given) != 1:
        raise DeliveryError(path, f"--date {options.date!r} is no date: write it as 1901-03-02")
    stated = [(text, read_date(text, order)) for text in metadata.dates]
    # A bare year in a label is as likely to be part of the paper's name.
    labelled = [(text, read_date(text, order)) for text in metadata.labels]
    readings = [(text, dates) for text, dates in stated if dates]
    readings += [(text, dates) for text, dates in labelled if dates and len(dates[0]) > 4]
    from_path = metadata.path_dates if metadata.named_by else dates_in_path(path, order)
    # A span of years is more likely the paper's run than the issue's date, so it comes last.
    spans = [(text, dates) for text in metadata.spans if (dates := read_date(text, order))]
    readings += [span for span in spans if len(span[1][0]) > 4 or not (given or from_path)]
    sure = [dates[0] for dates in (*(d for _, d in readings), given, from_path) if len(dates) == 1]

    if readings:
        text, dates = readings[0]
        date = _settle(path, text, dates, sure)
        if len(date) < 10 and not metadata.identity_is_certain:
            date = next((finer for finer in sure if finer.startswith(f"{date}-")), date)
    elif given and not (from_path and options.is_one_of_many):
        date = given[0]
        if from_path and not any(date.startswith(shown) for shown in from_path):
            log.tell("date-overridden", f"its path shows {from_path[0]}, but --date made it {date}")
        elif options.is_one_of_many:
            message = f"it has no date, so it takes {date} from --date, as does any other with none"
            log.tell("date-from-option", message)
    elif from_path:
        date = _settle(path, "the date in its path", from_path, [])
        unused = ". --date corrects a path only for an issue that is loaded by itself" * bool(given)
        log.tell("date-from-path", f"it has no date, so {date} is from its path{unused}")
    else:
        fault = f"its date, {stated[0][0]!r}, cannot be read" if stated else "it has no date"
        advice = "put it in each issue's file or folder name, or load one by itself with --date"
        raise DeliveryError(path, f"{fault}, and its path shows none; {advice}")
    if stated and not stated[0][1]:
        log.tell("bad-date", f"its date, {stated[0][0]!r}, cannot be read; {date} was used")
    return date


def _settle(path: Path, text: str, dates: tuple[str, ...], sure: list[str]) -> str:
    agreed = dates if len(dates) == 1 else [date for date in sure if date in dates]
    if not agreed:
        cause = f"day and month cannot be told apart in {text!r}: {dates[0]} or {dates[1]}"
        raise DeliveryError(path, f"{cause}; say which with --date-order dmy or --date-order mdy")
    return agreed[0]


def _name(
    metadata: IssueMetadata, options: ReadOptions, log: LoadLog, date: str
) -> tuple[str, str]:
    """The publication's name, and its place if that is given with the name."""
    for title in metadata.names:
        name = _undated(title, date) if _date_at(without_range(title), date) is not None else title
        if not PLACEHOLDER.fullmatch(key(name)):
            return name, ""
    for label in metadata.labels:
        if is_name(name := _undated(label, date)) and not re.fullmatch(r"\S*_\S*", label):
            match = _WITH_PLACE.fullmatch(name) if metadata.labels_give_place else None
            return (match[1], match[2]) if match else (name, "")
    if options.publication.strip():
        return legible(options.publication.strip()), ""
    path, is_package = metadata.named_by or log.path, not metadata.named_by
    in_path = paper_in_path(path, options.date_order, is_package=is_package)
    if name := metadata.publication_id or legible(in_path):
        message = f"it does not name its publication, so {name!r} stands in"
        log.tell("name-from-path", f"{message}; `backnumber papers` can rename it")
        return name, ""
    advice = "load this paper's issues by themselves, with --publication"
    raise DeliveryError(log.path, f"it does not name its publication; {advice}")


def _id_name(metadata: IssueMetadata, name: str) -> str:
    if not find_dates(name):
        return name
    cut = (_undated(each) if find_dates(each) else each for each in (name, *metadata.names))
    labelled = (each for each in map(_undated, metadata.labels) if is_name(each))
    names = (each for each in cut if not PLACEHOLDER.fullmatch(key(each)))
    return next(names, None) or next(labelled, name)


def _edition_beside(name: str, metadata: IssueMetadata) -> str:
    """One that another title or a label adds, as in `Gazette, 2 March 1901, Late Edition`."""
    for text in (*metadata.names, *metadata.labels):
        rest = without_range(text[:500]).removeprefix(name)
        pieces = (
            [rest[: dates[0].start()], rest[dates[0].end() :]]
            if (dates := find_dates(rest))
            else [rest]
        )
        for piece in pieces:
            edition = _NUMBERING.sub("", piece) if piece[-1:].isdigit() else piece
            edition = edition.strip(f"{SEPARATORS})")
            # A title that does not start with the paper's name may be another name for it.
            is_added = text.startswith(name) or len(edition.split()) == 1
            if is_added and names_an_edition(edition):
                return edition
    return ""


def _with_article(name: str, metadata: IssueMetadata) -> str:
    """One record may leave out the "Der" that another has."""
    for article, rest in metadata.leading_articles:
        if re.match(rf"{re.escape(name)}(?!\w)", rest, re.IGNORECASE):
            return article + rest[: len(name)]
    return name


def _undated(label: str, date: str = "") -> str:
    """A label without its numbering and the issue's date; or any date, if none is given."""
    label = without_range(label[:500])
    name = _NUMBERING.sub("", label[: _date_at(label, date)].rstrip(SEPARATORS))
    return _NUMBERING.sub("", name).rstrip(SEPARATORS)


def _date_at(text: str, date: str) -> int | None:
    """Where the issue's date starts in a title. Another day is part of the name, unless it is
    only added at the end, as the dates of the paper's run are."""
    for match in find_dates(text):
        before, after = text[: match.start()].rstrip(), text[match.end() :]
        if date and _ONLY_AN_ARTICLE.fullmatch(before):
            continue  # a paper may be named for the day on which it began
        if before.endswith(("(", "[")):
            is_added = not re.match(r"[^)\]]*[)\]] \w", after)
        else:
            is_added = before.endswith(tuple(SEPARATORS)) and not any(map(str.isalpha, after))
        if not date or is_added or _is_near(read_date(match[0]), date):
            return match.start()
    return None


def _is_near(readings: tuple[str, ...], date: str) -> bool:
    """True also of a day that does not exist, which no paper is named after."""
    first, last = map(Day.fromisoformat, day_span(date))
    days = [Day.fromisoformat(day_span(reading)[0]) for reading in readings]
    return not days or any(first - _NEAR <= day <= last + _NEAR for day in days)
