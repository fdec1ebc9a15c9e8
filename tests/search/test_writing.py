"""Replacing, committing and rebuilding, on both engines."""

import json
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from indexer.errors import ArchiveError, UnavailableError
from indexer.search.documents.builder import build_documents
from indexer.search.documents.fields import IndexOutdatedError
from indexer.search.engines import open_engine
from tests.search.corpus import Corpus, article, issues_of


def put(writer, *articles):
    for content in issues_of(articles):
        writer.replace(content.issue.id, pickle.loads(pickle.dumps(build_documents(content, ""))))


def test_with_no_index_there_are_no_results(empty_corpus):
    results = empty_corpus.search("wool", filters={"year": ("1901",)})
    assert (results.total, results.facets["year"], results.previous) == (0, (), None)
    assert (empty_corpus.engine.count(), empty_corpus.engine.fetch("a")) == (None, None)
    empty_corpus.load()
    assert (empty_corpus.engine.count(), empty_corpus.search("wool").total) == (0, 0)


def test_a_commit_is_seen_by_the_next_search_elsewhere(reopen):
    reader = Corpus(reopen())
    with reopen().writer() as writer:
        put(writer, article("a", "wool"), article("b", "wool"), article("c", "wool", date="1902"))
        writer.commit()
        assert reader.found("wool") == {"a", "b", "c"}
        put(writer, article("a", "wheat"), article("x", "wool"))
        put(writer, article("a", "wheat"), article("d", "chevaux", language="fr"))
        writer.commit()
        assert (reader.found("wool"), reader.found("wheat OR cheval")) == ({"c"}, {"a", "d"})
        writer.replace("gazette_1902", [])
    assert reader.found() == {"a", "d"}
    assert reader.engine.count() == 2


def test_readers_follow_rebuilds_with_no_error(reopen):
    reader, done = Corpus(reopen()).load(article("0", "wool")), Event()

    def read():
        seen = set()
        while not done.wait(0.002):
            (name,) = reader.ranked("wool")
            seen.add(name)
        return seen

    with ThreadPoolExecutor(2) as pool:
        readers = [pool.submit(read) for _ in range(2)]
        try:
            for number in range(1, 5):
                with reopen().rebuild() as writer:
                    put(writer, article(str(number), "wool"))
                    writer.commit()
                    assert reader.ranked("wool") == [str(number - 1)]
                assert reader.ranked("wool") == [str(number)]
        finally:
            done.set()
        assert all(len(each.result()) > 1 for each in readers)


def test_a_failed_rebuild_leaves_the_live_index(empty_corpus):
    empty_corpus.load(article("old", "wool"))
    with pytest.raises(KeyboardInterrupt), empty_corpus.engine.rebuild() as writer:
        put(writer, article("new", "wool"))
        writer.commit()
        raise KeyboardInterrupt
    assert empty_corpus.found("wool") == {"old"}


def test_an_unknown_engine_is_refused(tmp_path):
    with pytest.raises(ArchiveError, match="embedded"):
        open_engine("solr", tmp_path, "x")


class TestEmbedded:
    def test_what_is_not_committed_is_dropped(self, reopen_embedded):
        engine = reopen_embedded()
        with pytest.raises(KeyboardInterrupt), engine.writer() as writer:
            put(writer, article("a", "wool"))
            raise KeyboardInterrupt
        assert Corpus(engine).load().engine.count() == 0

    def test_a_rebuild_clears_away_the_old_and_the_crashed(self, reopen_embedded):
        engine = Corpus(reopen_embedded()).load(article("a", "wool")).engine
        (reopen_embedded.directory / "generation-crashed").mkdir()
        with engine.rebuild():
            pass
        assert len(list(reopen_embedded.directory.glob("generation-*"))) == 1

    @pytest.mark.parametrize(("number", "error"), [(0, IndexOutdatedError), (99, ArchiveError)])
    def test_another_format_is_refused(self, reopen_embedded, number, error):
        engine = Corpus(reopen_embedded()).load().engine
        pointer = reopen_embedded.directory / "current.json"
        pointer.write_text(json.dumps(json.loads(pointer.read_text()) | {"format": number}))
        with pytest.raises(ArchiveError, match="format") as raised:
            engine.count()
        assert raised.type is error

    @pytest.mark.parametrize("pattern", ["current.json", "*/meta.json", "*/*.store"])
    def test_a_damaged_index_says_how_to_mend_it(self, reopen_embedded, pattern):
        Corpus(reopen_embedded()).load(article("a", "wool"))
        next(reopen_embedded.directory.glob(pattern)).write_bytes(b"\0" * 20)
        corpus = Corpus(reopen_embedded())
        with pytest.raises(UnavailableError, match="reindex"):
            corpus.search("wool")
        with corpus.engine.rebuild() as writer:
            put(writer, article("a", "wool"))
        assert corpus.found("wool") == {"a"}

    def test_a_deleted_index_is_no_index(self, reopen_embedded):
        engine = Corpus(reopen_embedded()).load(article("a", "wool")).engine
        shutil.rmtree(reopen_embedded.directory)
        assert engine.count() is None
