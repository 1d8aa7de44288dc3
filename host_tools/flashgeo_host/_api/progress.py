"""A progress bar on standard error, for work that takes more than a second at a terminal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm


@contextmanager
def bar(title: str, unit: str) -> Iterator[Callable[[int, int | None], None]]:
    """Gives a function that takes how much is done, and of how much if that is known."""
    with tqdm(
        desc=title,
        unit=unit,
        unit_scale=unit == "B",
        delay=1,
        leave=False,
        disable=None,
        miniters=0,
    ) as shown:

        def progress(done: int, total: int | None) -> None:
            shown.total = total and max(total, done)
            shown.update(done - shown.n)

        yield progress
