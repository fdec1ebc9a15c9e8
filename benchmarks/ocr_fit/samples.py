"""Public-domain OCR to fit on. None has a true text, so a second reading of it stands in."""

import csv
import io
import os
import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image
from rapidfuzz.distance import Hamming, Indel, LCSseq
from wordfreq import word_frequency

from benchmarks.collection.corpus import CORPUS
from benchmarks.ocr_truth import TRUTH, Sample
from indexer.archive import Archive
from indexer.model import BROKEN, LINE_END, NO_SPACE, Article, Words, Zone
from indexer.search.tolerance import is_word

SCANNED = "ndnp-articles"
UNSCANNED = ("british-library", "ndnp-pages", "docworks-luxembourg", "enmap-articles")

_AGREED = 0.25  # of a text's printings, which must have a word for it to be taken as true
_LEAST_LIKENESS = 0.45  # between a stretch of OCR and the reading that stands for its true text
_LONGEST_STRETCH = 6
_COMMON = 2e-6
_CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "backnumber", "tesseract")


def read_reprints(folder: Path = TRUTH) -> list[Sample]:
    """Each printing of a text, with the printing that agrees best with all the others."""
    clusters = defaultdict(list)
    with (folder / "chronicling-america-reprints.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            clusters[row["cluster"]].append((row["page"], _strings(row["text"])))
    samples = []
    for printings in clusters.values():
        reference, is_sure = _consensus([strings for _, strings in printings])
        for page, strings in printings:
            paper, date, *_ = page.split("/")
            samples.append(_sample(paper, date, strings, reference, is_sure))
    return [sample for sample in samples if sample.lines]


def read_rescanned() -> list[Sample]:
    """Each article of the delivery that has scans, with Tesseract's reading of its lines."""
    samples = []
    for article, scans in _articles(SCANNED):
        second = [line for zone in article.zones for line in _reread(article, zone, scans)]
        strings, reference = _strings(_text(article.words)), _strings("\n".join(second))
        samples.append(_sample(SCANNED, article.date, strings, reference, _is_english))
    return [sample for sample in samples if sample.lines]


def read_unlabelled() -> Iterator[tuple[str, list[Sample]]]:
    """The language and the articles of each issue that has no second reading."""
    for name in UNSCANNED:
        issues = defaultdict(list)
        for article, _ in _articles(name):
            lines = _text(article.words).splitlines()
            issues[article.issue, article.language].append(Sample(name, article.date, lines, ""))
        yield from ((language[:2], samples) for (_, language), samples in issues.items())


def _articles(delivery: str) -> list[tuple[Article, dict[str, Path]]]:
    with tempfile.TemporaryDirectory() as scratch, Archive.create(scratch) as archive:
        archive.ingest([CORPUS / delivery], allow_missing=True)
        return [
            (view.article, {page.id: page.scan.path for page in view.issue.pages if page.scan})
            for view in archive.articles()
        ]


def _text(words: Words) -> str:
    ends = (
        "-\n" if flag & BROKEN else "\n" if flag & LINE_END else "" if flag & NO_SPACE else " "
        for flag in words.flags.tolist()
    )
    return "".join(map(str.__add__, words.text, ends))


def _strings(text: str) -> list[str]:
    """Each with the space or line end that follows it. Marked breaks are joined."""
    return re.findall(r"\S+\s?", re.sub(r"(?<=\w)[-\xad] *\n(?=\w)", "", text) + "\n")


def _bare(string: str) -> str:
    return re.sub(r"[\W_]", "", string).lower()


def _is_english(string: str) -> bool:
    return all(is_word(piece, "en") for piece in re.findall(r"[^\W_]+", string))


def _consensus(printings: Sequence[list[str]]) -> tuple[list[str], Callable[[str], bool]]:
    def threes(strings: list[str]) -> set[tuple[str, ...]]:
        words = list(filter(None, map(_bare, strings)))
        return set(zip(words, words[1:], words[2:], strict=False))

    least = _AGREED * len(printings)
    support = Counter(three for each in printings for three in threes(each))
    best = max(printings, key=lambda each: sum(support[three] - least for three in threes(each)))
    words = Counter(word for each in printings for word in set(map(_bare, each)))
    return best, lambda string: words[_bare(string)] >= least


def _sample(
    paper: str, date: str, strings: list[str], second: list[str], is_sure: Callable[[str], bool]
) -> Sample:
    """The OCR that a second reading confirms or corrects. The rest is left out."""
    kept: list[str] = []
    truth: list[str] = []
    second = [string for string in second if _bare(string)]
    worded = [at for at, string in enumerate(strings) if _bare(string)]
    ours = ["".join(strings[a:b]) for a, b in zip(worded, [*worded[1:], None], strict=False)]
    at = other = 0
    steps = LCSseq.editops(list(map(_bare, ours)), list(map(_bare, second)))
    for same, same_other, size in steps.as_matching_blocks():
        read, printed = ours[at:same], second[other:same_other]
        likeness = Indel.normalized_similarity(_bare("".join(read)), _bare("".join(printed)))
        short = 0 < len(read) <= _LONGEST_STRETCH
        if short and _is_as_printed("".join(read), " ".join(printed)):
            kept += read
            truth += read
        elif short and likeness >= _LEAST_LIKENESS and all(map(is_sure, printed)):
            kept += read
            truth += printed
        kept += ours[same : same + size]
        # Where the letters agree, one of the two may still have a stray mark among them.
        pairs = zip(ours[same : same + size], second[same_other:], strict=False)
        truth += (min(pair, key=lambda string: len(re.findall(r"\w+", string))) for pair in pairs)
        at, other = same + size, same_other + size
    return Sample(paper, date, "".join(kept).splitlines(), " ".join("".join(truth).split()))


def _is_as_printed(read: str, second: str) -> bool:
    """Whether two readings differ because an editor changed a word, or the second is wrong."""
    ours, theirs = (re.findall(r"[^\W_]+", each.lower()) for each in (read, second))
    own, other = (
        min((word_frequency(word, "en") for word in each), default=0) for each in (ours, theirs)
    )
    if "".join(ours) == "".join(theirs):
        return own > _COMMON and len(ours) < len(theirs)
    if min(map(len, ours)) < 2 or own < _COMMON:
        return False
    one_letter = Hamming.distance("".join(ours), "".join(theirs)) == 1
    return own >= other or (min(map(len, ours)) > 3 and not one_letter)


def _reread(article: Article, zone: Zone, scans: dict[str, Path]) -> Iterator[str]:
    """What Tesseract reads along each of a zone's lines."""
    strings, centres = _tesseract(scans[zone.page])
    words = article.words
    ends = np.flatnonzero(words.flags[zone.start : zone.stop] & LINE_END) + zone.start + 1
    for start, stop in zip([zone.start, *ends], ends, strict=False):
        boxes = words.boxes[start:stop]
        least, most = boxes[:, :2].min(axis=0), (boxes[:, :2] + boxes[:, 2:]).max(axis=0)
        within = np.flatnonzero(((centres >= least) & (centres <= most)).all(axis=1))
        yield " ".join(strings[at] for at in within[np.argsort(centres[within, 0])])


@cache
def _tesseract(scan: Path) -> tuple[list[str], np.ndarray]:
    """A page's strings and their centres. Reading takes half a minute, so it is kept on disk."""
    kept = _CACHE / f"{scan.stem}.tsv"
    if not kept.exists():
        picture = io.BytesIO()
        with Image.open(scan) as image:
            image.convert("L").save(picture, "PPM")
        command = ["tesseract", "-", "-", "--dpi", "300", "tsv"]
        _CACHE.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(subprocess.check_output(command, input=picture.getvalue()))
    rows = [line.split("\t") for line in kept.read_text("utf-8").splitlines()[1:]]
    rows = [row for row in rows if row[11].strip()]
    boxes = np.array([row[6:10] for row in rows], float)
    return [row[11] for row in rows], boxes[:, :2] + boxes[:, 2:] / 2


TUNING_READERS = {"reprints": read_reprints, "rescanned": read_rescanned}
