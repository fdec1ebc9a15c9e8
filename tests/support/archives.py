"""Archives for tests: two shared ones to read, and fresh ones to change."""

from contextlib import ExitStack
from itertools import count

import pytest

from indexer.archive import Archive
from tests.support.paths import SAMPLE

SAMPLE_CONTRIBUTOR = "Wattle Creek Public Library"


def _loaded(archive, paths, **options):
    report = archive.ingest(paths, **options)
    assert report.succeeded, (list(map(str, report.refused)), report.index_fault)
    return archive


@pytest.fixture(scope="session")
def sample_archive(tmp_path_factory):
    with Archive.create(tmp_path_factory.mktemp("sample")) as archive:
        yield _loaded(archive, [SAMPLE], contributor=SAMPLE_CONTRIBUTOR, logo=SAMPLE / "logo.png")


@pytest.fixture(scope="session")
def ndnp_archive(shared, tmp_path_factory):
    with Archive.create(tmp_path_factory.mktemp("ndnp")) as archive:
        yield _loaded(archive, [shared / "corpus/ndnp-articles"])


@pytest.fixture
def make_archive(tmp_path):
    numbers = count(1)
    with ExitStack() as opened:

        def make(*paths, engine=None, database=None, **options):
            directory = tmp_path / f"archive-{next(numbers)}"
            archive = opened.enter_context(Archive.create(directory, engine, database))
            return _loaded(archive, paths, **options)

        yield make


@pytest.fixture(params=["embedded", "elasticsearch"])
def engine(request):
    if request.param == "embedded":
        return "embedded"
    return request.getfixturevalue("elasticsearch_url")
