"""What every reader yields beside its records, and how one bad record is kept from costing more than itself."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import distinct_values
from geo_es.errors import InputError

Raw = TypeVar("Raw")
Parsed = TypeVar("Parsed")
ROWS_IN_BLOCK = 4096


class Unusable(NamedTuple):
    """`record` is the line number in formats made of lines or rows, and else the record's number."""

    record: int
    reason: str


class Skips(NamedTuple):
    """Many records that are unusable for one reason."""

    records: Array
    reason: str


class Remark(NamedTuple):
    """Something that the user should know of how a file was read."""

    text: str


class NeedsAnswer(InputError):
    """Only the user can say what a file means, so nothing is read until they do."""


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

    def add_each(self, reason_for: Callable[[Any], str], column: Array) -> None:
        """`reason_for` gives what is wrong with a value, or nothing."""
        values, which = distinct_values(column)
        self._add_coded(list(map(reason_for, values)), which, np.arange(len(which)))

    def parsed(
        self, parse: Callable[[Any], Any], column: Array, failed: Any = np.nan, rows: Array | None = None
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
                reasons[at] = str(fault)
        self._add_coded(reasons, which, np.arange(len(which)) if rows is None else rows)
        dtype = object if isinstance(failed, str) else float
        return np.array(results, dtype=dtype).reshape(len(values), *np.shape(failed))[which]

    def _add_coded(self, reasons: list[str], which: Array, rows: Array) -> None:
        if not any(reasons):
            return
        newly = np.array(reasons, dtype=object).astype(bool)[which] & self.is_valid[rows]
        by_reason = defaultdict(list)
        for record, kind in zip(self._records[rows[newly]].tolist(), which[newly].tolist(), strict=True):
            by_reason[reasons[kind]].append(record)
        self.skips += [Skips(np.array(records), reason) for reason, records in by_reason.items()]
        self.is_valid[rows[newly]] = False


def gathered(items: Iterable[Any], kind: type, as_block: Callable[[list[Any]], Any]) -> Iterator[Any]:
    """Turn single records of one kind into blocks of columns, and single faults into Skips. The rest pass through."""
    singles: list[Any] = []
    by_reason: dict[str, list[int]] = defaultdict(list)

    def flush() -> Iterator[Any]:
        if singles:
            yield as_block(singles)
        yield from (Skips(np.array(records), reason) for reason, records in by_reason.items())
        singles.clear()
        by_reason.clear()

    try:
        for count, item in enumerate(items, 1):
            if isinstance(item, kind):
                singles.append(item)
            elif isinstance(item, Unusable):
                by_reason[item.reason].append(item.record)
            else:
                yield from flush()
                yield item
            if count % ROWS_IN_BLOCK == 0:
                yield from flush()
    except InputError:
        yield from flush()  # the records before a fault in the file are still good
        raise
    yield from flush()
