"""OCR tolerance through the product's own ingest and search."""

import re

from benchmarks import ocr_recall
from benchmarks.ocr_truth import READERS
from indexer.archive import SearchRequest
from tests.support.deliveries import Story, write_issue
from tests.support.paths import CHECKOUT


def test_one_short_article_is_enough(tmp_path, make_archive):
    text = "The Pieasury ofleied Smyth a house for his finfulnefs, said the Govern ment."
    write_issue(tmp_path / "issue", [Story(text)])
    archive = make_archive(tmp_path / "issue")

    def highlighted(query, **options):
        results = archive.search(SearchRequest(query=query, **options)).results
        return [box.text.strip(",.") for result in results for box in result.highlights]

    assert highlighted("Treasury offered sinfulness") == ["Pieasury", "ofleied", "finfulnefs"]
    assert highlighted("government") == ["Govern", "ment"]
    assert highlighted("horse") == highlighted("Smith") == highlighted('"Treasury"') == []
    assert highlighted("Treasury", tolerant=False) == []


def test_tiny_benchmark_recovers_misses_in_every_file(slow, shared):
    figures = ocr_recall.run(tiny=True, folder=shared / "ocr-truth")
    tolerant = [row for row in figures if row.method == "tolerant"]
    for kind in "one word", "three words":
        rows = [row for row in tolerant if row.kind == kind]
        assert [row.file for row in rows] == list(READERS)
        assert sum(row.recovered for row in rows) / len(rows) > 0.3
        assert min(row.precision for row in rows) >= 0.9


def test_the_fit_reads_none_of_the_files_that_are_for_measuring():
    source = "".join(path.read_text() for path in (CHECKOUT / "benchmarks/ocr_fit").glob("*.py"))
    assert not re.search(r"\bREADERS|read_(overproof|bln600|passages)", source)
