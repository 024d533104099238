"""Fills the listener's book of calls from the journal and the radio program's files, and keeps it for the next run.

All of it is done a slice at a time between the listener's steps, so that no alert waits for it.
"""

import queue
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar

from geo_es.errors import InputError
from geo_es.readers.decoding.source import as_sources
from geo_es.readers.logs.record import ReadOptions
from geo_es.records.calls.book import MOST_CALLS, CallBook
from geo_es.records.calls.index import CallIndex
from geo_es.records.calls.periods import Period, Periods
from geo_es.records.own_station import OwnStation
from geo_es.records.reading import LogReading
from geo_es.services.journal.writer import Journal

SAVE_EVERY_S = 60.0
# A few hundredths of a second of work.
_CALLS_AT_ONCE = 2000

Value = TypeVar("Value")


class CallMemory:
    def __init__(self, book: CallBook, journal: Journal, now_s: float) -> None:
        self._book, self._journal = book, journal
        self._unread: Iterator[dict[str, list[Period]]] = journal.calls(_CALLS_AT_ONCE)
        self._pending: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._unsaved: Iterator[dict[str, Periods]] = iter(())
        self._saved_s = now_s

    def learn_from(self, files: Sequence[Path], listed: Mapping[str, str]) -> None:
        """Start to read logs and lists. `listed` are from the user's own lists, which overrule any that is found."""
        self._book.learn_list(listed)
        threading.Thread(target=self._read_files, args=(files, listed), name="calls", daemon=True).start()

    def learn_some(self) -> bool:
        """Learn one slice, and say whether there was any."""
        if self._learn_some_of_the_journal():
            return True
        if self._pending.empty():
            return False
        self._pending.get()()
        return True

    def save_some(self, now_s: float) -> None:
        """Call this only when there is no more to learn, or a station's past would be written over."""
        if some := next(self._unsaved, None):
            self._journal.record_calls(some, MOST_CALLS)
        elif abs(now_s - self._saved_s) >= SAVE_EVERY_S:
            self._unsaved, self._saved_s = _slices(self._book.take_changes()), now_s

    def save_all(self) -> None:
        while self._learn_some_of_the_journal():
            pass
        unsaved = {station: periods for some in self._unsaved for station, periods in some.items()}
        if unsaved := unsaved | self._book.take_changes():
            self._journal.record_calls(unsaved, MOST_CALLS)

    def _learn_some_of_the_journal(self) -> bool:
        some = next(self._unread, {})
        self._book.learn({station: [Period(*period) for period in periods] for station, periods in some.items()})
        return bool(some)

    def _read_files(self, files: Sequence[Path], overruling: Mapping[str, str]) -> None:
        """Small files go first, so that a list of calls does not wait for years of decodes."""
        for path in sorted(files, key=_size_bytes):
            # A file may go, and the listener may end, while it is read.
            with suppress(InputError, RuntimeError):
                index = CallIndex()
                for block, _ in LogReading(as_sources(path), ReadOptions(), OwnStation(None)).blocks():
                    index.add(block)
                oldest_first = sorted(
                    index.counter.periods().items(), key=lambda each: max(period.last_s for period in each[1])
                )
                for periods in _slices(dict(oldest_first[-MOST_CALLS:])):
                    self._pending.put(partial(self._book.learn, periods))
                for listed in _slices({call: at for call, at in index.in_lists.items() if call not in overruling}):
                    self._pending.put(partial(self._book.learn_list, listed))


def _size_bytes(path: Path) -> int:
    with suppress(OSError):
        return path.stat().st_size
    return 0


def _slices(whole: Mapping[str, Value]) -> Iterator[dict[str, Value]]:
    items = iter(whole.items())
    while some := dict(islice(items, _CALLS_AT_ONCE)):
        yield some
