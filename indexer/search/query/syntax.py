"""The query language's limits, and the examples that teach it."""

from typing import Final, NamedTuple

MAX_CHARACTERS: Final = 1000
MAX_WORDS: Final = 64
MAX_DEPTH: Final = 16
MAX_SLOP: Final = 100
MAX_EDITS: Final = 2
MAX_BROAD_WORDS: Final = 8  # with a wildcard or a tilde: each walks part of the vocabulary
MAX_WILDCARDS: Final = 5
MIN_LETTERS_WITH_STAR: Final = 3
MAX_FILTER_VALUES: Final = 10_000
MAX_PROXIMITY_CHECKS: Final = 20_000


class SyntaxLimit(NamedTuple):
    name: str
    value: str


class SyntaxExample(NamedTuple):
    topic: str
    query: str
    meaning: str


LIMITS: Final = (
    SyntaxLimit("Length of a query", f"{MAX_CHARACTERS:,} characters"),
    SyntaxLimit("Words in a query", f"{MAX_WORDS}"),
    SyntaxLimit("Brackets within brackets", f"{MAX_DEPTH} deep"),
    SyntaxLimit("Distance after a phrase", f"~{MAX_SLOP}"),
    SyntaxLimit("Changed letters after a word", f"~{MAX_EDITS}"),
    SyntaxLimit("Words with *, ? or ~", f"{MAX_BROAD_WORDS} in a query"),
    SyntaxLimit(
        "Wildcards",
        f"{MAX_WILDCARDS} in a word, never first; * needs {MIN_LETTERS_WITH_STAR} letters with it",
    ),
)

EXAMPLES: Final = (
    SyntaxExample(
        "Words", "shearers strike", "Both words, in any form: shearer, strikes, striking."
    ),
    SyntaxExample("Words", "cafe", "Capitals and accents make no difference: this finds Café."),
    SyntaxExample("Words", "Treasury", "Also where the scan was misread, as Treasnry."),
    SyntaxExample("Words", "O'Brien £5", "Names and sums, as you would write them."),
    SyntaxExample(
        "Phrases", '"wool sales"', "These words in this order, also where they were misread."
    ),
    SyntaxExample("Phrases", '"shearer"', "This word alone: no other forms, and no misreadings."),
    SyntaxExample(
        "Phrases", '"john smith"~3', "Near each other: John Henry Smith, or Smith, John."
    ),
    SyntaxExample(
        "People",
        'name:"William Macdonald"',
        "However printed: Wm. McDonald, W. H. Macdonald, Bill M’Donald, or MACDONALD, William.",
    ),
    SyntaxExample("People", "name:Macdonald", "The surname alone: also McDonald and M’Donald."),
    SyntaxExample("Combining", "flood OR drought", "Either word."),
    SyntaxExample("Combining", "flood AND river", "Both words: the same as leaving out AND."),
    SyntaxExample("Combining", "kelly -ned", "Kelly, in articles without Ned."),
    SyntaxExample("Combining", 'kelly NOT "ned kelly"', "Kelly, in articles without that phrase."),
    SyntaxExample("Combining", "(flood OR drought) wheat", "Wheat, with either of the others."),
    SyntaxExample("Spelling", "shear*", "Any ending: shears, shearing, Shearwater."),
    SyntaxExample("Spelling", "wom?n", "Any one letter: woman, women."),
    SyntaxExample("Spelling", "smith~", "A letter or so different: Smyth, Smiths."),
    SyntaxExample("Parts of an article", "title:wreck", "In the heading."),
    SyntaxExample("Parts of an article", 'author:"mary lane"', "Among the authors."),
    SyntaxExample("Parts of an article", "caption:bridge", "In the caption of a picture."),
    SyntaxExample(
        "Parts of an article", "text:harbour", "In the text as it was read from the page."
    ),
    SyntaxExample(
        "Dates", "wool date:[1901 TO 1904]", "From the start of 1901 to the end of 1904."
    ),
    SyntaxExample("Dates", "wool date:[1903-06 TO *]", "From June 1903 onwards."),
    SyntaxExample("Dates", "wool date:1901-03-02", "On that day."),
)
