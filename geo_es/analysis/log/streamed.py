"""Counts a log that is too long to hold, whatever the order of its records."""

from tempfile import SpooledTemporaryFile

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.analysis.log.counts import ContactCounts
from geo_es.analysis.log.outcomes import Outcomes
from geo_es.analysis.views.network import Network
from geo_es.arrays import Array

_PARTS = 256
_ROWS_AT_ONCE = 20_000
_MOST_BYTES_IN_MEMORY = 2**20


class StreamedCounts:
    """Outcomes wait in a temporary file, in parts. All of one path are in one part, which is counted whole."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115
        self._row_type = np.dtype([])
        self._part_starts: list[Array] = []
        self._count = 0
        self.close = self._file.close

    def add(self, contacts: Contacts) -> None:
        outcomes = Outcomes.of(contacts)
        parts = ((outcomes.path_key >> 32) % _PARTS).astype(np.uint8)
        order, columns = np.argsort(parts, kind="stable"), vars(outcomes).items()
        self._row_type = np.dtype([(name, column.dtype, column.shape[1:]) for name, column in columns])
        rows = np.empty(len(order), self._row_type)
        for name, column in columns:
            rows[name] = column.take(order, axis=0)
        self._file.write(rows.view(np.uint8).data)
        self._part_starts.append(self._count + np.searchsorted(parts[order], np.arange(_PARTS + 1)))
        self._count += len(rows)

    def totals(self, network: Network) -> ContactCounts:
        """Call this once every batch has been added."""
        totals = ContactCounts(network)
        step = max(1, _PARTS * _ROWS_AT_ONCE // max(1, self._count))
        for first in range(0, _PARTS, step) if self._count else ():
            pieces = (self._read(starts[first], starts[min(first + step, _PARTS)]) for starts in self._part_starts)
            rows = np.frombuffer(b"".join(pieces), self._row_type)
            totals.add(Outcomes(*(rows[name].copy() for name in self._row_type.names or ())).once_each())
        return totals

    def _read(self, start: int, end: int) -> bytes:
        self._file.seek(start * self._row_type.itemsize)
        return self._file.read((end - start) * self._row_type.itemsize)
