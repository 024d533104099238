"""Counts a log that is too long to hold, whatever the order of its records."""

import pickle
from tempfile import SpooledTemporaryFile

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.analysis.log.counts import ContactCounts
from geo_es.analysis.log.outcomes import Outcomes
from geo_es.analysis.views.network import Network

_PARTS = 32
_MOST_BYTES_IN_MEMORY = 2**20


class StreamedCounts:
    """Outcomes wait in a temporary file, in parts. All of one path are in one part, so each part is counted alone."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115
        self._offsets: list[list[int]] = [[] for _ in range(_PARTS)]
        self.close = self._file.close

    def add(self, contacts: Contacts) -> None:
        outcomes = Outcomes.of(contacts)
        parts = (outcomes.path_key >> 32) % _PARTS
        for part in np.flatnonzero(np.bincount(parts)).tolist():
            self._offsets[part].append(self._file.tell())
            pickle.dump(outcomes[parts == part], self._file, pickle.HIGHEST_PROTOCOL)

    def totals(self, network: Network) -> ContactCounts:
        """Call this once, when every batch has been added."""
        totals = ContactCounts(network)
        for offsets in filter(None, self._offsets):
            totals.add(Outcomes.concatenate([self._load(offset) for offset in offsets]).once_each())
        return totals

    def _load(self, offset: int) -> Outcomes:
        self._file.seek(offset)
        return pickle.load(self._file)
