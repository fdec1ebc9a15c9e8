"""How well does `name:` find people in real papers, and how well do its tables agree with others?

    python -m benchmarks.name_recall

Each labelled mention is asked for by its full name; where only an initial is printed, by a common
name with that initial. It is found if its surname is highlighted. Each surname is also asked for
with the given names of the mentions around it, and whatever else is highlighted counts as wrong.
"""

import csv
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from benchmarks.collection.corpus import CORPUS
from indexer.archive import Archive, SearchRequest
from indexer.search.analysis.tokenizer import tokens
from indexer.search.names.terms import GivenForm, given_forms, surname_key

_DELIVERIES = ("ndnp-articles", "british-library", "ndnp-pages")
_AROUND = 3  # mentions on each side
_COMMON = """Arthur Benjamin Charles David Edward Frederick George Henry Isaac John Kenneth Lewis
Mary Norman Oliver Peter Robert Samuel Thomas William"""
_BY_INITIAL = {name[0]: name for name in _COMMON.split()}


class LabelledMention(NamedTuple):
    strings: range
    given: str
    surname: str

    def may_be(self, given: str, surname: str) -> bool:
        return self.surname == surname and self.given in (given, given[0])


def read_mentions() -> dict[str, list[LabelledMention]]:
    lines = Path(__file__).with_name("name_mentions.csv").read_text("utf-8").splitlines()
    mentions = defaultdict(list)
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        strings = range(int(row["first"]), int(row["last"]) + 1)
        mentions[row["article"]].append(LabelledMention(strings, row["given"], row["surname"]))
    return mentions


def measure(archive: Archive, query: str, *, tolerant: bool) -> tuple[int, int, int]:
    """How many mentions there are and are found, and how many hits are wrong."""
    labelled = found = wrong = 0
    for article, mentions in read_mentions().items():
        asked = {
            (_BY_INITIAL.get(other.given, other.given), mention.surname)
            for at, mention in enumerate(mentions)
            for other in mentions[max(at - _AROUND, 0) : at + _AROUND + 1]
        }
        hit = set()
        for name in asked:
            request = SearchRequest(query=query.format(*name), tolerant=tolerant, facets=())
            results = [each for each in archive.search(request).results if each.id == article]
            ends = {box.hit: box.word for result in results for box in result.highlights}
            for word in ends.values():
                right = [m for m in mentions if word in m.strings and m.may_be(*name)]
                hit.update(right)
                wrong += not right and 0 <= word < mentions[-1].strings.stop
        labelled, found = labelled + len(mentions), found + len(hit)
    return labelled, found, wrong


def agreement(file: str) -> tuple[float, float]:
    """Of Ancestry's pairs, the share of its matches that are ours, and of ours that are its."""
    counts: defaultdict[tuple[bool, bool], int] = defaultdict(int)
    with (CORPUS.parent / "names" / file).open(encoding="utf-8", errors="replace") as lines:
        for label, *columns in list(csv.reader(lines))[1:]:
            one, other = map(tokens, [name for name in columns if not name.isdigit() and name][:2])
            if not one or not other or one == other:
                continue
            if "Surname" in file:
                ours = surname_key(one) == surname_key(other)
            else:
                ours = _is_form(one[0], other[0]) or _is_form(other[0], one[0])
            counts[not label, ours] += 1
    both = counts[True, True]
    return both / (both + counts[True, False]), both / (both + counts[False, True])


def _is_form(name: str, other: str) -> bool:
    forms = given_forms(name)
    return any(other in forms[form] for form in forms if form is not GivenForm.INITIAL)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, Archive.create(scratch) as archive:
        archive.ingest([CORPUS / name for name in _DELIVERIES], allow_missing=True)
        for query, tolerant in ('"{} {}"', False), ('name:"{} {}"', False), ('name:"{} {}"', True):
            labelled, found, wrong = measure(archive, query, tolerant=tolerant)
            print(
                f"{query.format('Given', 'Surname')}, tolerant={tolerant}: {labelled} mentions,"
                f" recall {found / labelled:.3f}, precision {found / (found + wrong):.3f}"
            )
    for file in "AncestryGivennamePairs.csv", "AncestrySurnamePairs.csv":
        print("{}: recall {:.3f}, precision {:.3f}".format(file, *agreement(file)))


if __name__ == "__main__":
    main()
