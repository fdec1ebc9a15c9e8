"""`ingest --strict`: refusing what acceptance would."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from indexer.acceptance import Finding, validate
from indexer.errors import DeliveryError
from indexer.ingest.preparing import Job, Refusal, refuse
from indexer.ingest.report import Observer


def accepted(
    jobs: Sequence[Job], schemas: Path | None, observer: Observer
) -> Iterator[Job | Refusal]:
    """A fault in one issue refuses that issue; a fault of the batch refuses them all."""
    by_delivery: defaultdict[Path, list[Job]] = defaultdict(list)
    for job in jobs:
        by_delivery[job.source.delivery].append(job)
    observer.starting("Checking", len(jobs))
    for delivery, its_jobs in by_delivery.items():
        options = its_jobs[0].options
        checked = validate(
            delivery, image_roots=options.image_roots, schemas=schemas, options=options
        )
        faults: defaultdict[Path | None, list[Finding]] = defaultdict(list)
        for finding in checked.findings:
            if finding.severity == "error":
                faults[finding.source].append(finding)
        for job in its_jobs:
            if found := faults[job.source.path] or faults[None]:
                yield refuse(job, _refusal(job, found))
            else:
                yield job
        observer.advanced(len(its_jobs))


def _refusal(job: Job, faults: Sequence[Finding]) -> DeliveryError:
    first = faults[0]
    more = f"; `backnumber validate` lists {len(faults) - 1} more" if len(faults) > 1 else ""
    cause = f"{first.message.rstrip('.')} [{first.code}], so {job.source.path.name} is refused"
    return DeliveryError(first.path, cause + more, first.line)
