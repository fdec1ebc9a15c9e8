"""What only a cluster does: sharing, security, pushing back and going away."""

import logging
from dataclasses import replace

import pytest
from elasticsearch import BadRequestError, Elasticsearch

from indexer.errors import ArchiveError, UnavailableError
from indexer.model import Publication
from indexer.search.documents.builder import build_documents
from indexer.search.documents.fields import FORMAT, IndexOutdatedError
from indexer.search.engines import open_engine
from indexer.search.engines.elasticsearch import bulk
from tests.search.corpus import Corpus, article, issues_of
from tests.support.elasticsearch import PASSWORD, USERNAME, Node


@pytest.fixture
def client(elasticsearch_url):
    with Elasticsearch(elasticsearch_url) as client:
        yield client


def test_a_library_can_query_its_cluster(reopen_elasticsearch, client):
    alias = reopen_elasticsearch.alias
    Corpus(reopen_elasticsearch()).load(article("a", "The rail-\nway\fopens", heading="Trains"))
    wanted = [{"match": {"tokens.text": "Railway"}}, {"term": {"category": "News"}}]
    (hit,) = client.search(index=alias, query={"bool": {"must": wanted}})["hits"]["hits"]
    source = hit["_source"]
    assert (source["heading"], source["text"]) == ("Trains", "The railway\n\nopens")
    assert (source["year"], len(source["zones"])) == ("1901", 2)
    assert not {"tokens", "columns", "packed"} & set(source)
    with pytest.raises(BadRequestError, match="strict"):
        client.index(index=alias, document={"surprise": 1})


def test_archives_share_a_cluster(reopen_elasticsearch, elasticsearch_url, client, tmp_path):
    alias = reopen_elasticsearch.alias
    one = Corpus(reopen_elasticsearch()).load(article("one", "wool"))
    other = Corpus(open_engine(elasticsearch_url, tmp_path, f"{alias}.b")).load(
        article("b", "wool")
    )
    assert one.found("wool") == {"one"}
    client.indices.create(index=f"{alias}.{'c' * 12}")  # as a crashed rebuild leaves
    with one.engine.rebuild():
        pass
    assert other.found("wool") == {"b"}
    assert len(client.indices.get_alias(index=f"{alias}*").body) == 2
    other.engine.close()


@pytest.mark.parametrize(("number", "error"), [(0, IndexOutdatedError), (99, ArchiveError)])
def test_another_format_is_refused(reopen_elasticsearch, client, number, error):
    corpus = Corpus(reopen_elasticsearch()).load()
    client.indices.put_mapping(index=reopen_elasticsearch.alias, meta={"format": number})
    client.index(index=reopen_elasticsearch.alias, document={"format": number}, refresh=True)
    for use in (corpus.engine.count, corpus.search, corpus.load):
        with pytest.raises(ArchiveError, match="format") as raised:
            use()
        assert raised.type is error


def test_an_article_that_is_refused_fails_the_load(reopen_elasticsearch, client):
    corpus = Corpus(reopen_elasticsearch()).load()
    client.indices.add_block(index=reopen_elasticsearch.alias, block="write")
    with pytest.raises(UnavailableError, match=r"refused the article a: .*blocked"):
        corpus.load(article("a", "wool"))


@pytest.mark.parametrize("busy_for", [2, 100])
def test_a_load_backs_off_on_429(reopen_elasticsearch, client, monkeypatch, busy_for):
    """A cluster short of disk sets this block, and answers each write with 429."""
    corpus, pauses = Corpus(reopen_elasticsearch()).load(), []

    def block(on):
        settings = {"blocks.read_only_allow_delete": on}
        client.indices.put_settings(index=reopen_elasticsearch.alias, settings=settings)

    def pause(seconds):
        pauses.append(seconds)
        if len(pauses) == busy_for:
            block(False)

    block(True)
    monkeypatch.setattr(bulk, "sleep", pause)
    if busy_for < len(bulk.PAUSES):
        assert corpus.load(article("a", "wool"), article("b", "wool")).found("wool") == {"a", "b"}
        assert len(pauses) == busy_for
    else:
        with pytest.raises(UnavailableError, match=r"429.*disk usage exceeded"):
            corpus.load(article("a", "wool"))
    assert pauses == sorted(pauses)


def test_a_paper_whose_name_is_longer_than_any_term_is_indexed(reopen_elasticsearch):
    (content,) = issues_of([article("a", "wool")])
    issue = replace(content.issue, publication=Publication("gazette", "𠮷" * 9000))
    corpus = Corpus(reopen_elasticsearch())
    with corpus.engine.rebuild() as writer:
        writer.replace(issue.id, build_documents(replace(content, issue=issue), "1"))
    assert corpus.search("wool").results[0].publication_name == issue.publication.name


def test_partial_results_are_refused(reopen_elasticsearch, client, monkeypatch):
    monkeypatch.setenv("BACKNUMBER_ELASTICSEARCH_SHARDS", "2")
    monkeypatch.setenv("BACKNUMBER_ELASTICSEARCH_REPLICAS", "0")
    alias = reopen_elasticsearch.alias
    corpus = Corpus(reopen_elasticsearch()).load(*(article(str(n), "wool") for n in range(9)))
    assert corpus.search("wool").total == 9
    (index,) = client.indices.get_settings(index=alias).values()
    assert index["settings"]["index"]["number_of_shards"] == "2"
    # A shard that has no node to live on is as one whose node has died.
    homeless = {"routing.allocation.require._name": "nowhere"}
    client.indices.create(
        index=f"{alias}-lost", aliases={alias: {}}, settings=homeless, wait_for_active_shards=0
    )
    client.indices.put_mapping(index=f"{alias}-lost", meta={"format": FORMAT})
    assert client.search(index=alias)["hits"]["total"]["value"] == 9
    with pytest.raises(UnavailableError, match="whole index"):
        corpus.search("wool")


class TestASecuredNode:
    @pytest.fixture(scope="class")
    @staticmethod
    def node(java):
        node = Node(secure=True)
        node.add_user("server", ["read", "view_index_metadata"])
        node.add_user("loader", ["read", "write", "manage"])
        with node:
            yield node

    @pytest.fixture
    def connect(self, node, monkeypatch, tmp_path, caplog):
        caplog.set_level(logging.ERROR, "elastic_transport")
        engines = []

        def connect(url=node.url, **changes):
            settings = {"CA_FILE": str(node.ca_file), "USERNAME": USERNAME, "PASSWORD": PASSWORD}
            for name, value in (settings | {"API_KEY": ""} | changes).items():
                monkeypatch.setenv(f"BACKNUMBER_ELASTICSEARCH_{name}", value)
            engines.append(open_engine(url, tmp_path, "backnumber-secured"))
            return Corpus(engines[-1])

        yield connect
        for engine in engines:
            engine.close()

    @pytest.mark.parametrize(
        ("changes", "remedy"),
        [
            ({"PASSWORD": "wrong"}, "PASSWORD"),
            ({"USERNAME": "", "PASSWORD": ""}, "PASSWORD"),
            ({"API_KEY": "bm86a2V5"}, "API_KEY"),
            ({"CA_FILE": ""}, "CA_FILE"),
        ],
    )
    def test_a_refusal_names_the_setting(self, connect, changes, remedy):
        with pytest.raises(UnavailableError, match=remedy):
            connect(**changes).search("wool")

    def test_the_least_privileges_are_enough_and_a_missing_one_is_named(self, connect):
        loader = connect(USERNAME="loader")
        loader.load(article("a", "wool"), article("b", "wool")).load(article("a", "wool"))
        with loader.engine.rebuild() as writer:
            (issue,) = loader.issues
            writer.replace(issue.issue.id, build_documents(issue, "1"))
        server = connect(USERNAME="server")
        assert (server.found("wool"), server.engine.count()) == ({"a"}, 1)
        assert server.engine.fetch("a")
        with pytest.raises(UnavailableError, match=r"unauthorized for user \[server\].*write"):
            server.load(article("c", "wool"))
        with (
            pytest.raises(UnavailableError, match=r"unauthorized.*manage"),
            server.engine.rebuild(),
        ):
            pass

    def test_a_ca_file_that_is_absent_is_named(self, connect):
        with pytest.raises(ArchiveError, match=r"absent\.pem"):
            connect(CA_FILE="absent.pem").search("wool")

    def test_search_comes_back_by_itself_after_a_crash(self, connect, node):
        corpus = connect().load(article("a", "fine wool"))
        assert corpus.found("wool") == {"a"}
        node.kill()
        for use in (corpus.search, corpus.engine.count, corpus.add):
            with pytest.raises(UnavailableError):
                use()
        assert corpus.highlight("a", "wool").words == {1}
        node.start()
        assert corpus.found("wool") == {"a"}
