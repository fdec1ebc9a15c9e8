"""The table of index fields, from which both engines' schemas and the older formats come."""

import json
import sys
from pathlib import Path

import pytest
import tantivy

from indexer.search.documents.builder import build_documents
from indexer.search.documents.facet_columns import COLUMNS, column_size
from indexer.search.documents.fields import FORMAT, INDEX_FIELDS, Field, Kind, fields_of_kind
from indexer.search.engines.elasticsearch.schema import index_definition
from indexer.search.engines.embedded.schema import build_schema
from indexer.search.request import FACETS, PAPER_FACETS, SCOPES
from tests.search.corpus import article, issues_of

FROZEN = Path(__file__).parents[1] / "frozen"
RELEASED_FORMATS = (1, 2)


def names(kind):
    return {field.name for field in fields_of_kind(kind)}


@pytest.mark.parametrize("index_format", RELEASED_FORMATS)
def test_the_table_gives_each_released_mapping(index_format):
    released = json.loads((FROZEN / f"format-{index_format}/elasticsearch.json").read_text())
    assert index_definition(index_format) == released["definition"]


@pytest.mark.parametrize("index_format", RELEASED_FORMATS)
def test_the_table_gives_each_released_tantivy_schema(index_format, tmp_path):
    (released,) = FROZEN.glob(f"format-{index_format}/archive/index/*/meta.json")
    tantivy.Index(build_schema(index_format), str(tmp_path))
    schema = json.loads((tmp_path / "meta.json").read_text())["schema"]
    assert schema == json.loads(released.read_text())["schema"]


def test_documents_have_the_declared_fields():
    (document,) = build_documents(*issues_of([article("a", "wool")]), "1")
    assert set(document.tokens) == names(Kind.TOKENS)
    assert set(document.values) == names(Kind.VALUE)
    assert set(document.columns) == names(Kind.COLUMN)
    assert set(document.days) == names(Kind.DAY)
    assert {part for field in INDEX_FIELDS for part in field.parts} == set(Field)
    assert max(field.since for field in INDEX_FIELDS) <= FORMAT


def test_every_facet_is_indexed_and_counted():
    facets = set(FACETS) - set(PAPER_FACETS)
    assert facets | set(SCOPES) <= names(Kind.VALUE)
    assert sorted(facet for column in COLUMNS.values() for facet in column) == sorted(facets)
    assert sum(map(column_size, COLUMNS)) <= 65_000


def test_an_index_keeps_names_tags_and_tolerant_phrases_under_a_later_format(
    empty_corpus, monkeypatch
):
    text = "Wm. Smith saw tbe comet"
    corpus = empty_corpus.load(article("before", text, tags=("sky",)))
    for name, module in list(sys.modules.items()):
        if name.startswith("indexer.search.") and hasattr(module, "FORMAT"):
            monkeypatch.setattr(module, "FORMAT", FORMAT + 1)
    corpus.add(article("after", text, tags=("sky",), date="1910-05-20"))
    assert corpus.engine.format() == FORMAT
    for query in ('name:"William Smith"', "tag:sky", '"the comet"'):
        assert corpus.found(query) == {"before", "after"}
    for query in ('name:"William Smith"', '"the comet" tag:sky'):
        assert [len(result.highlights) for result in corpus.search(query).results] == [2, 2]
