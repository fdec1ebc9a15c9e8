"""Documents as tantivy holds them."""

import tantivy

from indexer.search.documents.builder import Document
from indexer.search.documents.fields import FORMAT, Kind, fields_in_format
from indexer.search.query.ranking import CATEGORY_WEIGHTS

_WEIGHT_SCALE = 1 / min(CATEGORY_WEIGHTS.values())
_TIE_SPREAD = 1e-3


def build_schema(index_format: int) -> tantivy.Schema:
    """Return Tantivy's schema for an index of this format."""
    builder = tantivy.SchemaBuilder()
    for field in fields_in_format(index_format):
        match field.kind:
            case Kind.TOKENS:
                detail = "position" if field.positions else "basic"
                builder.add_text_field(field.name, tokenizer_name="whitespace", index_option=detail)
            case Kind.VALUE:
                builder.add_text_field(field.name, tokenizer_name="raw", index_option="basic")
            case Kind.COLUMN:
                builder.add_text_field(
                    field.name, fast=True, tokenizer_name="raw", index_option="basic"
                )
            case Kind.DAY | Kind.NUMBER:
                builder.add_integer_field(field.name, fast=True)
            case Kind.WEIGHT:
                builder.add_float_field(field.name, fast=True)
            case Kind.BYTES:
                builder.add_bytes_field(field.name, stored=True)
    return builder.build()


SCHEMA = build_schema(FORMAT)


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
