import gc
import os
import signal
import weakref

import pytest

from indexer.ingest.pool import outcomes


def halve(number):
    if number == 3:
        os.kill(os.getpid(), signal.SIGKILL)
    return number / 2


def test_only_the_deadly_job_is_lost_and_the_order_is_kept():
    found = outcomes(halve, iter([0, 2, 3, 4, 6, 8, 10, 12, 14]), 2, on_crash=str)
    assert list(found) == [0, 1, "3", 2, 3, 4, 5, 6, 7]


def test_cycles_that_a_job_leaves_do_not_pile_up():
    def leave_a_cycle(_):
        def knot():
            return knot

        return weakref.ref(knot)

    assert [left() for left in outcomes(leave_a_cycle, [1, 2], 1, on_crash=str)] == [None, None]


@pytest.mark.parametrize("first_to_end", [0, 1])
def test_the_collector_is_left_as_it_was_found(first_to_end):
    before = gc.get_threshold()
    loads = [outcomes(abs, [1, 2], 1, on_crash=str) for _ in range(2)]
    assert [next(load) for load in loads] == [1, 1]
    loads[first_to_end].close()
    loads[1 - first_to_end].close()
    assert gc.get_threshold() == before
