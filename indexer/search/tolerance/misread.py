"""The readings of each doubtful piece: right as it stands, illegible, another word, or several."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from indexer.search.tolerance import alphabet
from indexer.search.tolerance.candidates import Candidates, learn_habits, shortlist
from indexer.search.tolerance.confusions import Confusions
from indexer.search.tolerance.issue import Issue
from indexer.search.tolerance.keys import Floats, Indices, row_keys
from indexer.search.tolerance.neighbours import WIDE
from indexer.search.tolerance.run_together import cut
from indexer.search.tolerance.weighing import Contest, Evidence, Readings

SHORTEST = 4  # a shorter string could have been too many words
_HYPHEN = alphabet.SYMBOL["-"]


def misread_pieces(issue: Issue, general: Confusions) -> tuple[Contest, Confusions]:
    """The contest, and the confusions as this issue has them."""
    text = issue.text
    pieces = np.flatnonzero(issue.doubtful & (text.lengths >= SHORTEST))
    printed = text.printed_rows(pieces, pieces + 1)
    _, firsts, strings = np.unique(row_keys(printed), return_index=True, return_inverse=True)
    distinct, printed = pieces[firsts], printed[firsts]

    found = shortlist(issue, general, printed, text.letter_rows(distinct, distinct + 1), WIDE)
    confusions = learn_habits(issue, general, found, printed, issue.log_chance_alone[distinct])
    found = replace(found, cost=confusions.cost(found.word, printed[found.string]))

    rivals = [
        *_left_alone(issue, pieces),
        other_words("misread", issue, pieces, text.lengths[pieces], *found.for_each(strings)),
        _run_together(issue, pieces),
    ]
    return Contest(pieces, pieces + 1, rivals), confusions


def _left_alone(issue: Issue, pieces: Indices) -> tuple[Readings, Readings]:
    text, frequency = issue.text, issue.frequency[pieces]
    in_issue, in_article = issue.uses(issue.keys[pieces], pieces)
    capitals, lengths = text.capitals[pieces], text.lengths[pieces]
    shouted = capitals == lengths
    hyphen_after = text.symbols[text.stops] == _HYPHEN
    looks: Evidence = {
        "base": 1,
        "novelty": issue.novelty[pieces],
        "length": lengths,
        "titled": text.capitalised[pieces] & (capitals == 1),
        "shouted": shouted,
        "mixed": (capitals > text.capitalised[pieces]) & ~shouted | (text.digits[pieces] > 0),
        "noise": issue.noise[pieces],
        "listed": frequency > 0,
        "by_hyphen": hyphen_after[pieces] | hyphen_after[pieces - 1],
    }
    standing: Evidence = {
        "chance": issue.log_chance_alone[pieces],
        "familiarity": issue.familiarity(frequency),
        "in_article": np.log1p(in_article),
        "name_in_issue": np.log1p(in_issue) * text.capitalised[pieces],
        "gappy_lexicon": np.log(issue.lexicon.gappiness),
        "low_confidence": issue.low_confidence[pieces],
    }
    each = np.arange(len(pieces))
    return Readings("right", each, looks | standing), Readings("illegible", each, looks)


def other_words(
    kind: str, issue: Issue, first: Indices, size: Indices, suspect: Indices, found: Candidates
) -> Readings:
    """Each candidate as a reading of its suspect, which has a first piece and a size in letters."""
    at = first[suspect]
    in_issue, in_article = issue.uses(found.key, at)
    lengths = alphabet.lengths(found.word)
    familiarity = issue.familiarity(found.frequency)
    evidence: Evidence = {
        "cost": found.cost,
        "cost_by_letter": found.cost / lengths,
        "chance": issue.log_chance(found.frequency, in_issue, in_article, at),
        "familiarity": familiarity,
        "familiarity_if_capital": familiarity * issue.text.capitalised[at],
        "capital": issue.text.capitalised[at],
        "unlisted": found.frequency == 0,
        "in_issue": in_issue > 0,
        "in_article": in_article > 0,
        "length": lengths,
        "letters_lost": np.maximum(lengths - size[suspect], 0) ** 2,
        "letters_gained": np.maximum(size[suspect] - lengths, 0),
    }
    return Readings(kind, suspect, evidence, found.key, np.arange(len(suspect)))


def _run_together(issue: Issue, pieces: Indices) -> Readings:
    suspect = np.flatnonzero(issue.text.lengths[pieces] > SHORTEST)
    at = pieces[suspect]
    parts = cut(issue, at)

    def total(values: ArrayLike) -> Floats:
        return np.bincount(parts.string, values, len(suspect)).astype(np.float64)

    inner_capitals = total(parts.inner_capital)
    evidence: Evidence = {
        "base": 1,
        "chance": total(parts.log_chance),
        "words": total(~parts.stray),
        "strays": total(parts.stray),
        "inner_capitals": inner_capitals,
        "capital": issue.text.capitalised[at],
        "length": issue.text.lengths[at],
    }
    worthwhile = parts.length >= SHORTEST
    if issue.makes_compounds:  # `Kriegsminister` is one word, rightly read, though no list has it
        worthwhile &= inner_capitals[parts.string] > 0
    words, holder = parts.key[worthwhile], parts.string[worthwhile]
    return Readings("run_together", suspect, evidence, words, holder)
