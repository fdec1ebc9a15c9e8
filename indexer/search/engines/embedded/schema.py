"""Documents as tantivy holds them."""

import tantivy

from indexer.search.documents.builder import Document
from indexer.search.documents.facet_columns import COLUMNS
from indexer.search.documents.fields import DAY_FIELDS, PEOPLE, TOKEN_FIELDS, VALUE_FIELDS
from indexer.search.query.ranking import CATEGORY_WEIGHTS

_WEIGHT_SCALE = 1 / min(CATEGORY_WEIGHTS.values())
_TIE_SPREAD = 1e-3


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    for name in TOKEN_FIELDS:
        detail = "basic" if name in ("guesses_stems", PEOPLE) else "position"
        builder.add_text_field(name, tokenizer_name="whitespace", index_option=detail)
    for name in VALUE_FIELDS:
        builder.add_text_field(name, tokenizer_name="raw", index_option="basic")
    for name in COLUMNS:
        builder.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    for name in (*DAY_FIELDS, "order", "key"):
        builder.add_integer_field(name, fast=True)
    builder.add_float_field("weight", fast=True)
    builder.add_bytes_field("packed", stored=True)
    return builder.build()


SCHEMA = _schema()


def day_number(day: str) -> int:
    return int(day.replace("-", ""))


def to_tantivy(document: Document) -> tantivy.Document:
    made = tantivy.Document()
    for name, text in (document.tokens | document.columns).items():
        made.add_text(name, text)
    for name, values in document.values.items():
        for value in values:
            made.add_text(name, value)
    for name, day in document.days.items():
        made.add_integer(name, day_number(day))
    made.add_integer("order", document.order)
    made.add_integer("key", document.key)
    made.add_float("weight", _weight(document))
    made.add_bytes("packed", document.packed)
    return made


def _weight(document: Document) -> float:
    """What makes tantivy, which multiplies a score by log2(2 + this), weigh it by category.

    It cannot sort by a second field, so a trace of the key goes in too. That parts equal scores
    into groups small enough to be put in order afterwards.
    """
    category = "".join(document.values["category"])
    trace = 1 + _TIE_SPREAD * (1 - document.key / 2**63)
    return float(2 ** (_WEIGHT_SCALE * CATEGORY_WEIGHTS.get(category, 1.0) * trace) - 2)
