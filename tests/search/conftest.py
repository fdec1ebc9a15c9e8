import secrets
from contextlib import contextmanager

import pytest
from elasticsearch import Elasticsearch

from indexer.search.engines import open_engine
from tests.search.corpus import Corpus


@contextmanager
def _engines(url, directory):
    """Gives a function that opens one and the same index anew, as another process would."""
    alias, opened = f"test-{secrets.token_hex(6)}", []

    def reopen():
        opened.append(open_engine(url, directory, alias))
        return opened[-1]

    reopen.alias, reopen.directory = alias, directory
    yield reopen
    for engine in opened:
        engine.close()
    if url != "embedded":
        with Elasticsearch(url) as client:
            for index in client.indices.get_alias(index=f"{alias}*"):
                client.indices.delete(index=index)


@pytest.fixture(scope="session", params=["embedded", "elasticsearch"])
def engine_url(request):
    return (
        "embedded" if request.param == "embedded" else request.getfixturevalue("elasticsearch_url")
    )


@pytest.fixture
def reopen(engine_url, tmp_path):
    with _engines(engine_url, tmp_path / "index") as reopen:
        yield reopen


@pytest.fixture
def empty_corpus(reopen):
    """For tests of ranking, which the remains of earlier articles would sway."""
    return Corpus(reopen())


@pytest.fixture(scope="module")
def corpus(engine_url, tmp_path_factory):
    with _engines(engine_url, tmp_path_factory.mktemp("index")) as reopen:
        yield Corpus(reopen())


@pytest.fixture
def reopen_embedded(tmp_path):
    with _engines("embedded", tmp_path / "index") as reopen:
        yield reopen


@pytest.fixture
def reopen_elasticsearch(elasticsearch_url, tmp_path):
    with _engines(elasticsearch_url, tmp_path) as reopen:
        yield reopen
