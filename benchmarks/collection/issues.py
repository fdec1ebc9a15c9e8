"""Generate issues. Each depends only on the seed and its number, so any range can be made."""

import hashlib
import multiprocessing
import shutil
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from random import Random
from typing import Final

from benchmarks.collection.alto import AltoWriter, GeneratedArticle
from benchmarks.collection.corpus import Word
from benchmarks.collection.mets import Paper, WrittenPage, mets
from benchmarks.collection.text import text_generator
from indexer.model import ADVERTISING, FAMILY_NOTICES, LISTS, NEWS

PAGES_PER_ISSUE: Final = 4
YEARS: Final = range(1840, 1955)

_ARTICLES_PER_PAGE: Final = 10
_WORDS_PER_PAGE: Final = (3500, 4300)  # broken words bring the ALTO's strings to about 4,000
_SHORTEST_ARTICLE: Final = 15
_CATEGORY_SHARES: Final = {NEWS: 70, ADVERTISING: 17, LISTS: 10, FAMILY_NOTICES: 3}
_DAYS: Final = 41_999  # a prime, so no paper has a date twice
_STRIDE: Final = 15_013


def _paper(n: int) -> Paper:
    """Return the nth invented paper, with a valid ISSN. Every fourth is in French."""
    digits = f"99901{n:02}"
    check_digit = -sum(int(digit) * (8 - position) for position, digit in enumerate(digits)) % 11
    language = "fr" if n % 4 == 3 else "en"
    return Paper(f"The Invented Gazette {n + 1}", digits + "0123456789X"[check_digit], language)


PAPERS: Final = tuple(map(_paper, range(40)))


def write_issues(folder: Path, numbers: range, scan: Path, seed: int, workers: int = 1) -> None:
    """Write the issues with these numbers. Every page's image is a link to one copy of `scan`."""
    folder.mkdir(parents=True)
    linked = Path(shutil.copy(scan, folder / "scan"))
    write = partial(_write_issue, folder, linked, seed)
    if workers == 1:
        for number in numbers:
            write(number)
    else:
        with multiprocessing.get_context("spawn").Pool(workers) as pool:
            pool.map(write, numbers)
    linked.unlink()


def _write_issue(delivery: Path, scan: Path, seed: int, number: int) -> None:
    rng = Random(f"{seed} {number}")
    paper = PAPERS[number % len(PAPERS)]
    day = date(YEARS.start, 1, 1) + timedelta(number * _STRIDE % _DAYS)
    title = f"nla.news-issn{paper.issn.lower()}"
    folder = delivery / title / f"{day:%Y%m%d}"
    (folder / "pages").mkdir(parents=True)
    pages = []
    for page in range(PAGES_PER_ISSUE):
        stem = f"nlaImageSeq-{number * PAGES_PER_ISSUE + page + 1}-b"
        articles = list(_generate_articles(paper.language, page * _ARTICLES_PER_PAGE + 1, rng))
        writer = AltoWriter(rng)
        alto = writer.page(page + 1, articles)
        (folder / "pages" / f"{stem}.xml").write_bytes(alto)
        (folder / "pages" / f"{stem}.tif").hardlink_to(scan)
        pages.append(WrittenPage(stem, hashlib.md5(alto).hexdigest(), articles, writer.zones))
    name = f"issue-{title}_{day:%Y%m%d}"
    (folder / f"{name}.xml").write_text(mets(name, paper, day, pages), "utf-8")


def _generate_articles(language: str, first: int, rng: Random) -> Iterator[GeneratedArticle]:
    """Yield a page's articles, numbered from `first`: many short ones and a few long ones."""
    shares = [rng.lognormvariate(0, 1) for _ in range(_ARTICLES_PER_PAGE)]
    generator = text_generator(language)
    words = rng.randint(*_WORDS_PER_PAGE) - _SHORTEST_ARTICLE * len(shares)
    for number, share in enumerate(shares, first):
        [category] = rng.choices(list(_CATEGORY_SHARES), list(_CATEGORY_SHARES.values()))
        length = rng.randint(2, 6) if category in (NEWS, LISTS) else 0
        heading = [
            Word(text.upper(), confidence) for text, confidence in generator.write(length, rng)
        ]
        body = generator.write(_SHORTEST_ARTICLE + int(words * share / sum(shares)), rng)
        yield GeneratedArticle(number, category, heading, body)
