"""The firmware's exceptions. Users import them from `flashgeo.dataset`."""


class DatasetError(ValueError):
    """The data is damaged, or is not what the operation needs."""


class WorkspaceError(ValueError):
    """The RAM budget is too small. `minimum` is the least that would do, in bytes."""

    @property
    def minimum(self) -> int:
        return int(self.args[0])

    def __str__(self) -> str:
        return "the workspace must be at least %d bytes" % self.minimum


# These are made in advance, so that they can be raised while the heap is locked.
SHRANK = DatasetError("the file shrank while it was open; open it again")
# For a walk that takes more steps than sound data allows.
INCONSISTENT = DatasetError("the dataset's boxes or edges are inconsistent; pack it again")
