"""Write a spatially ordered copy of a log, on which queries run as on a dataset from the host."""

from ._pack.files import Drafts
from ._pack.packer import Packer
from ._runtime.compiler import TYPE_CHECKING
from ._runtime.errors import DatasetError

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("pack",)


def pack(points: "Dataset", path: str, workspace: "int | None" = None) -> None:
    """Store the points at `path` as a packed dataset, with their rows, readings and times.

    A file there is replaced in one step once the copy is whole, so close any dataset of it first.
    A log is never replaced. OSError 28 says that the copy does not fit. `workspace` is in bytes,
    and by default about 11,000. This makes garbage, so it does not run under `heap_lock()`.
    """
    if points.kind != "points":
        raise DatasetError("only points can be packed, and the dataset's kind is %s" % points.kind)
    drafts = Drafts(path, points._pages)
    try:
        Packer(points, drafts, workspace).run()
    finally:
        drafts.discard()
