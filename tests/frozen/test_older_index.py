"""The first release's index, on either engine, stays in use until `reindex` replaces it.

format-1/elasticsearch.json is that release's definition, and the documents that it sent.
"""

import base64
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from elasticsearch import Elasticsearch

from indexer.archive import Archive, SearchRequest, plain
from indexer.search.documents import builder, fields
from indexer.search.documents.fields import FORMAT, ReindexNeededError
from indexer.search.documents.packing import StoredDocument, repack_for_format
from indexer.search.engines.interface import SearchPlan
from indexer.search.engines.older_formats import plan_for
from indexer.search.highlight.matching import find_hits
from indexer.search.query.clauses import Bool, Should, Terms
from indexer.search.query.parser import parse
from indexer.search.request import Sort
from indexer.settings import save_settings
from tests.frozen.freeze import MADE_IN, answers
from tests.frozen.test_frozen import known_part
from tests.search.corpus import article, issues_of
from tests.support.commands import found, run, run_json
from tests.support.deliveries import Story, write_issue
from tests.support.reprinted import WRECK, misread, write_printings
from webapp.app import create_app

FROZEN = Path(__file__).with_name("format-1")
RELEASED = json.loads((FROZEN / "elasticsearch.json").read_text())


def put_on_elasticsearch(directory, url, request):
    """Give a copy of the frozen archive the index that its release would have made there."""
    save_settings(directory, engine=url)
    with Archive.open(directory) as archive, Elasticsearch(url) as client:
        alias = archive._stores.engine._alias
        index = f"{alias}.{'0' * 12}"
        client.indices.create(index=index, aliases={alias: {}}, **RELEASED["definition"])
        for document in RELEASED["documents"]:
            client.index(index=alias, id=document["id"], document=document, refresh=True)

    @request.addfinalizer
    def drop():
        with Elasticsearch(url) as client:
            for index in client.indices.get_alias(index=alias):
                client.indices.delete(index=index)


@pytest.fixture
def archive(engine, request, tmp_path):
    directory = shutil.copytree(FROZEN, tmp_path / "copy") / "archive"
    run("move-root", MADE_IN, directory.parent, "--archive", directory)
    if engine != "embedded":
        put_on_elasticsearch(directory, engine, request)
    with Archive.open(directory) as archive:
        yield archive


def test_it_answers_and_takes_loads_and_removals_until_it_is_replaced(archive, tmp_path):
    engine = archive._stores.engine
    then = json.loads((FROZEN / "answers.json").read_text())
    assert known_part(answers(archive), then) == then
    write_issue(tmp_path / "new", [Story("A comet was seen", "The Sky")], date="1910-05-20")
    where = ("--archive", archive._stores.directory)
    for command in (("ingest", tmp_path / "new"), ("status",)):
        assert "backnumber reindex" in run(*command, *where).stdout
    assert run_json("ingest", tmp_path / "new", *where)["index"]["reindex_due"]
    (result,) = archive.search(SearchRequest(query="comets")).results
    assert [each.text for each in result.highlights] == ["comet"]
    archive.remove(result.issue)
    assert found(archive, "comet") == []
    assert (engine.format(), archive.status().is_sound) == (1, True)
    archive.reindex()
    assert not archive.status().reindex_due
    assert (engine.format(), found(archive, "treasury")) == (FORMAT, ["The Flood"])


def test_what_it_lacks_is_not_written(archive):
    (document,) = builder.build_documents(*issues_of([article("a", "comet")]), "1")
    added = {
        part: {**getattr(document, part), f"new_{part}": value}
        for part, value in {"tokens": "x ", "values": ["x"], "columns": "x"}.items()
    }
    with archive._stores.engine.writer() as writer:
        writer.replace("gazette_1901-03-02", [replace(document, **added)])
    assert archive.search(SearchRequest(query="comet")).total == 1


def test_a_search_that_needs_what_it_lacks_says_so_until_the_switch(archive, monkeypatch):
    for name in ("category", "by_kind"):
        monkeypatch.setitem(fields._INTRODUCED_IN, name, 2)
    client = create_app(archive).test_client()
    facets = client.get("/api/v1/search?q=flood").json["facets"]
    assert (facets["category"], len(facets["year"])) == ([], 1)
    for address in ("/api/v1/search", "/"):
        response = client.get(f"{address}?q=flood&category=News")
        assert (response.status_code, "backnumber reindex" in response.text) == (400, True)
    directory = archive._stores.directory
    refused = run("search", "flood", "--category", "News", "--archive", directory, status=2)
    assert "backnumber reindex" in refused.output
    run("reindex", "--archive", directory)
    assert client.get("/api/v1/search?q=flood&category=News").json["total"] == 1


def test_only_choices_and_bonuses_are_passed_over():
    old, new = Terms("text", ("a",)), Terms("new", ("a",))

    def cut_down(clause):
        return plan_for(1, SearchPlan(clause, {}, Sort.OLDEST, None, 1, (), ())).clause

    assert cut_down(Should([new, old])).clauses == [old]
    assert cut_down(Bool([old], bonuses=[new])).bonuses == []
    for clause in (Should([new]), Bool([old, new]), Bool([old], excluded=[new])):
        with pytest.raises(ReindexNeededError, match="Searching by new needs"):
            cut_down(clause)


def test_released_stored_documents_are_read():
    for document in RELEASED["documents"]:
        stored = StoredDocument(base64.b64decode(document["packed"]))
        assert stored.plain_text() == document["text"]
        assert stored.tokens.decode().lstrip().startswith(document["tokens"]["text"].strip())
        assert (stored.is_format_1, stored.has_mends, stored.people) == (True, False, b"")


def test_what_it_lacks_is_not_highlighted():
    (document,) = builder.build_documents(
        *issues_of([article("a", "x", dateline_place="Leeds")]), "1"
    )
    for index_format, is_found in (1, False), (2, True):
        stored = StoredDocument(repack_for_format(document.packed, index_format))
        assert bool(find_hits(parse("leeds"), stored)) is is_found


def test_phrases_stay_exact_and_names_wait_for_the_new_index(archive, tmp_path):
    write_issue(tmp_path / "new", [Story("Wm. Smith saw tbe comet", "The Sky")], date="1910-05-20")
    assert archive.ingest([tmp_path / "new"]).succeeded
    assert (found(archive, '"Smith saw"'), found(archive, '"the comet"')) == (["The Sky"], [])
    with pytest.raises(ReindexNeededError, match="name:"):
        found(archive, 'name:"William Smith"')
    archive.reindex()
    assert found(archive, '"the comet" name:"William Smith"') == ["The Sky"]


def test_a_new_article_and_its_snippet_are_mended(archive, tmp_path):
    story = Story("The zeppelin , we are infoimed , has landed.", "Arrival")
    write_issue(tmp_path / "new_R1", [story], date="1902-02-02")
    archive.ingest([tmp_path / "new_R1"])

    def result():
        return archive.search(SearchRequest(query="zeppelin", mended=True)).results[0]

    mended = "The zeppelin, we are informed, has landed."
    assert archive.article(result().id).mended_text.endswith(mended)
    assert plain(result().mended.snippet) == mended


def test_it_finds_reprints_and_folds_results(archive, tmp_path):
    archive.ingest(
        [write_printings(tmp_path / "new", [WRECK], [misread(WRECK)], issn="00000027")],
        allow_missing=True,
    )
    results = archive.search(SearchRequest(query="pennyweather")).results
    ((first, second),) = archive.related.fold(results)
    (reprint,) = archive.related.reprints(first.id, mended=True)
    assert (reprint.result.id, archive._stores.engine.format()) == (second.id, 1)
    assert second.id not in [result.id for result in archive.related.similar(first.id)]
