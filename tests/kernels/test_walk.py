"""The walk with no stack visits the pages that a recursion would, in the same order."""

import random

import pytest

from flashgeo._search import walk
from flashgeo._store.layout import last_entry


def plain_walk(count, level, page, is_wanted):
    yield level, page
    for child in range(8 * page, 8 * page + 8) if level else ():
        if child * 16 * 8 ** (level - 1) < count and is_wanted(level - 1, child):
            yield from plain_walk(count, level - 1, child, is_wanted)


def stackless_walk(count, top, is_wanted):
    trail = [0] * walk.TRAIL_WORDS
    level, page, bookmark = walk.first_page(top, count)
    while bookmark:
        if bookmark == walk.UNSEEN:
            yield level, page
        last, child = last_entry(count, level, page), walk.NO_CHILD
        for entry in range(walk.resume_at(bookmark), last + 1) if level else ():
            if is_wanted(level - 1, 8 * page + entry):
                child, bookmark = entry, walk.bookmark_after(entry, last)
                break
        level, page, bookmark = walk.next_page(trail, 0, top, count, level, page, child, bookmark)


@pytest.mark.parametrize(("count", "top"), [(1, 1), (128, 1), (129, 2), (1025, 3), (70_000, 5)])
@pytest.mark.parametrize("share", [0.3, 0.7, 1])
def test_the_walk_equals_a_recursion(count, top, share):
    def is_wanted(level, page):
        return random.Random(8 * page + level).random() < share

    assert list(stackless_walk(count, top, is_wanted)) == list(plain_walk(count, top, 0, is_wanted))


def test_without_boxes_it_takes_each_leaf_in_turn():
    assert list(stackless_walk(33, 0, None)) == [(0, 0), (0, 1), (0, 2)]
    assert list(stackless_walk(0, 0, None)) == []
