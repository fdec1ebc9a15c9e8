from threading import Event

from indexer.search.engines.embedded import counting
from tests.search.shelf import Shelf, article


def test_a_search_counts_for_itself_when_every_counter_is_busy(reopen_embedded):
    shelf, free = Shelf(reopen_embedded()), Event()
    shelf.hold(article("a", "wool", date="1901"), article("b", "wool", date="1902"))
    busy = [counting._COUNTERS.submit(free.wait, 60) for _ in range(8)]
    try:
        years = shelf.search("wool", filters={"year": ("1901",)}).facets["year"]
        assert not any(each.done() for each in busy)
    finally:
        free.set()
    assert years == (("1901", 1), ("1902", 1))
