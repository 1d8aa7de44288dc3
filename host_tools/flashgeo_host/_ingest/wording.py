"""How messages count things and quote the input."""

from collections.abc import Iterable


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 row" or "2,000 rows"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(value: object) -> str:
    """A piece of input, shortened, with line breaks and control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(values: Iterable[object]) -> str:
    """The first few pieces of input, quoted."""
    texts = [quoted(value) for value in values]
    return ", ".join(texts[:12]) + (", ..." if len(texts) > 12 else "")
