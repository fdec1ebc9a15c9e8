"""OCR tolerance: decide at index time what each garbled word most likely was."""

from indexer.search.tolerance.guessing import guess_words, is_word
from indexer.search.tolerance.language_detection import detect_language
from indexer.search.tolerance.passages import Guess, Passage

__all__ = ["Guess", "Passage", "detect_language", "guess_words", "is_word"]
