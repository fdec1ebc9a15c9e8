"""The notice of acceptance or rejection, for the contractor (statement of work, 2.10 and 2.11)."""

from collections import Counter
from collections.abc import Iterator

from indexer.acceptance.criteria import Verdict
from indexer.acceptance.summary import DeliverySummary


def notice(delivery: DeliverySummary) -> str:
    """Return the notice for a delivery as plain text, to paste into an e-mail."""
    return "\n".join(_lines(delivery))


def _lines(delivery: DeliverySummary) -> Iterator[str]:
    name = delivery.path.name
    if delivery.verdict is Verdict.UNDECIDED:
        yield f"No notice yet for {name}: {delivery.unmarked:,} of its marks are still to be made."
    elif delivery.verdict is Verdict.ACCEPTED:
        yield f"Notice of acceptance: {name}"
        yield "It passed the automatic checks, and its sample met every acceptance level."
        yield f"Pages: {delivery.pages:,}. Articles: {delivery.articles:,}."
    else:
        yield f"Notice of rejection: {name}"
        yield from _reasons(delivery)
        if delivery.batch:
            number, this_round = delivery.batch
            next_name = f"{name.partition('-')[0]}-{number:04}R{this_round + 1}"
            yield f"Re-process the batch, and deliver it as {next_name} within 7 working days."


def _reasons(delivery: DeliverySummary) -> Iterator[str]:
    """Yield a line for each kind of error, each missed level, and each item that failed it."""
    for code, count in Counter(delivery.errors).items():
        yield f"- Automatic checks: {code} ({count:,})."
    for result in delivery.results:
        if result.verdict is Verdict.REJECTED:
            yield (
                f"- {result.criterion.heading}: {result.passed:,} of {result.judged:,} right "
                f"({result.percentage}), but {result.criterion.level}% must be right."
            )
            for item in result.failures:
                note = delivery.marks[item].note
                yield f"    {item}: {note}" if note else f"    {item}"
