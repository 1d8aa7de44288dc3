"""How much input is accepted. The size limits lie above what any board's flash holds."""

from ...errors import InputError

MAX_BYTES = 256 << 20
MAX_POSITIONS = 5_000_000
MAX_CELLS = 50_000_000
MAX_DEPTH = 64


def check_bytes(size: int) -> None:
    """Refuse too large a file, or too large a content of an archive."""
    if size > MAX_BYTES:
        raise InputError(f"The input is larger than the limit of {MAX_BYTES >> 20} MiB; split it.")


def check_positions(count: int) -> None:
    """Refuse too many rows or vertices."""
    if count > MAX_POSITIONS:
        raise InputError(
            f"The input has more than the limit of {MAX_POSITIONS:,} rows or vertices; split it."
        )


def check_cells(count: int) -> None:
    """Refuse too large a table."""
    if count > MAX_CELLS:
        raise InputError(
            f"The table has more than the limit of {MAX_CELLS:,} cells; remove some columns."
        )


def check_depth(depth: int) -> None:
    """Refuse brackets or elements that are nested too deeply."""
    if depth > MAX_DEPTH:
        raise InputError(
            f"The input is nested deeper than the limit of {MAX_DEPTH} levels; flatten it."
        )
