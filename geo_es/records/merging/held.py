"""The records of several files, held until all have been read. Each text is held as a number, to save memory."""

import hashlib
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import distinct_objects
from geo_es.readers.logs.record import DECODED, LOGGED, SPOTTED, RecordBlock

BLANK = 0
_TEXT_FIELDS = ("call_a", "call_b", "place_a", "place_b", "propagation", "mode")
_SAYS_MOST_FIRST = (LOGGED, SPOTTED, DECODED)


class Texts:
    """Numbers each distinct text, in the order met. That depends on the files' order, so nothing may sort by it."""

    def __init__(self) -> None:
        self._numbers = {"": BLANK}
        self._texts = np.empty(0, dtype=object)

    def __getitem__(self, numbers: Any) -> Any:
        if len(self._texts) < len(self._numbers):
            self._texts = np.array(list(self._numbers), dtype=object)
        return self._texts[numbers]

    def numbered(self, reports: RecordBlock) -> RecordBlock:
        columns = {name: self._numbered(getattr(reports, name)) for name in _TEXT_FIELDS}
        return replace(reports, **columns, origin=reports.origin.astype(np.int8))

    def spelt_out(self, reports: RecordBlock) -> RecordBlock:
        return replace(reports, **{name: self[getattr(reports, name)] for name in _TEXT_FIELDS})

    def distinct(self, numbers: Array) -> tuple[list[str], Array]:
        """Return the texts that a column uses, and each row's place among them."""
        used, which = np.unique(numbers, return_inverse=True)
        return self[used].tolist(), which

    def each(self, work: Callable[[str], Any], numbers: Array, dtype: Any) -> Array:
        """Return `work` of each row's text, calling it once for each distinct one."""
        texts, which = self.distinct(numbers)
        return np.fromiter(map(work, texts), dtype, len(texts))[which]

    def _numbered(self, column: Array) -> Array:
        (texts, which), numbers = distinct_objects(column), self._numbers
        return np.array([numbers.setdefault(text, len(numbers)) for text in texts], dtype=np.int32)[which]


class Rank(NamedTuple):
    """Puts files in an order that comes from their content alone: those that say most first, and then by date.

    Two files have the same rank only if they hold the same records.
    """

    kind: tuple[int, bool]  # what made the records, and whether they lack the owner's place
    last_s: float
    records: int
    digest: bytes

    @classmethod
    def of(cls, reports: RecordBlock, texts: Texts) -> "Rank":
        digest = hashlib.blake2b(np.nan_to_num(reports.time_s).tobytes() + np.nan_to_num(reports.freq_mhz).tobytes())
        for name in _TEXT_FIELDS:
            digest.update(texts.each(_checksum, getattr(reports, name), np.uint32).tobytes())
        kind = next(at for at, origin in enumerate(_SAYS_MOST_FIRST) if (reports.origin == origin).any())
        last_s = float(np.nan_to_num(reports.time_s).max())
        return cls((kind, not reports.place_a.any()), last_s, len(reports), digest.digest())


def _checksum(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))
