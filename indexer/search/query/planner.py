"""A query's tree, filters and withdrawals, turned into clauses. All query building is here."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from indexer.restrictions.visibility import Exclusion
from indexer.search.analysis.stemming import stem_function
from indexer.search.documents.fields import (
    GUESSED_PHRASES,
    PEOPLE,
    TAG,
    Field,
    engine_field,
    prefix,
)
from indexer.search.names.terms import GUESSED, sought_terms
from indexer.search.query import clauses, tree
from indexer.search.query.clauses import Bool, Clause, ConstantScore, DayRange, Should, Terms
from indexer.search.query.ranking import (
    CLOSENESS,
    EXACT_BOOST,
    FIELD_BOOSTS,
    FLAT_SCORES,
    GUESSED_NAME_SHARE,
    NAME_SCORES,
    WEAKER_READING_SCORE,
)
from indexer.search.query.tree import Fields, Node


def clause_for(node: Node, stemmers: Collection[str]) -> Clause:
    """`stemmers` are those that the index has used.

    Whatever only ranks is a bonus, which engines pass over when they count or sort by date.
    """
    match node:
        case tree.And(parts):
            return Bool(
                scored=[clause_for(p, stemmers) for p in parts if not isinstance(p, tree.Not)],
                excluded=[clause_for(p.leaf, stemmers) for p in parts if isinstance(p, tree.Not)],
                bonuses=list(_closeness(parts, stemmers)),
            )
        case tree.Or(parts):
            return Should([clause_for(part, stemmers) for part in parts])
        case tree.Not():
            return clause_for(tree.And((node,)), stemmers)
        case tree.Dates(first, last):
            return Bool(filters=within(first, last))
        case tree.Tagged(key):
            return Bool(filters=[clauses.TermSet(TAG, [key])])
        case tree.Word(fields, token):
            return _stemmed(fields, (token,), stemmers)
        case tree.Phrase(fields, tokens, stemmed=True):
            return _stemmed(fields, tokens, stemmers)
        case tree.Phrase(fields, tokens):
            choices = [_phrase(field, node) for field in fields]
            if Field.READING in fields:
                choices.append(ConstantScore(Terms(GUESSED_PHRASES, tokens), WEAKER_READING_SCORE))
            return Should(choices)
        case tree.Name():
            return Should(list(_name(node)))
        case tree.GarbledName(pattern):
            return ConstantScore(clauses.Regex(PEOPLE, pattern), WEAKER_READING_SCORE)
        case tree.WildcardWord(fields):
            return Should([_multi_term(field, node) for field in fields])
        case tree.FuzzyWord(fields, token):
            alike = Should([_multi_term(field, node) for field in fields])
            return Bool([alike], bonuses=_exact(fields, (token,)))


def within(first: str, last: str) -> list[Clause]:
    """A vague date is within a range if any of its days is."""
    bounds = (DayRange("last_day", first=first), DayRange("first_day", last=last))
    return [days for days in bounds if days.first or days.last]


def excluded_by(exclusions: Iterable[Exclusion]) -> Iterator[Clause]:
    groups = defaultdict(list)
    for level, item_id, from_day in exclusions:
        groups["id" if level == "article" else level, from_day].append(item_id)
    for (field, from_day), ids in groups.items():
        named = clauses.TermSet(field, ids)
        yield Bool(filters=[named, DayRange("issue_day", from_day)]) if from_day else named


def _stemmed(fields: Fields, tokens: tuple[str, ...], stemmers: Collection[str]) -> Clause:
    choices = []
    for stemmer in stemmers:
        stems = tuple(map(stem_function(stemmer), tokens))
        choices += [_terms(field, stemmer, stems) for field in fields]
    return Bool([Should(choices)], bonuses=_exact(fields, tokens))


def _exact(fields: Fields, tokens: tuple[str, ...]) -> list[Clause]:
    return [_terms(field, "", tokens, EXACT_BOOST) for field in fields if field in FIELD_BOOSTS]


def _name(name: tree.Name) -> Iterator[Clause]:
    for form, terms in sought_terms(name.person).items():
        yield ConstantScore(clauses.TermSet(PEOPLE, terms), NAME_SCORES[form])
        if name.tolerant:
            guessed = clauses.TermSet(PEOPLE, [GUESSED + term for term in terms])
            yield ConstantScore(guessed, NAME_SCORES[form] * GUESSED_NAME_SHARE)


def _closeness(parts: Sequence[Node], stemmers: Collection[str]) -> Iterator[Clause]:
    words = [p.token for p in parts if isinstance(p, tree.Word) and Field.TEXT in p.fields]
    for stemmer in stemmers:
        field, label = engine_field(Field.TEXT, stemmer), prefix(Field.TEXT, stemmer)
        for pair in pairwise(label + stem for stem in map(stem_function(stemmer), words)):
            if pair[0] != pair[1]:
                yield from (Terms(field, pair, boost, slop) for slop, boost in CLOSENESS)


def _multi_term(field: Field, node: tree.WildcardWord | tree.FuzzyWord) -> Clause:
    name, label = engine_field(field), prefix(field)
    score = FIELD_BOOSTS.get(field) or FLAT_SCORES[field]
    if isinstance(node, tree.FuzzyWord):
        return ConstantScore(clauses.Fuzzy(name, label + node.token, node.edits), score)
    if node.rest == "*":
        return ConstantScore(clauses.Prefix(name, label + node.start), score)
    return ConstantScore(clauses.Regex(name, label + node.start + node.rest_as_regex()), score)


def _terms(field: Field, stemmer: str, tokens: tuple[str, ...], boost: float = 1.0) -> Clause:
    label = prefix(field, stemmer)
    terms = Terms(engine_field(field, stemmer), tuple([label + token for token in tokens]))
    if field in FLAT_SCORES:
        return ConstantScore(terms, FLAT_SCORES[field])
    terms.boost = boost * FIELD_BOOSTS[field]
    return terms


def _phrase(field: Field, phrase: tree.Phrase) -> Clause:
    # Other readings are fragments: nearness from one to the next would mean nothing.
    if not phrase.slop or field is Field.OTHER:
        return _terms(field, "", phrase.tokens, 1 + EXACT_BOOST)
    name, terms = engine_field(field), tuple([prefix(field) + token for token in phrase.tokens])
    boost = (1 + EXACT_BOOST) * FIELD_BOOSTS.get(field, 1.0)
    near: Clause = clauses.Proximity(name, terms, boost, replace(phrase, fields=(field,)))
    if len(terms) == len(set(terms)) == 2:
        near = Terms(name, terms, boost, phrase.slop)
    return ConstantScore(near, FLAT_SCORES[field]) if field in FLAT_SCORES else near
