"""Write a packed dataset's records a leaf at a time, with the nodes that they complete."""

from array import array
from binascii import crc32

from .._runtime.compiler import TYPE_CHECKING, const
from .._store.format import FAN, FAN_BITS, LEAF_RECORDS, NODE_BYTES
from .._store.layout import BOX_WORDS, POINT_WORDS, box_at
from .batch import box_around
from .files import write_all

if TYPE_CHECKING:
    from typing import Any

_EARLIEST = const(NODE_BYTES // 4)  # in a node, after its boxes
_LATEST = const(_EARLIEST + 1)


class Tree:
    """Records are `width` words, with any time at `time_word`. `crc` is that of all so far."""

    def __init__(self, file: "Any", width: int, time_word: int) -> None:
        self.crc = 0
        self._file = file
        self._width = width
        self._time_word = time_word
        self._leaves = 0
        self._nodes: list[array[int]] = []  # the one that is filling at each level
        self._box = array("I", range(BOX_WORDS))

    def write(self, words: "Any") -> None:
        self.crc = crc32(words, self.crc)
        write_all(self._file, words)

    def add_leaf(self, words: "array[int]", stop: int) -> None:
        """The records up to the word `stop`. Only the last leaf may be short."""
        self.write(memoryview(words)[:stop])
        if stop < LEAF_RECORDS * self._width:
            return
        box, time_word = self._box, self._time_word
        box_around(box, POINT_WORDS, words, 0, stop, self._width)
        times = [words[at] for at in range(time_word, stop, self._width) if time_word]
        page, level = self._leaves, 0
        self._leaves += 1
        while True:
            if level == len(self._nodes):
                self._nodes.append(array("I", range(_LATEST + 1 if times else _EARLIEST)))
            node, entry = self._nodes[level], page & FAN - 1
            node[box_at(0, entry) : box_at(BOX_WORDS, entry)] = box
            if times:
                if entry:
                    times += [node[_EARLIEST], node[_LATEST]]
                times = [min(times), max(times)]
                node[_EARLIEST], node[_LATEST] = times
            if entry < FAN - 1:
                return
            self.write(node)
            box_around(box, POINT_WORDS, node, 0, _EARLIEST, POINT_WORDS)
            page >>= FAN_BITS
            level += 1
