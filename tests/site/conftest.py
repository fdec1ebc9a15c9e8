import pytest

from indexer.archive import Archive
from tests.support.serving import served
from tests.support.town import Reader, in_languages, write_town
from webapp.app import create_app


@pytest.fixture(scope="session")
def town_papers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    write_town(folder)
    return folder


@pytest.fixture(scope="session")
def town(town_papers, tmp_path_factory):
    with Archive.create(tmp_path_factory.mktemp("town-archive")) as archive:
        archive.ingest([town_papers], allow_missing=True, contributor="Town Library", workers=1)
        yield archive


@pytest.fixture(scope="session")
def reader(town):
    return Reader(create_app(town).test_client())


@pytest.fixture(scope="session")
def town_url(town):
    with served(town) as url:
        yield url


@pytest.fixture(scope="session")
def multilingual(town):
    with in_languages(town, "en", "fr", "de") as archive:
        yield archive


@pytest.fixture(scope="session")
def multilingual_url(multilingual):
    with served(multilingual) as url:
        yield url
