"""The batch that every reader yields, and how one bad record is kept from costing more than itself."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn, distinct_values
from geo_es.errors import InputError
from geo_es.messages import as_note

Raw = TypeVar("Raw")
Parsed = TypeVar("Parsed")
Records = TypeVar("Records")
ROWS_IN_BLOCK = 4096
_ALL_ROWS = slice(None)


class Unusable(NamedTuple):
    """`record` is the line number in formats made of lines or rows, and else the record's number."""

    record: int
    reason: str


class Skips(NamedTuple):
    """Many records that are unusable for one reason."""

    records: Array
    reason: str


class HowRead(NamedTuple):
    """A file's format and, if it is a table, the heading used for each field and the headings left over."""

    format: str
    columns: Mapping[str, str] = MappingProxyType({})
    unused_columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class Batch(Generic[Records]):
    """A part of one file: its usable records, the rest with their reasons, and notes on how it was read."""

    records: Records | None = None
    skips: Sequence[Skips] = ()
    notes: Sequence[str] = ()
    how: HowRead | None = None


class NeedsAnswer(InputError):
    """Only the user can say what a file means, so nothing is read until they do."""


class BadRecord(InputError):
    """One record cannot be used; the rest of its file can."""


def parsed_or(failed: Parsed, parse: Callable[..., Parsed], *given: object) -> Parsed:
    """Return `failed` in place of a BadRecord, where the reason does not matter."""
    try:
        return parse(*given)
    except BadRecord:
        return failed


def parse_each(
    numbered: Iterable[tuple[int, Raw]], parse: Callable[[int, Raw], Parsed | None]
) -> Iterator[Parsed | Unusable]:
    """Parse records so that a bad one costs only itself. `parse` returns None for what is no record."""
    for number, raw in numbered:
        try:
            parsed = parse(number, raw)
        except BadRecord as fault:
            yield Unusable(number, as_note(fault))
        else:
            if parsed is not None:
                yield parsed


class Faults:
    """The first reason, if any, for which each row of a block is unusable."""

    def __init__(self, records: Array) -> None:
        self._records = records
        self.is_valid = np.ones(len(records), dtype=bool)
        self.skips: list[Skips] = []

    def add(self, faulty: Array | bool, reason: str) -> None:
        newly = self.is_valid & faulty
        if newly.any():
            self.skips.append(Skips(self._records[newly], reason))
            self.is_valid &= ~newly

    def parsed(
        self,
        parse: Callable[[Any], Any],
        column: Array | DictionaryColumn,
        failed: Any = np.nan,
        rows: Array | slice = _ALL_ROWS,
    ) -> Array:
        """Parse each distinct value once. One that raises BadRecord gives `failed`, and faults its rows.

        If the column holds only some of the block's rows, `rows` says which.
        """
        values, which = distinct_values(column)
        results, reasons = [failed] * len(values), [""] * len(values)
        for at, value in enumerate(values):
            try:
                results[at] = parse(value)
            except BadRecord as fault:
                reasons[at] = as_note(fault)
        if any(reasons):
            self.add_each(DictionaryColumn(reasons, which), rows)
        dtype = object if isinstance(failed, str) else float
        return np.array(results, dtype=dtype).reshape(len(values), *np.shape(failed))[which]

    def add_each(self, reasons: DictionaryColumn, rows: Array | slice = _ALL_ROWS) -> None:
        """Fault each row that has a reason."""
        newly = reasons.is_given & self.is_valid[rows]
        faulty = np.arange(len(self._records))[rows][newly]
        self.skips += batch_of(map(Unusable, self._records[faulty].tolist(), reasons[newly].tolist()), list).skips
        self.is_valid[faulty] = False


def in_lists(
    items: Iterable[Raw], least: int = ROWS_IN_BLOCK, size_of: Callable[[Raw], int] = lambda _: 1
) -> Iterator[list[Raw]]:
    """Gather the items until their sizes come to `least`. Those before a fault in the file are still good."""
    some, size = list[Raw](), 0
    try:
        for item in items:
            some.append(item)
            size += size_of(item)
            if size >= least:
                yield some
                some, size = [], 0
    except InputError:
        yield from [some] if some else []
        raise
    yield from [some] if some else []


def batch_of(items: Iterable[Parsed | Unusable], as_block: Callable[[list[Parsed]], Records]) -> Batch[Records]:
    """Gather what `parse_each` yields."""
    records, by_reason = [], defaultdict(list)
    for item in items:
        if isinstance(item, Unusable):
            by_reason[item.reason].append(item.record)
        else:
            records.append(item)
    skips = [Skips(np.array(numbers), reason) for reason, numbers in by_reason.items()]
    return Batch(as_block(records) if records else None, skips)


def batches_of(
    items: Iterable[Parsed | Unusable], as_block: Callable[[list[Parsed]], Records]
) -> Iterator[Batch[Records]]:
    return (batch_of(some, as_block) for some in in_lists(items))
