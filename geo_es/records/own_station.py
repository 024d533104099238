"""The user's own station: which records it made, and where it was."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn, by_distinct, distinct_rows
from geo_es.messages import Note
from geo_es.places import Place
from geo_es.radio.callsigns import home_call, station_call
from geo_es.readers.logs.record import DECODED, LOGGED, SENT, SPOTTED, Record, RecordBlock

# A log may have a club's call and its operators', or a rover's many squares. With more of both, it is a network's.
_MOST_IN_ONE_LOG = 5


class OwnStation:
    """Knows the home and the call that the user gave, and learns from each file who kept it."""

    def __init__(self, home: Place | None, call: str = "", *, has_files: bool = True) -> None:
        """Without files, as for a spot that is pasted or comes live, a spotter is never taken for the user."""
        self.home, self._call, self._has_files = home, station_call(call), has_files
        self._sent: dict[int, list[Record]] = defaultdict(list)
        self._calls: dict[int, set[str]] = defaultdict(set)
        self._squares: dict[int, set[str]] = defaultdict(set)

    def learn(self, records: RecordBlock) -> None:
        for sent in records[records.origin == SENT].rows():
            self._sent[sent.file].append(sent)
        rows = np.flatnonzero(records.is_reception)
        file = records.file[rows]
        _add_some(self._calls, file, records.call_a[rows], home_call)
        _add_some(self._squares, file, records.place_a[rows], lambda place: place[:4].upper())

    def has_our_call(self, records: RecordBlock) -> Array:
        return records.call_a.each(lambda call: bool(call) and station_call(call) == self._call, bool)

    def is_keeper(self, records: RecordBlock) -> Array:
        """Say where end A keeps the file, and is not one of a network's receivers. Only then can home stand for it."""
        of_spots, of_log = (by_distinct(rule, records.file, bool) for rule in (self._is_one_spotter, self._is_one_log))
        cases = [records.origin == SPOTTED, records.origin == LOGGED]
        return np.select(cases, [of_spots, of_log], True) | self.has_our_call(records)

    def is_own(self, records: RecordBlock, locators: DictionaryColumn) -> Array:
        """Say which records the user's own receiver made, given the locators that end A ends up with."""
        home = self.home.locator.upper() if self.home else "none"
        in_square = locators.each(lambda locator: locator[:4].upper() == home[:4], bool)
        in_subsquare = locators.each(lambda locator: len(home) >= 6 and locator[:6].upper() == home[:6], bool)
        is_alone = by_distinct(self._has_one_receiver, records.file, bool)
        return (records.origin == DECODED) | self.has_our_call(records) | in_subsquare | (in_square & is_alone)

    def places(self, records: RecordBlock) -> tuple[DictionaryColumn, list[str]]:
        """Return where the keeper was for records that do not say, and notes on that.

        The owner's own transmissions beat the home, which only refines the square that they sent.
        """
        home = DictionaryColumn.filled(self.home.text if self.home else "", len(records))
        sent = DictionaryColumn.filled("", len(records))
        for file in np.unique(records.file).tolist() if self._sent else ():
            rows = np.flatnonzero((records.file == file) & ((records.origin == DECODED) | (self.home is None)))
            sent = sent.with_rows(rows, self._sent_locators(file, records.time_s[rows]))
        sent = sent.mapped(lambda locator: "" if self.is_home_inside(locator) else locator)
        return sent.or_else(home), [self._sent_note(locator) for locator in sorted(set(sent.values) - {""})]

    def is_home_inside(self, square: str) -> bool:
        return bool(self.home and square and self.home.locator.upper().startswith(square.upper()))

    def calls(self, records: RecordBlock) -> DictionaryColumn:
        """Return end A's calls. Decodes from before the owner first sent get that call too."""
        first_sent = DictionaryColumn.of(records.file).mapped(
            lambda n: self._sent[n][0].call_a if n in self._sent else ""
        )
        return records.call_a.where(records.call_a.is_given | (records.origin != DECODED), first_sent)

    def _has_one_receiver(self, file: int) -> bool:
        return len(self._calls[file]) <= 1 and len(self._squares[file]) <= 1

    def _is_one_spotter(self, file: int) -> bool:
        return self._has_files and len(self._calls[file]) <= 1

    def _is_one_log(self, file: int) -> bool:
        return min(len(self._calls[file]), len(self._squares[file])) <= _MOST_IN_ONE_LOG

    def _sent_locators(self, file: int, time_s: Array) -> DictionaryColumn:
        """With no home, another file's transmissions will do."""
        sent = [each for each in self._sent.get(file, ()) if each.place_a]
        if not sent and not self.home:
            sent = [each for of_file in self._sent.values() for each in of_file if each.place_a]
        sent.sort(key=lambda each: (each.time_s, each.call_a, each.place_a))
        # Each entry is a change, so the one that holds is the latest before.
        latest = np.searchsorted([each.time_s for each in sent], time_s, side="right") - 1
        return DictionaryColumn([each.place_a for each in sent] or [""], latest.clip(min=0))

    def _sent_note(self, locator: str) -> str:
        if self.home:
            return f"Your own transmissions give your place as {locator}, so that is used, and not {self.home.text}."
        return Note(f"Your own transmissions give your home as {locator}. For surer views, give a finer one.", "--home")


def _add_some(by_file: dict[int, set[str]], file: Array, texts: DictionaryColumn, key: Callable[[str], str]) -> None:
    """Keep just enough of each file's texts to tell whether it has many."""
    rows = np.flatnonzero(by_distinct(lambda number: len(by_file[number]) <= _MOST_IN_ONE_LOG, file, bool))
    rows = rows[distinct_rows(file[rows], texts.codes[rows])[0]]
    for number, text in zip(file[rows].tolist(), texts[rows].tolist(), strict=True):
        if len(by_file[number]) <= _MOST_IN_ONE_LOG and (name := key(text)):
            by_file[number].add(name)
