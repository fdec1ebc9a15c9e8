"""Reading test deliveries back, and altering them first."""

import re

from indexer.errors import DeliveryError
from indexer.formats import find_sources, forget_image_roots, read_issue
from indexer.formats.reading import ReadOptions
from indexer.search.analysis.hyphens import plain_text
from tests.support.deliveries.mets import div, dmd, document, file, mods, tag

ISSUE = mods("titleInfo/title", "The Test Gazette") + mods("originInfo/dateIssued", "1901-03-02")


def read_all(path, *, loose=False, **options):
    forget_image_roots()
    readings = []
    for source in find_sources(path, loose=loose):
        if isinstance(source, DeliveryError):
            raise source
        readings.append(read_issue(source, ReadOptions(**options)))
    return readings


def read(path, **options):
    (reading,) = read_all(path, **options)
    return reading


def texts(reading):
    return [" ".join(plain_text(article.words).split()) for article in reading.content.articles]


def notices(reading):
    return {notice.code: notice.message for notice in reading.notices}


def edit(path, old, new, count=0):
    """Replace a pattern in a file, and fail if it is not there."""
    text, changes = re.subn(old, new, path.read_text("utf-8"), count=count, flags=re.S)
    assert changes, f"{old!r} is not in {path.name}"
    path.write_text(text, "utf-8")


def string(content, x=10, y=10, **attributes):
    place = {"HPOS": x, "VPOS": y, "WIDTH": 50, "HEIGHT": 20}
    return tag("String", CONTENT=content, **(place | attributes))


def line(*parts, **attributes):
    return tag("TextLine", *parts, **attributes)


def block(identifier, text, y=10, **attributes):
    """Return a TextBlock of one line, whose words start 60 pixels apart."""
    words = [string(word, 10 + 60 * place, y) for place, word in enumerate(text.split())]
    place = {"HPOS": 10, "VPOS": y, "WIDTH": 60 * len(words) - 10, "HEIGHT": 20}
    return tag("TextBlock", line("<SP/>".join(words)), ID=identifier, **(place | attributes))


def alto(*blocks, unit="pixel", width=1000, height=1400):
    description = tag("Description", tag("MeasurementUnit", unit)) if unit else ""
    page = tag("Page", tag("PrintSpace", *blocks), ID="P1", WIDTH=width, HEIGHT=height)
    return tag("alto", description, tag("Layout", page))


def write_mets(
    folder, *pages, items=(), issue=ISSUE, records=(), links="", name="mets.xml", **root
):
    """Write the given ALTO pages and a general METS, in which their ids are A1, A2 and so on."""
    folder.mkdir(parents=True, exist_ok=True)
    numbers = range(1, len(pages) + 1)
    for number, page in zip(numbers, pages, strict=True):
        (folder / f"{number}.xml").write_text(page, "utf-8")
    leaves = (div("page", tag("mets:fptr", FILEID=f"A{n}"), ID=f"phys{n}") for n in numbers)
    mets = document(
        dmd("issue", issue),
        *records,
        tag("mets:fileSec", tag("mets:fileGrp", *(file(f"A{n}", f"{n}.xml") for n in numbers))),
        tag("mets:structMap", div("physSequence", *leaves, ID="phys0"), TYPE="PHYSICAL"),
        tag("mets:structMap", div("issue", *items, ID="log0", DMDID="issue"), TYPE="LOGICAL"),
        links and tag("mets:structLink", links),
        **root,
    )
    (folder / name).write_text(mets, "utf-8")
    return folder / name
