"""The order in which points are packed, chosen so that the boxes over them do not overlap."""

import numpy as np
from numpy.typing import NDArray

from flashgeo._store.format import LEAF_BITS

_LEAF = 1 << LEAF_BITS


def spatial_order(xy: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return the permutation that lays `xy` out as a k-d tree. Equal points keep their order.

    Every cut falls on a power of two, so each leaf and node of the box tree is one cell. Each half
    is then cut starting from the side nearest to the point placed last, which keeps consecutive
    leaves close together and the board's page cache warm.
    """
    order = np.arange(len(xy), dtype=np.int64)
    pending = [(0, len(xy))]
    while pending:
        start, stop = pending.pop()
        if stop - start <= _LEAF:
            continue
        members = order[start:stop]
        cell = xy[members]
        low, high = cell.min(axis=0), cell.max(axis=0)
        axis = int(np.argmax(high - low))
        key = cell[:, axis] << 30 | cell[:, 1 - axis]
        if start and 2 * xy[order[start - 1], axis] > low[axis] + high[axis]:
            key = -key
        first = 1 << (stop - start - 1).bit_length() - 1
        order[start:stop] = members[np.argsort(key, kind="stable")]
        pending += [(start + first, stop), (start, start + first)]
    return order
