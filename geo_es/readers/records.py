"""What every reader yields in place of a record that it cannot use."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from geo_es.errors import InputError

Raw = TypeVar("Raw")
Parsed = TypeVar("Parsed")


class Unusable(NamedTuple):
    """`record` is the line number in formats made of lines or rows, and else the record's number."""

    record: int
    reason: str


class BadRecord(InputError):
    """One record cannot be used; the rest of its file can."""


def parse_each(
    numbered: Iterable[tuple[int, Raw]], parse: Callable[[int, Raw], Parsed | None]
) -> Iterator[Parsed | Unusable]:
    """Parse records so that a bad one costs only itself. `parse` returns None for what is no record."""
    for number, raw in numbered:
        try:
            parsed = parse(number, raw)
        except BadRecord as fault:
            yield Unusable(number, str(fault))
        else:
            if parsed is not None:
                yield parsed
