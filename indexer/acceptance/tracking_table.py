"""The tracking report (statement of work, 2.3): a row for each round of each batch."""

import csv
from collections.abc import Mapping, Sequence
from typing import Any, Final, NamedTuple, TextIO

from indexer.acceptance.criteria import Verdict
from indexer.acceptance.summary import DeliverySummary
from indexer.formats.batch.cells import escape_formula
from indexer.model import ADVERTISING, FAMILY_NOTICES, LISTS, NEWS

_CATEGORIES: Final = (NEWS, ADVERTISING, FAMILY_NOTICES, LISTS)


class TrackingRow(NamedTuple):
    """One row of the table. The field names are the keys in the JSON report."""

    delivery: str
    batch: int | None
    round: int | None
    rounds: int | None  # the number of the batch's latest round
    image_type: str
    titles: str  # each with its years
    pages: int
    articles: int
    processed: str
    status: str
    decided: str
    specification: str
    software: str
    percentages: Mapping[str, float]  # of articles, by category

    def cells(self) -> list[Any]:
        """Return the row's values in the order of `COLUMNS`."""
        return [
            *("" if value is None else value for value in self[:-1]),
            *self.percentages.values(),
        ]


COLUMNS: Final = (
    *("Delivery", "Batch", "Round", "Rounds", "Image type", "Titles and years", "Pages"),
    *("Articles", "Processed", "QA status", "Decided", "Specification", "Software"),
    *(f"% {category}" for category in _CATEGORIES),
)


def tracking_rows(deliveries: Sequence[DeliverySummary]) -> list[TrackingRow]:
    """Return a row for each delivery: batches by number and round, and then the others."""
    ordered = sorted(deliveries, key=lambda d: (d.batch is None, d.batch or (0, 0), d.path))
    latest_rounds = dict(delivery.batch for delivery in ordered if delivery.batch)
    return [_row(delivery, latest_rounds) for delivery in ordered]


def write_tracking(rows: Sequence[TrackingRow], file: TextIO) -> None:
    """Write the table as CSV, escaping any text that a spreadsheet would run as a formula."""
    writer = csv.writer(file)
    writer.writerow(COLUMNS)
    for row in rows:
        writer.writerow(
            escape_formula(cell) if isinstance(cell, str) else cell for cell in row.cells()
        )


def _row(delivery: DeliverySummary, latest_rounds: Mapping[int, int]) -> TrackingRow:
    batch = delivery.batch
    status: str = delivery.verdict
    if status is Verdict.UNDECIDED and batch and batch.round < latest_rounds[batch.number]:
        status = "superseded"
    elif status is Verdict.UNDECIDED:
        status = "in manual checks" if delivery.has_marks else "awaiting manual checks"
    titles = (
        f"{title}, {'–'.join(dict.fromkeys(date[:4] for date in dates))}"
        for title, dates in delivery.titles.items()
    )
    return TrackingRow(
        delivery=delivery.path.name,
        batch=batch.number if batch else None,
        round=batch.round if batch else None,
        rounds=latest_rounds[batch.number] if batch else None,
        image_type=", ".join(delivery.image_types),
        titles="; ".join(titles),
        pages=delivery.pages,
        articles=delivery.articles,
        processed=delivery.finished,
        status=status,
        decided=delivery.decided,
        specification=", ".join(delivery.specifications or delivery.profiles),
        software="; ".join(delivery.software),
        percentages={name: round(100 * delivery.share(name), 1) for name in _CATEGORIES},
    )
