"""Write the cells of the k-d tree from first to last, cutting each until it fits the batch.

A cut takes a few walks over its cell, which are short only where boxes prune. So the items are
first written as runs. A walk still reads a little of every run, so once a cell is small beside them
all, it gets runs of its own. No item is written more often than that.

Runs go only into room that the copy does not need yet. Where that is too little, the cell is cut
where it is, and its halves try again.
"""

from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .._store.format import LEAF_RECORDS
from .._store.layout import X
from .batch import ITEM_WORDS, LEAF_WORDS, Batch, first_part
from .cells import BEFORE_CUT, CUT_ORDER, FROM_CUT, Cells
from .copy import Copy
from .files import COPY_DRAFT, DRAFTS, NO_SPACE
from .runs import NODE_ITEMS, OpenPoints, Runs, runs_bytes

if TYPE_CHECKING:
    from .._store.records import Dataset
    from .cells import Cell, Store
    from .files import Drafts

_USUAL_NODES = const(2)  # in a batch, which holds whole ones
_MOST_NODES = const(32)
# Bytes on an RP2040, for three open files, the nodes that are filling, the cuts and the frames.
_BESIDES = const(7600)
_FEWEST_RUNS = const(4)  # that a second file of them is worth


class Packer:
    def __init__(self, points: "Dataset", drafts: "Drafts", workspace: "int | None") -> None:
        self._drafts = drafts
        self._points = OpenPoints(points._pages)
        self._previous: tuple[int, ...] = 0, 0  # the point that was written last
        room = drafts.room()
        budget = Budget(points._pages, workspace)
        self._copy = Copy(points)
        self._spare = room - self._copy.left  # beside the whole copy
        if self._spare < 0:
            message = "the copy does not fit; sync any log, or free %d bytes"
            raise OSError(NO_SPACE, message % -self._spare)
        most = min(len(points) // NODE_ITEMS + 1, _MOST_NODES)
        if workspace is None:
            nodes = min(most, _USUAL_NODES)
        else:
            nodes = budget.items(4 * ITEM_WORDS * NODE_ITEMS, 1, most, 1, _BESIDES)
        self._batch = Batch(zeros("I", nodes * NODE_ITEMS * ITEM_WORDS + LEAF_WORDS), points._pages)
        self._cells = Cells(self._batch)

    def run(self) -> None:
        try:
            self._copy.begin(self._drafts.create(COPY_DRAFT))
            self._write_all(self._points, COPY_DRAFT + 1, self._spare)
            self._copy.seal()
            self._drafts.publish()
        except OSError as error:
            if error.errno != NO_SPACE:
                raise
            raise OSError(NO_SPACE, "the filesystem filled up while packing; make room")

    def _write_all(self, store: "Store", draft: int, spare: int) -> None:
        """Runs may go into that `draft`, and take `spare` bytes and what the copy has not yet."""
        batch, cells, copy = self._batch, self._cells, self._copy
        pending: list[tuple[Cell, int]] = [((), store.count)] if store.count else []
        while pending:
            cell, count = pending.pop()
            if count <= batch.capacity:
                cells.take(store, cell, count)
                if cell or count > LEAF_RECORDS:  # a lone leaf stays as it is
                    batch.arrange(count, self._previous, cell[0][CUT_ORDER] if cell else X)
                copy.add(batch.items, count)
                self._previous = batch.item(count - 1)
            elif (
                draft < DRAFTS
                and (store is self._points or self._is_small(count, store.count))
                and runs_bytes(count) <= spare + copy.left - copy.size_of(count)
            ):
                runs = Runs(self._drafts.create(draft))
                cells.spill(store, cell, count, runs)
                self._write_all(runs, draft + 1, spare - runs_bytes(count))
                del runs
                self._drafts.remove(draft)
            else:
                first = first_part(count)
                cut = cells.cut(store, cell, count, first, self._previous)
                pending.append(((cut + (FROM_CUT,),) + cell, count - first))
                pending.append(((cut + (BEFORE_CUT,),) + cell, first))

    def _is_small(self, count: int, whole: int) -> bool:
        """Whether a cell is about the geometric mean of a batch and the whole, or less."""
        runs = count // self._batch.capacity
        return runs >= _FEWEST_RUNS and runs * count <= 2 * whole
