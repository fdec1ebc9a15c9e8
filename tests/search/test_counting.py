"""An embedded search has its facets counted by another thread, but never depends on one."""

import subprocess
import sys
from threading import Event

from tests.search.corpus import Corpus, article

AFTER_THE_MAIN_THREAD = """
import pathlib, sys, threading
from indexer.search.engines.embedded.index import EmbeddedEngine
from indexer.search.request import SearchRequest
from indexer.search.searching import search

def late():
    threading.main_thread().join()
    engine = EmbeddedEngine(pathlib.Path(sys.argv[1]))
    print(*search(engine, SearchRequest(query="wool"), [], {}).facets["year"][0])

threading.Thread(target=late).start()
"""


def test_when_every_counter_is_busy(reopen_embedded):
    corpus, free = Corpus(reopen_embedded()), Event()
    corpus.load(article("a", "wool", date="1901"), article("b", "wool", date="1902"))
    busy = [corpus.engine._counters._threads.submit(free.wait, 60) for _ in range(8)]
    try:
        years = corpus.search("wool", filters={"year": ("1901",)}).facets["year"]
        assert not any(each.done() for each in busy)
    finally:
        free.set()
    assert years == (("1901", 1), ("1902", 1))


def test_when_the_main_thread_has_ended(reopen_embedded):
    Corpus(reopen_embedded()).load(article("a", "wool", date="1901"))
    command = [sys.executable, "-c", AFTER_THE_MAIN_THREAD, reopen_embedded.directory]
    assert subprocess.check_output(command, text=True) == "1901 1\n"
