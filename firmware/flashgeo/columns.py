"""The names and units of a dataset's value columns."""

from ._runtime.compiler import TYPE_CHECKING
from ._store.columns import stored_columns

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("columns",)


def columns(data: "Dataset") -> "list[tuple[str, int, int]]":
    """The name, decimals and offset of each column. This allocates.

    A reading stands for `(offset + reading) / 10**decimals`.
    """
    return stored_columns(data)
