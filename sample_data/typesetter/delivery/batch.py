"""Writes the batch in the NLA's layout of 2008, with its page list, manifest and check file."""

import csv
import shutil
from collections.abc import Iterator
from pathlib import Path

from lxml.builder import E
from lxml.etree import strip_tags
from PIL import Image

from sample_data.typesetter.delivery.alto import alto
from sample_data.typesetter.delivery.articles import gather
from sample_data.typesetter.delivery.markup import md5, write_xml
from sample_data.typesetter.delivery.mets import mets
from sample_data.typesetter.makeup import DPI
from sample_data.typesetter.plan import Division, Frame, Issue, Plan
from sample_data.typesetter.press import print_frame


def write_batch(plan: Plan, out: Path) -> Path:
    """Write the batch's folder in `out`, in place of any earlier one, and return it."""
    root = out / plan.batch
    if root.exists():
        shutil.rmtree(root)
    files: dict[str, Path] = {}
    for issue in plan.issues:
        _write_issue(issue, plan.library, root / issue.folder, files)
    rows = list(_page_records(plan))
    with (root / "pagelist.csv").open("w", encoding="ascii", newline="") as pagelist:
        csv.writer(pagelist, lineterminator="\n").writerows(row.values() for row in rows)
    pages = (
        E.page(
            {field: value for field, value in row.items() if value},
            size=str(files[row["filename"]].stat().st_size),
            md5=md5(files[row["filename"]]),
        )
        for row in rows
    )
    write_xml(E.batch(*pages, name=plan.batch), root / f"{plan.batch}.xml")
    (root / f"{plan.batch}.chk").write_bytes("".join(_check_lines(plan, root)).encode("ascii"))
    return root


def write_unzoned(plan: Plan, out: Path) -> None:
    """Write the issues that have no articles, each in its own folder in `out`."""
    for issue in plan.unzoned:
        folder = out / f"{issue.date:%Y%m%d}"
        shutil.rmtree(folder, ignore_errors=True)
        _write_issue(issue, plan.library, folder, {})


def _write_issue(issue: Issue, library: str, folder: Path, files: dict[str, Path]) -> None:
    """Write an issue's scans, ALTO and METS into `folder`.

    `files` has the path of every file written so far, by name, and gains this issue's. A target
    that several issues share is written only once.
    """
    folder.mkdir(parents=True)
    formes = {}
    for frame in issue.frames:
        if frame.image and frame.image not in files:
            scan, forme = print_frame(issue, frame, library)
            files[frame.image] = folder / "pages" / frame.image
            _write_scan(scan, files[frame.image])
            if forme and frame.alto:
                formes[frame] = forme
    articles = gather(formes)
    for frame in formes:
        parts = [part for article in articles for part in article.parts if part.frame == frame]
        path = files[str(frame.alto)] = folder / "pages" / str(frame.alto)
        page = alto(frame, parts)
        if not issue.is_zoned:
            strip_tags(page, "ComposedBlock")
        write_xml(page, path)
    write_xml(
        mets(issue, articles if issue.is_zoned else [], files, folder), folder / f"{issue.name}.xml"
    )


def _write_scan(scan: Image.Image, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    scan.save(path, compression="group4", dpi=(DPI, DPI))


def _page_records(plan: Plan) -> Iterator[dict[str, str]]:
    """Yield a page list row for each image, with the fields in the specification's order."""
    listed = set()
    for issue in plan.issues:
        for frame in issue.frames:
            if not frame.image or frame.image in listed:
                continue
            listed.add(frame.image)
            edition, supplement, section = (
                _division(frame, kind) for kind in ("edition", "supplement", "section")
            )
            yield {
                "title": issue.paper.name,
                "issn": issue.paper.issn,
                "date": f"{issue.date:%Y%m%d}",
                "page": str(frame.number),
                "edition": str(edition.number),
                "editionName": edition.name,
                "supplement": str(supplement.number),
                "supplementName": supplement.name,
                "section": str(section.number),
                "sectionName": section.name,
                "supplementDate": f"{supplement.date:%Y%m%d}" if supplement.date else "",
                "filename": frame.image,
                "target": "" if frame.alto else "y",
            }


def _division(frame: Frame, kind: str) -> Division:
    """Return the frame's edition, supplement or section, or one numbered 0 if it has none."""
    return frame.division if frame.division and frame.division.kind == kind else Division(kind, 0)


def _check_lines(plan: Plan, root: Path) -> Iterator[str]:
    """Yield the text of the check file: a line for each issue, then each file's MD5."""
    for issue in plan.issues:
        yield f'<batch="{plan.batch.partition("-")[2]}"><issn="{issue.paper.issn}">'
        yield f'<issuedate="{issue.date:%Y%m%d}">\n'
    for path in sorted(root.rglob("*")):
        if path.is_file():
            yield f"{md5(path)} /{path.relative_to(root).as_posix()}\n"
