"""OCR tolerance through the product's own ingest and search."""

from benchmarks import ocr_recall
from benchmarks.ocr_truth import READERS
from indexer.archive import SearchRequest
from tests.support.deliveries import Story, write_issue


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


def test_tiny_benchmark_recovers_half_the_misses_in_held_out_papers(shared):
    figures = ocr_recall.run(tiny=True, folder=shared / "ocr-truth")
    tolerant = [row for row in figures if (row.part, row.method) == ("held out", "tolerant")]
    assert [row.file for row in tolerant] == ["overProof", "BLN600"]
    for row in tolerant:
        assert row.recovered >= 0.5
        assert row.precision >= 0.93


def test_a_third_of_each_file_is_held_out(shared):
    for read in READERS.values():
        samples = read(shared / "ocr-truth")
        assert len(samples) / 3 < sum(sample.held_out for sample in samples) < len(samples)
