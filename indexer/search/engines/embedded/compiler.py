"""Clauses as tantivy's queries."""

from collections.abc import Mapping
from itertools import pairwise

from tantivy import FieldType, Occur, Query, Schema, Searcher

from indexer.errors import QueryError
from indexer.search.documents.stored import StoredDocument
from indexer.search.engines.embedded.schema import day_number
from indexer.search.highlight.matching import near_hits
from indexer.search.query import clauses
from indexer.search.query.clauses import Clause
from indexer.search.query.proximity import arrangements, count_arrangements
from indexer.search.query.ranking import CATEGORY_WEIGHTS
from indexer.search.query.syntax import MAX_PROXIMITY_CHECKS

_MOST_ARRANGEMENTS = 130  # enough for three words within ~6


class Compiler:
    """Compiles the clauses of one search, doing once what they have in common."""

    def __init__(self, searcher: Searcher, schema: Schema) -> None:
        self._searcher, self._schema = searcher, schema
        self._compiled: dict[clauses.Bool | clauses.Should, Query] = {}
        self._checks_left = MAX_PROXIMITY_CHECKS

    def query(self, clause: Clause) -> Query:
        if not isinstance(clause, (clauses.Bool, clauses.Should)):
            return self._compile(clause)
        if clause not in self._compiled:
            self._compiled[clause] = self._compile(clause)
        return self._compiled[clause]

    def _compile(self, clause: Clause) -> Query:
        match clause:
            case clauses.Terms(field, terms, boost, slop):
                query = self._terms(field, terms, slop)
                return query if boost == 1 else Query.boost_query(query, boost)
            case clauses.ConstantScore(inner, score):
                return Query.const_score_query(self.query(inner), score)
            case clauses.Should(choices):
                return Query.boolean_query([(Occur.Should, self.query(each)) for each in choices])
            case clauses.Bool():
                return self._every(clause)
            case clauses.TermSet(field, values):
                return Query.term_set_query(self._schema, field, list(values))
            case clauses.DayRange(field, first, last):
                low, high = (day_number(day) if day else None for day in (first, last))
                return Query.range_query(self._schema, field, FieldType.Integer, low, high)
            case clauses.Prefix(field, start):
                # As quick to run as a regular expression, which takes 0.4 ms to compile.
                return Query.fuzzy_term_query(self._schema, field, start, 0, prefix=True)
            case clauses.Regex():
                return self._pattern(clause)
            case clauses.Fuzzy(field, term, edits):
                return Query.fuzzy_term_query(self._schema, field, term, edits)
            case clauses.Proximity():
                return Query.boost_query(self._near(clause), clause.boost)

    def _every(self, clause: clauses.Bool) -> Query:
        required = [self.query(each) for each in clause.scored]
        required += [_unscored(self.query(each)) for each in clause.filters]
        return Query.boolean_query(
            [
                *((Occur.Must, each) for each in required or [_unscored(Query.all_query())]),
                *((Occur.MustNot, self.query(each)) for each in clause.excluded),
                *((Occur.Should, self.query(each)) for each in clause.bonuses),
            ]
        )

    def _near(self, clause: clauses.Proximity) -> Query:
        """Tantivy's slop is Lucene's only for two different words."""
        length, slop = len(clause.terms), clause.phrase.slop
        if count_arrangements(length, slop) > _MOST_ARRANGEMENTS:
            return self._checked(clause)
        phrases = [
            Query.phrase_query(
                self._schema, clause.field, list(zip(offsets, clause.terms, strict=True))
            )
            for offsets in arrangements(length, slop)
        ]
        return Query.disjunction_max_query(phrases)

    def _checked(self, clause: clauses.Proximity) -> Query:
        """Each pair of neighbours must be near, and an exact phrase is near enough.

        What lies between those two is settled by reading the articles.
        """
        field, terms, phrase = clause.field, clause.terms, clause.phrase
        pairs = [tuple(dict.fromkeys(pair)) for pair in dict.fromkeys(pairwise(terms))]
        possible = Query.boolean_query(
            [(Occur.Must, self._terms(field, p, phrase.slop)) for p in pairs]
        )
        doubtful = possible.and_must_not_match(self._terms(field, terms, 0))
        candidates = self._searcher.search(doubtful, self._checks_left + 1, False, "key").hits
        self._checks_left -= len(candidates)
        if self._checks_left < 0:
            raise QueryError(
                f"These words are near each other in more than the limit of"
                f" {MAX_PROXIMITY_CHECKS:,} articles. Use rarer words, or a shorter distance."
            )
        wrong = []
        for _, address in candidates:
            stored = StoredDocument(self._searcher.doc(address)["packed"][0])
            if not any(near_hits(phrase, stored)):
                wrong.append(stored.header.id)
        return possible.and_must_not_match(Query.term_set_query(self._schema, "id", wrong))

    def reweighed(self, query: Query, weights: Mapping[str, float]) -> Query:
        """The index holds the usual weights. Only a library's own changes cost anything."""
        factors = {
            name: weight / CATEGORY_WEIGHTS.get(name, 1.0) for name, weight in weights.items()
        }
        changed = {name: factor for name, factor in factors.items() if factor != 1}
        if not changed:
            return query
        choices = [
            query.and_must_not_match(Query.term_set_query(self._schema, "category", list(changed)))
        ]
        for name, factor in changed.items():
            category = _unscored(Query.term_query(self._schema, "category", name, "basic"))
            choices.append(Query.boost_query(query.and_must_match(category), factor))
        return Query.boolean_query([(Occur.Should, choice) for choice in choices])

    def _pattern(self, clause: clauses.Regex) -> Query:
        try:
            return Query.regex_query(self._schema, clause.field, clause.regex)
        except ValueError:
            raise QueryError(
                "A word is past the limit on wildcard breadth: use fewer wildcards in it."
            ) from None

    def _terms(self, field: str, terms: tuple[str, ...], slop: int) -> Query:
        if len(terms) == 1:
            return Query.term_query(self._schema, field, terms[0], "freq")
        return Query.phrase_query(self._schema, field, list(terms), slop)


def _unscored(query: Query) -> Query:
    return Query.const_score_query(query, 0.0)
