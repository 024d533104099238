"""Looks up missing locators by callsign, in all that some logs say, on every band."""

from collections.abc import Mapping
from functools import cache, cached_property

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.errors import InputError
from geo_es.radio.callsigns import BROADCAST_MHZ
from geo_es.radio.placeholders import usable_locator
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.logs.call_lists import read_call_list
from geo_es.readers.logs.record import LISTED, SPOTTED, RecordBlock
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.calls.book import CallBook
from geo_es.records.calls.counter import PeriodCounter


class CallIndex:
    """Add every record before the first call is looked up."""

    def __init__(self, beacons: BeaconList | None = None, listed: Mapping[str, str] | None = None) -> None:
        """`listed` are from the user's own lists of calls, which overrule any that is among the logs."""
        self.counter, self.in_lists = PeriodCounter(), dict[str, str]()
        self._beacons, self._listed = beacons, listed or {}
        self._settled_place = cache(lambda call: self._book.settled_place(call))

    def add(self, block: RecordBlock) -> None:
        add_listed(self.in_lists, block)
        far = np.flatnonzero((block.origin != LISTED) & block.place_b.is_given & ~block.has_one_place_twice())
        spots = np.flatnonzero(block.origin == SPOTTED)
        for calls, places, rows in ((block.call_b, block.place_b, far), (block.call_a, block.place_a, spots)):
            self.counter.add(calls[rows], places[rows], block.time_s[rows], block.freq_mhz[rows], block.file[rows])

    def locate(
        self, records: RecordBlock, is_remote: Array, own_places: DictionaryColumn
    ) -> tuple[DictionaryColumn, DictionaryColumn]:
        """Return what is known of the calls at ends A and B, or blanks. Only a remote end A is looked up."""
        found_a = self._look_up(records, records.call_a, records.place_b, is_remote & ~records.place_a.is_given)
        return found_a, self._look_up(records, records.call_b, found_a.or_else(own_places), ~records.place_b.is_given)

    @cached_property
    def _book(self) -> CallBook:
        book = CallBook(self._beacons)
        book.learn(self.counter.periods())
        book.learn_list({**self.in_lists, **self._listed})
        return book

    def _look_up(
        self, records: RecordBlock, calls: DictionaryColumn, other_end: DictionaryColumn, lacks: Array
    ) -> DictionaryColumn:
        """Return `CallBook.place` of the rows that lack one."""
        rows = np.flatnonzero(lacks & calls.is_given)
        settled, freq_mhz = calls[rows].mapped(self._settled_place), records.freq_mhz[rows]
        others = {usable_locator(place)[:6] for place in other_end[rows].compact().values}
        must_weigh = settled.each(lambda place: place is None or (place and place[:6] in others), bool)
        weighed = rows[must_weigh | ((freq_mhz >= BROADCAST_MHZ[0]) & (freq_mhz <= BROADCAST_MHZ[1]))]
        asked = calls[weighed], np.nan_to_num(records.time_s[weighed]), records.freq_mhz[weighed], other_end[weighed]
        places = [self._book.place(*row) for row in zip(*(column.tolist() for column in asked), strict=True)]
        found = DictionaryColumn.filled("", len(records)).with_rows(rows, settled)
        return found.with_rows(weighed, DictionaryColumn.of(places)).compact()


def add_listed(listed: dict[str, str], block: RecordBlock) -> None:
    """Where two lists differ there is nothing to choose by, but the order of the files must not do it."""
    rows = np.flatnonzero(block.origin == LISTED)
    for call, locator in zip(block.call_b[rows].tolist(), block.place_b[rows].tolist(), strict=True):
        listed[call] = max(locator, listed.get(call, ""))


def read_listed_calls(files: Files | None) -> dict[str, str]:
    """Return the locators in the lists that the user names, such as CALL3.TXT. A file that is no list is refused."""
    locators: dict[str, str] = {}
    for name, batches in read_files(as_sources(files), read_call_list) if files else ():
        for batch in batches:
            if batch.records is None:
                raise InputError(f"{name}: {batch.skips[0].reason}")
            locators.update(zip(batch.records.call_b.tolist(), batch.records.place_b.tolist(), strict=True))
    return locators
