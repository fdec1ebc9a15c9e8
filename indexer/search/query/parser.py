"""A query's text to its tree. Whatever is typed means something; only a limit is an error."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from indexer.errors import Message, QueryError
from indexer.model import day_span
from indexer.search.analysis.tokenizer import format_1_tokens, joined_reading, tokens
from indexer.search.documents.fields import (
    DEFAULT_FIELDS,
    FORMAT,
    GUESSED_TEXT,
    PEOPLE,
    PRINTED_FIELDS,
    Field,
    ReindexNeededError,
    has_field,
    tag_key,
)
from indexer.search.names.shapes import is_indexed_in_full
from indexer.search.names.terms import (
    Person,
    garbled_pattern,
    likeness,
    person_in,
    surname_spellings,
    without_remarks,
)
from indexer.search.query import syntax, tree
from indexer.search.query.tree import And, Fields, Node, Or, Phrase

_NAMES: Fields = ()  # within name:( … ), each word or phrase is a person
_FIELDS = {
    "title": (Field.TITLE,),
    "author": (Field.AUTHOR,),
    "caption": (Field.CAPTION,),
    "text": PRINTED_FIELDS,
    "name": _NAMES,
}
_QUOTES = '"“”„‟«»＂'
_DAY = r"(?:\*|[0-9]{4}(?:-[0-9]{2}){0,2})"
_LEXEME = re.compile(
    rf"""
      (?P<open> \( )
    | (?P<close> \) )
    | (?P<dates> (?i:date:) \s* (?: [\[{{]? \s* (?P<first>{_DAY}) \s+ (?i:TO) \s+ (?P<last>{_DAY})
                                    (?: \s* [\]}}] )?
                                  | (?P<day>{_DAY}) ) (?![^\s()]) )
    | (?P<name> (?a:(?i:name)): \s* (?: [{_QUOTES}] (?P<person>[^{_QUOTES}]*) [{_QUOTES}]? ~?
                                     | (?P<surname>[^\s()]+) ) )
    | (?P<tag> (?a:(?i:tag)): (?: [{_QUOTES}] (?P<tag_words>[^{_QUOTES}]*) [{_QUOTES}]?
                               | (?P<tag_word>[^\s()]+) ) )
    | (?P<field> (?a:(?i:{"|".join(_FIELDS)})) ): (?=\s*[^\s)])
    | (?P<minus> [-−] ) (?=[^\s)\-−])
    | \+
    | (?P<phrase> [{_QUOTES}] (?P<quoted>[^{_QUOTES}]*) (?:[{_QUOTES}] (?:~(?P<slop>[0-9]*))?)? )
    | (?P<word> [^\s()]+ )
    """,
    re.VERBOSE,
)
_OPERATORS = {"AND": "and", "&&": "and", "OR": "or", "||": "or", "NOT": "minus"}
_MOST_GIVEN_NAMES = 2
_TILDE = re.compile(r"(.+?)~([0-9]*)(?:\.[0-9]+)?[.,;]*")
# Wildcards go through analysis in the guise of two letters that are never typed.
_STAR, _MARK = "\ua7fb", "\ua7fc"
_DISGUISE = str.maketrans({"*": _STAR, "?": _MARK})
_REVEAL = str.maketrans({_STAR: "*", _MARK: "?"})


class _Lexeme(NamedTuple):
    kind: str
    match: re.Match[str]


def parse(text: str, *, tolerant: bool = True, index_format: int = FORMAT) -> Node:
    if len(text) > syntax.MAX_CHARACTERS:
        raise QueryError(
            Message(
                "The query is past the limit of %(most)s characters.", most=syntax.MAX_CHARACTERS
            )
        )
    lexemes = list(_lex(text))
    if all(each.match[0] in _OPERATORS for each in lexemes):
        # With nothing to work on, OR can only be Oregon.
        lexemes = [_Lexeme("word", each.match) for each in lexemes]
    return _Parser(lexemes, tolerant, index_format).any_of(DEFAULT_FIELDS, 0) or tree.EVERYTHING


def _lex(text: str) -> Iterator[_Lexeme]:
    depth = 0
    for match in _LEXEME.finditer(text):
        kind = _OPERATORS.get(match[0], match.lastgroup)
        if kind and (depth or kind != "close"):
            depth += (kind == "open") - (kind == "close")
            yield _Lexeme(kind, match)


class _Parser:
    """NOT binds tightest, then AND, then OR. A part with nothing to search for is None."""

    def __init__(self, lexemes: list[_Lexeme], tolerant: bool, index_format: int) -> None:
        self._ahead = lexemes[::-1]
        self._tolerant, self._format = tolerant, index_format
        self._tolerant_phrases = tolerant and has_field(index_format, GUESSED_TEXT)
        self._words = self._broad_words = 0

    def any_of(self, fields: Fields, depth: int) -> Node | None:
        if depth > syntax.MAX_DEPTH:
            raise QueryError(
                Message(
                    "Brackets are nested past the limit of %(most)s deep.", most=syntax.MAX_DEPTH
                )
            )
        choices = [self._all_of(fields, depth)]
        while self._take("or"):
            choices.append(self._all_of(fields, depth))
        return _combine(Or, choices)

    def _all_of(self, fields: Fields, depth: int) -> Node | None:
        parts = []
        while self._ahead and self._ahead[-1].kind not in ("or", "close"):
            if not self._take("and"):
                parts.append(self._part(fields, depth))
        return _combine(And, parts)

    def _part(self, fields: Fields, depth: int) -> Node | None:
        excluded = False
        while found := self._take("minus", "field"):
            if found.kind == "minus":
                excluded = not excluded
            else:
                fields = _FIELDS[found.match["field"].lower()]
        node: Node | None = None
        if self._take("open"):
            node = self.any_of(fields, depth + 1)
            self._take("close")
        elif found := self._take("name", *(("phrase", "word") if fields == _NAMES else ())):
            node = self._name(found.match)
        elif found := self._take("phrase"):
            node = self._phrase(fields, found.match["quoted"], int(found.match["slop"] or 0))
        elif found := self._take("tag"):
            self._count_words(1)
            node = tree.Tagged(tag_key(found.match["tag_words"] or found.match["tag_word"] or ""))
        elif found := self._take("dates"):
            node = self._dates(fields or DEFAULT_FIELDS, found.match)
        elif found := self._take("word"):
            node = self._word(fields, found.match[0])
        return tree.negate(node) if node and excluded else node

    def _take(self, *kinds: str) -> _Lexeme | None:
        return self._ahead.pop() if self._ahead and self._ahead[-1].kind in kinds else None

    def _phrase(self, fields: Fields, text: str, slop: int) -> Node | None:
        if slop > syntax.MAX_SLOP:
            raise QueryError(
                Message(
                    "The distance after a phrase is past the limit of %(most)s.",
                    most=syntax.MAX_SLOP,
                )
            )
        found = self._tokens(text)
        if not found:
            return None
        joined = [token for word in text.split() for token in _joined(word) or tokens(word)]
        readings = (found, joined, *self._older(text, found))
        phrases = [self._in_order(fields, each, slop, text) for each in readings]
        return _combine(Or, [*phrases, *_as_misread_name(phrases[0])])

    def _in_order(self, fields: Fields, words: Sequence[str], slop: int, typed: str) -> Phrase:
        if len(words) == 1:
            return Phrase(fields, tuple(words))
        if self._tolerant_phrases and Field.TEXT in fields:
            fields = (*fields, Field.READING)
        return Phrase(fields, tuple(words), slop, typed=typed)

    def _older(self, text: str, current: list[str]) -> list[list[str]]:
        """Return a text's tokens in an index of format 1, if that is in use and they differ."""
        older = format_1_tokens(text) if self._format == 1 else current
        return [] if older == current else [older]

    def _name(self, match: re.Match[str]) -> Node | None:
        typed = match["person"] or match["surname"] or match["quoted"] or match["word"] or ""
        text = without_remarks(typed)
        if not has_field(self._format, PEOPLE):
            raise ReindexNeededError("Searching by name:")
        if "*" in match[0] or "~" in match[0]:
            raise QueryError(
                Message('name: takes a name without * or ~, as in name:"William Macdonald".')
            )
        found, person = self._tokens(text), person_in(text)
        if person is None:
            return None
        if not person.given:
            fields = (*DEFAULT_FIELDS, *[Field.GUESS] * self._tolerant)
            spellings = surname_spellings(person.surname)
            return _combine(Or, [
                tree.Word(fields, each[0], text) if len(each) == 1
                else self._in_order(DEFAULT_FIELDS, each, 0, "")
                for each in spellings
            ])  # fmt: skip
        name = tree.Name(person, self._tolerant, " ".join(text.split()))
        names: list[Node | None] = [name]
        if self._tolerant and (alike := likeness("".join(person.surname))):
            names.append(replace(name, person=person._replace(surname=(alike,))))
        if self._tolerant and (pattern := garbled_pattern(person, as_phrase=False)):
            names.append(tree.GarbledName(pattern, name.typed))
        if is_indexed_in_full(person.given, person.surname[-1]) and "-" not in text:
            return _combine(Or, names)
        spelt = [(person.given, *each) for each in surname_spellings(person.surname)]
        phrases = [self._in_order(DEFAULT_FIELDS, each, 0, "") for each in (found, *spelt)]
        return _combine(Or, [*names, *phrases])

    def _dates(self, fields: Fields, match: re.Match[str]) -> Node | None:
        self._count_words(1)
        ends = (match["first"] or match["day"], match["last"] or match["day"])
        try:
            start, end = (("", "") if each == "*" else day_span(each) for each in ends)
        except ValueError:
            return self._phrase(fields, match[0], 0)
        if start[0] and end[0] and end[1] < start[0]:
            start, end = end, start
        return tree.Dates(start[0], end[1])

    def _word(self, fields: Fields, text: str) -> Node | None:
        if not tokens(text):
            return None
        if tilde := _TILDE.fullmatch(text):
            return self._each_token(tilde[1], lambda token: self._fuzzy(fields, token, tilde[2]))
        if "*" in text or "?" in text.rstrip("?") or re.search(r"\w\w\?+$", text):
            return self._each_token(
                text.translate(_DISGUISE), lambda t: self._wildcard(fields, t.translate(_REVEAL))
            )
        found = self._tokens(text)
        readings = (found, *self._older(text, found))
        if len(found) == 1:
            return _combine(Or, [self._bare(fields, each[0], text) for each in readings])
        choices: list[Node | None] = [
            Phrase(fields, tuple(each), stemmed=True) for each in readings
        ]
        if self._tolerant_phrases and Field.TEXT in fields:
            choices.append(Phrase((Field.READING,), tuple(found)))
        return _combine(Or, [*choices, *(self._bare(fields, each, text) for each in _joined(text))])

    def _each_token(self, text: str, node_for: Callable[[str], Node | None]) -> Node | None:
        found = self._tokens(text)
        readings = (found, *self._older(text, found))
        return _combine(Or, [_combine(And, list(map(node_for, each))) for each in readings])

    def _bare(self, fields: Fields, token: str, typed: str) -> tree.Word:
        if self._tolerant and Field.TEXT in fields:
            fields = (*fields, Field.GUESS)
        return tree.Word(fields, token, typed.strip(f".,;:!?{_QUOTES}"))

    def _fuzzy(self, fields: Fields, token: str, edits: str) -> Node:
        self._count_broad_word()
        allowed = int(edits) if edits else 1 if len(token) <= 5 else 2
        if allowed > syntax.MAX_EDITS:
            raise QueryError(
                Message(
                    "%(word)s~%(asked)s is past the limit of %(most)s changed letters."
                    ' For words near each other, use quotes: "john smith"~%(asked)s.',
                    word=token,
                    asked=str(allowed),
                    most=syntax.MAX_EDITS,
                )
            )
        return tree.FuzzyWord(fields, token, allowed) if allowed else Phrase(fields, (token,))

    def _wildcard(self, fields: Fields, pattern: str) -> Node | None:
        pattern = re.sub(r"\*+", "*", pattern)
        wildcards = pattern.count("*") + pattern.count("?")
        if wildcards == len(pattern):
            return None
        if not wildcards:
            return self._bare(fields, pattern, pattern)
        self._count_broad_word()
        # A Korean syllable is two or three letters.
        letters = len(unicodedata.normalize("NFD", pattern)) - wildcards
        start = re.split(r"[*?]", pattern, maxsplit=1)[0]
        if not start:
            fault = Message(
                "%(word)s is past the limit on wildcard breadth:"
                " a word cannot start with a wildcard.",
                word=pattern,
            )
        elif wildcards > syntax.MAX_WILDCARDS:
            fault = Message(
                "%(word)s is past the limit on wildcard breadth:"
                " a word can have up to %(most)s wildcards.",
                word=pattern,
                most=syntax.MAX_WILDCARDS,
            )
        elif "*" in pattern and letters < syntax.MIN_LETTERS_WITH_STAR:
            fault = Message(
                "%(word)s is past the limit on wildcard breadth:"
                " a word with * needs at least %(least)s letters.",
                word=pattern,
                least=syntax.MIN_LETTERS_WITH_STAR,
            )
        else:
            return tree.WildcardWord(fields, start, pattern[len(start) :])
        raise QueryError(fault)

    def _tokens(self, text: str) -> list[str]:
        found = tokens(text)
        self._count_words(len(found))
        return found

    def _count_words(self, count: int) -> None:
        self._words += count
        if self._words > syntax.MAX_WORDS:
            raise QueryError(
                Message(
                    "The query is past the limit of %(most)s words (clauses).",
                    most=syntax.MAX_WORDS,
                )
            )

    def _count_broad_word(self) -> None:
        self._broad_words += 1
        if self._broad_words > syntax.MAX_BROAD_WORDS:
            raise QueryError(
                Message(
                    "The query is past the limit of %(most)s words with a wildcard or ~.",
                    most=syntax.MAX_BROAD_WORDS,
                )
            )


def _as_misread_name(phrase: Phrase) -> Iterator[Node]:
    """A short phrase may be a name, with a surname that is misread and in no word list."""
    *given, surname = phrase.tokens
    is_short = Field.READING in phrase.fields and len(given) <= _MOST_GIVEN_NAMES
    if is_short and (alike := likeness(surname)):
        yield Phrase((Field.READING,), (*given, alike), typed=phrase.typed)
        is_name = len(given) == 1 and is_indexed_in_full(given[0], surname)
        person = Person("".join(given), "", (surname,))
        if is_name and (pattern := garbled_pattern(person, as_phrase=True)):
            yield tree.GarbledName(pattern, phrase.typed.split()[-1], in_phrase=True)


def _joined(word: str) -> list[str]:
    # Two initials run together are too often another word: U.S. is not "us".
    return [token for token in joined_reading(word) if len(token) > 2]


def _combine(kind: type[And] | type[Or], parts: list[Node | None]) -> Node | None:
    flat = [
        each for part in parts if part for each in (part.parts if type(part) is kind else [part])
    ]
    distinct = tuple(dict.fromkeys(flat))
    if len(distinct) > 1:
        return kind(distinct)
    return distinct[0] if distinct else None
