"""Find the people that a text names, from its shape. See shapes.py for the letters."""

import re
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import NamedTuple

from indexer.search.names.name_tables import name_tables

# `b` may be a short surname that ends a sentence, and so may a title: John Bishop.
_GIVEN = r"(?:[gG][ -]|a[ .,]|b\.|i[ .]|i,(?=i\.)|j\.)"
_SURNAME = r"(?:p[ .]){0,2}(?:[sSnNgGb]|[at](?![ .][gGsSnNiap]))"
_MIDDLE = r"(?:i[ .]|j\.){1,2}"
_ENTRY = r"[ga][,.]|(?:i\.){0,2}i,"  # after a surname in a directory
_NAME = re.compile(
    rf"""(?=[gGabeijsSnNpt])(?:
      (?P<given> (?:e[ ](?=i))? {_GIVEN} (?:{_GIVEN}|e[ ]){{0,3}} ) (?P<surname> {_SURNAME} )
      (?P<more> (?: [ -] (?:p[ .]){{0,2}} [sSnN] ){{0,2}} )
    | (?P<first> {_SURNAME} )
      (?: , | (?<=[SN])[ .](?=[ga]) | (?P<no_comma> (?<=[sSnN])[ ](?={_ENTRY}) ) ) (?:t[ .])?
      (?P<last> {_GIVEN}{{0,3}} [gGabi] ) (?P<particles> (?:[ .]p){{0,2}} )
    | (?P<unlisted> [sSnN][ ] )
      (?= (?P<middle> {_MIDDLE} | [gs][ ](?=[psn]) ) (?P<rest> {_SURNAME} ) )
    | (?P<listing> [sSnN] ) , (?=s[^-'])
    )""",
    re.VERBOSE,
)
_GOES_ON = re.compile(rf"(?:(?<=[abi])\.|[ -])({_SURNAME})")
_SURNAMES = re.compile(_SURNAME)
# One surname or two, and a dash; or a stop, if they are in capitals and the usual words follow.
_NOTICE = re.compile(
    rf"""(?=[psSnNgG])({_SURNAME})
    (?: [_-]({_SURNAME}) | ,(?P<nee>[xsS])[ .]{_SURNAME} )?
    (?: _ | (?<=[SNG])[.,-](?=[xo]) | (?(nee);|(?!)) )""",
    re.VERBOSE,
)
_PERSON = re.compile(rf"{_GIVEN}{{0,3}}[gGai]|(?<=,)[sS](?=,x)")
_NOTICE_LENGTH = 40  # tokens in which its subject is named


class Mention(NamedTuple):
    """Positions in the text."""

    given: Sequence[int]
    surname: Sequence[int]


class MentionFinder:
    def __init__(
        self, shape: str, tokens: Callable[[int], str], ends_line: Callable[[int], bool]
    ) -> None:
        self._shape, self._token, self._ends_line = shape, tokens, ends_line

    def __iter__(self) -> Iterator[Mention]:
        at = 0
        while match := _NAME.search(self._shape, at):
            at = match.end()
            if match["given"]:
                at = yield from self._given_first(match)
            elif match["first"]:
                at = yield from self._surname_first(match)
            elif match["unlisted"]:
                given = range(match.start() // 2, match.end("middle") // 2)
                yield Mention(given, _positions(match, "rest"))
            elif self._is_listing(at // 2 - 1):
                yield Mention([at // 2], _positions(match, "listing"))
        yield from self._in_notices()

    def _is_listing(self, surname: int) -> bool:
        """`QUILL, Orsolya`, whose given name is in no table."""
        is_whole = self._shape[2 * surname + 3] != " " or self._ends_line(surname + 1)
        return is_whole and (self._shape[2 * surname].isupper() or self._starts_line(surname))

    def _starts_line(self, at: int) -> bool:
        return not at or self._ends_line(at - 1)

    def _is_among(self, at: int, listed: frozenset[str]) -> bool:
        return 0 <= 2 * at < len(self._shape) and self._token(at) in listed

    def _is_place(self, last: int) -> bool:
        """Whether the name that ends here is that of a street or the like."""
        return self._shape[2 * last + 1] in " -" and self._is_among(last + 1, name_tables().places)

    def _given_first(self, match: re.Match[str]) -> Generator[Mention, None, int]:
        """`Wm. H. Macdonald`. Gives the place in the shape at which to go on."""
        shape, given = self._shape, _positions(match, "given")
        if match["given"][:3] in ("i.g", "i.a") and self._token(given[0]) == "m":
            given = given[1:]  # Monsieur
        while shape[2 * given[0]] == "j" and given[1:] and shape[2 * given[1]] not in "ij":
            given = given[1:]  # a number in a list
        surname = _positions(match, "surname")
        if len(given) == 1 and shape[2 * given[0]] == "j":
            return match.start("surname")
        is_date = given[0] and shape[2 * given[0] - 2] in "od"
        if len(given) > 1 and is_date and self._is_among(given[0], name_tables().months):
            yield Mention(given[1:], surname)
        if len(given) > 1 and shape[2 * given[-1] : 2 * given[-1] + 2] in ("G ", "i "):
            last = given[-1]
            if shape[2 * last] == "G":  # a heading: HENRY JAMES DEAD
                yield Mention(given[:-1], [last])
            elif self._token(last) in ("m", "o"):  # the apostrophe is lost: Patrick O Brien
                yield Mention(given[:-1], [last, *surname])
        for more in _SURNAMES.finditer(shape, *match.span("more")):
            last = surname[-1]
            if self._is_place(last):
                break
            if shape[more.start() - 1] == "-":
                yield Mention(given, surname)
                yield Mention(given, [*surname, *_positions(more)])
            elif self._ends_line(last) or (shape[2 * last].isupper() and more[0][-1].islower()):
                break
            elif more[0][-1] in "nN":
                given = [*given, *surname]
            else:
                yield Mention(given, surname)
            surname = _positions(more)
        yield Mention(given, surname)
        if self._shares_surname(first := match.start() // 2 - 2):
            yield Mention([first], surname)
        return 2 * surname[-1] + 1

    def _shares_surname(self, at: int) -> bool:
        """Whether this is the John of `John and Mary Lane`, and not of `Mr. John and Mary Lane`."""
        tables, shape = name_tables(), self._shape
        if at < 0 or shape[2 * at : 2 * at + 5] not in ("g x g", "g x a", "a.x g", "a.x a"):
            return False
        is_listed = shape[2 * at] == "a" or self._is_among(at, tables.full_names)
        may_be_surname = at and re.fullmatch("[ait][ .]|[gsnp] ", shape[2 * at - 2 : 2 * at])
        return is_listed and not may_be_surname and self._is_among(at + 1, tables.conjunctions)

    def _surname_first(self, match: re.Match[str]) -> Generator[Mention, None, int]:
        """`MACDONALD, William`; but not `at Ryde, William`, nor `Macdonald, William Smith`."""
        shape, surname, given = self._shape, _positions(match, "first"), _positions(match, "last")
        before = shape[max(match.start() - 2, 0) : match.start()]
        resume, starts_line = match.start("last"), self._starts_line(surname[0])
        if (match["no_comma"] and not starts_line) or self._is_place(given[-1]):
            return resume
        if before in ("o ", "t ", "t.") or shape[match.end() : match.end() + 1] == "'":
            return resume
        is_initials = len(given) > 1 and not match["last"].strip("i. ")
        if is_initials and "".join(map(self._token, given)) in name_tables().honours:
            return match.end()
        following = _GOES_ON.match(shape, match.end("last"))
        if following is None:
            yield Mention(given, [*_positions(match, "particles"), *surname])
            if before[1:] == "-" and before[0] in "sSnNgG":
                yield Mention(given, [surname[0] - 1, *surname])
            return match.end()
        in_capitals, kind = match["first"][-1].isupper(), following[1][-1]
        set_off = in_capitals and match["last"].islower()
        if (self._ends_line(given[-1]) and (starts_line or set_off)) or (
            set_off and kind.isupper()
        ):
            yield Mention(given, surname)  # what follows is the next line of a list
            return match.end("last")
        if set_off and kind == "s" and match["last"][0] == "g":
            yield Mention([*given, *_positions(following, 1)], surname)
        return resume

    def _in_notices(self) -> Iterator[Mention]:
        """`MACDONALD.—On the 5th inst., at Ryde, William, aged 70`"""
        heads = list(filter(self._opens_notice, _NOTICE.finditer(self._shape)))
        for head, following in zip(heads, [*heads[1:], None], strict=False):
            stop = head.end() + 2 * _NOTICE_LENGTH
            subjects = self._subjects(
                head.end(), min(stop, following.start()) if following else stop
            )
            # A marriage has two surnames, in the order in which the two are named.
            for group, given in zip((1, 2), subjects, strict=False):
                if head[group] and given:
                    yield Mention(given, _positions(head, group))

    def _opens_notice(self, head: re.Match[str]) -> bool:
        first, after = head.start() // 2, head.end() // 2
        if first and self._shape[head.start() - 1] in " -," and not self._ends_line(first - 1):
            return False
        if head.end() == len(self._shape):
            return False
        if head["nee"]:
            return self._is_among(head.start("nee") // 2, name_tables().before_maiden_name)
        usual = self._token(after) in name_tables().notice_openings
        return usual or (head[0][-1] == "_" and head[0][-2].isupper())

    def _subjects(self, start: int, stop: int) -> Iterator[Sequence[int]]:
        """The given names of those whom a notice is about; none for one with a surname."""
        shape, tables = self._shape, name_tables()
        for match in _PERSON.finditer(shape, start, stop):
            given = _positions(match)
            before, after = shape[match.start() - 2 : match.start()], shape[match.end() :][:2]
            is_date = before in ("d ", "j.") or after in (" d", ".d", " j")
            if is_date or after[:1] in ("-", "'") or self._is_place(given[-1]):
                continue
            if before == "o ":
                is_subject = self._is_among(given[0] - 2, tables.dedications)
            elif match[0] in "sS" or (before == "s " and shape[match.start() - 4] == "o"):
                is_subject = self._is_among(given[-1] + 1, tables.descriptions)
            else:
                is_subject = before not in ("t ", "t.", "p ", "p.", "s ")
            if not is_subject:
                continue
            if _GOES_ON.match(shape, match.end()):
                yield ()
            elif match[0][0] != "i":
                yield given


def _positions(match: re.Match[str], group: int | str = 0) -> Sequence[int]:
    start, stop = match.span(group)
    return range((start + 1) // 2, (stop + 1) // 2)
