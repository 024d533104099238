"""Keeps the records that have been read, since a later one may say where an earlier one's station was."""

import os
import pickle
from collections.abc import Iterator
from tempfile import SpooledTemporaryFile

from geo_es.readers.logs.record import RecordBlock

_MOST_BYTES_IN_MEMORY = 8 * 2**20


class RecordStore:
    """A large log goes to a temporary file of our own, so that it is read once and memory does not grow with it."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115
        self._offsets: list[int] = []
        self.close = self._file.close

    def __len__(self) -> int:
        return len(self._offsets)

    def add(self, records: RecordBlock) -> None:
        self._offsets.append(self._file.seek(0, os.SEEK_END))
        pickle.dump(records, self._file, pickle.HIGHEST_PROTOCOL)

    def pop_all(self) -> Iterator[RecordBlock]:
        while self._offsets:
            self._file.seek(self._offsets.pop(0))
            yield pickle.load(self._file)
