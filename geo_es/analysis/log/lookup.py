"""Finds where a call was when its record does not say, and where the owner was when no home is given."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from geo_es.analysis.beacon_list import ON_FREQUENCY_MHZ, BeaconList, beacons_by_call
from geo_es.analysis.log.placeholders import is_placeholder
from geo_es.arrays import Array, nearest_sorted
from geo_es.distinct import ColumnMemo, Memo, by_distinct, distinct_values
from geo_es.errors import InputError
from geo_es.model.bands import band_names
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs import read_log
from geo_es.readers.logs.report import (
    SPOTTED,
    ListedCalls,
    LogItem,
    OwnStation,
    ReadOptions,
    ReportBlock,
    is_sent_locator,
)
from geo_es.readers.stations import Beacon

# A portable station is taken to be where it last said for this long.
PORTABLE_STAYS_S = 12 * 3600
_MOST_ROWS_KEPT = 200_000
# A key is a call's number and then a time, which is shifted so that any date from 1900 on is positive.
TIME_BITS, _TIME_SHIFT_S = 35, 2**32
_ENDING = re.compile(r"/(?:B|BCN|QRP)$|(?:-\d+)?(?:-#)?$")
_is_portable = re.compile(r"/(?:P|M|R|MM|AM|A)(?:/|$)").search
_IS_USABLE = Memo(lambda place: is_sent_locator(place) and not is_placeholder(place))


@lru_cache(maxsize=2**16)
def station_call(call: str) -> str:
    """Return a call without the endings that do not move a station: a beacon's /B, /QRP, and a skimmer's -2-#."""
    call = call.upper().strip("<> ")
    bare = _ENDING.sub("", call, count=1)
    # A listener's name such as SWL-12 is no call, and its number is a part of it.
    return bare if any(map(str.isdigit, bare)) else call


class CallHistory:
    """The locators that each call has given, by time. Calls and locators are held by number, and 0 is none."""

    def __init__(self) -> None:
        self._calls, self._locators = {"": 0}, {"": 0}
        self._call_numbers = ColumnMemo(Memo(self._call_number), np.int64)
        self._locator_numbers = ColumnMemo(Memo(self._locator_number), np.int32)
        self._keys, self._places = [np.empty(0, dtype=np.int64)], [np.empty(0, dtype=np.int32)]
        self._rows, self._thin_at = 0, _MOST_ROWS_KEPT
        self._locator_texts: Array | None = None  # set once the rows are sorted for searching

    def add(self, calls: Array, places: Array, time_s: Array) -> None:
        numbers, places = self._call_numbers.answers(calls), self._locator_numbers.answers(places)
        usable = np.flatnonzero((numbers > 0) & (places > 0))
        self._keys.append(time_keys(numbers[usable], time_s[usable]))
        self._places.append(places[usable])
        self._rows, self._locator_texts = self._rows + len(usable), None
        if self._rows > self._thin_at:
            self._sort(thin=True)
            self._thin_at = max(_MOST_ROWS_KEPT, 2 * self._rows)

    def nearest(self, calls: Array, time_s: Array) -> Array:
        """Return each call's locator nearest in time, or nothing."""
        if self._locator_texts is None:
            self._sort(thin=False)
            self._locator_texts = np.array(list(self._locators), dtype=object)
        (keys,), (places,) = self._keys, self._places
        if not len(keys):
            return np.full(len(calls), "", dtype=object)
        numbers = self._call_numbers.answers(calls)
        wanted = time_keys(numbers, time_s)
        at = nearest_sorted(keys, wanted)
        has_moved_on = (numbers % 2 == 1) & (np.abs(keys[at] - wanted) > PORTABLE_STAYS_S)
        return self._locator_texts[np.where((keys[at] >> TIME_BITS == numbers) & ~has_moved_on, places[at], 0)]

    def _call_number(self, call: str) -> int:
        """Portable calls get the odd numbers."""
        call = station_call(call)
        return self._calls.setdefault(call, 2 * len(self._calls) + bool(_is_portable(call)))

    def _locator_number(self, place: str) -> int:
        return self._locators.setdefault(place, len(self._locators)) if _IS_USABLE[place] else 0

    def _sort(self, *, thin: bool) -> None:
        """Thinning keeps, of a fixed station's run of records with one locator, only the first and the last."""
        keys, places = np.concatenate(self._keys), np.concatenate(self._places)
        order = np.argsort(keys)
        keys, places = keys[order], places[order]
        if thin:
            numbers = keys >> TIME_BITS
            goes_on = (numbers[1:] == numbers[:-1]) & (numbers[1:] & 1 == 0) & (places[1:] == places[:-1])
            keep = np.concatenate([[True], ~(goes_on[:-1] & goes_on[1:]), [True]])
            keys, places = keys[keep], places[keep]
        self._keys, self._places, self._rows = [keys], [places], len(keys)


class Survey:
    """What a first reading of all the logs shows of where each station was."""

    def __init__(self, sources: list[Source], options: ReadOptions) -> None:
        self.history = CallHistory()
        self.listed: dict[str, str] = {}
        self.own_stations: dict[str, list[OwnStation]] = defaultdict(list)
        self.spotters: dict[str, set[str]] = defaultdict(set)
        with suppress(InputError):  # the reading proper meets the same fault, and reports it
            for file, items in read_files(sources, partial(read_log, options=replace(options, is_survey=True))):
                self._take(file, items)

    def _take(self, file: str, items: Iterator[LogItem]) -> None:
        for item in items:
            if isinstance(item, ReportBlock):
                self.history.add(item.call_b, item.place_b, item.time_s)
                if (item.origin == SPOTTED).any():
                    spots = item[item.origin == SPOTTED]
                    self.history.add(spots.call_a, spots.place_a, spots.time_s)
                    self.spotters[file].update(map(station_call, distinct_values(spots.call_a)[0]))
            elif isinstance(item, ListedCalls):
                self.listed |= {station_call(call): locator for call, locator in item.locators.items()}
            elif isinstance(item, OwnStation):
                self.own_stations[file].append(item)


class Whereabouts:
    """Answers from the beacon list, the logs and the lists of calls. The logs are surveyed only if that is needed."""

    def __init__(
        self, sources: list[Source], options: ReadOptions, beacons: BeaconList, listed: dict[str, str]
    ) -> None:
        self._sources, self._options = sources, options
        self._listed = {station_call(call): locator for call, locator in listed.items()}
        self._beacons = beacons_by_call(beacons)
        self._is_beacon = Memo(lambda call: station_call(call) in self._beacons)

    @cached_property
    def survey(self) -> Survey:
        return Survey(self._sources, self._options)

    def look_up(self, calls: Array, time_s: Array, freq_mhz: Array) -> Array:
        """Try a beacon on its own frequency, the call's other records, a beacon on that band, and last the lists."""
        places = self.survey.history.nearest(calls, time_s)
        for row in np.flatnonzero(by_distinct(self._is_beacon, calls, bool)):
            beacon = _likeliest_beacon(self._beacons[station_call(calls[row])], freq_mhz[row])
            if beacon and (not places[row] or abs(beacon.freq_mhz - freq_mhz[row]) <= ON_FREQUENCY_MHZ):
                places[row] = beacon.locator
        unplaced = ~places.astype(bool)
        places[unplaced] = by_distinct(self._from_lists, calls[unplaced])
        return places

    def own_locators(self, file: str, time_s: Array) -> Array:
        """Return the locator that the owner was sending at each time: in this file, or else in any."""
        by_file = {name: [own for own in sent if own.locator] for name, sent in self.survey.own_stations.items()}
        sent = sorted(by_file.get(file) or [own for sent in by_file.values() for own in sent])
        if not sent:
            return np.full(len(time_s), "", dtype=object)
        # Each entry is a change, so the one that holds is the latest before.
        at = np.searchsorted([own.time_s for own in sent], time_s, side="right") - 1
        return np.array([own.locator for own in sent], dtype=object)[at.clip(min=0)]

    def first_owner(self, file: str) -> str:
        sent = self.survey.own_stations.get(file)
        return sent[0].call if sent else ""

    def _from_lists(self, call: str) -> str:
        call = station_call(call)
        locator = "" if _is_portable(call) else self._listed.get(call) or self.survey.listed.get(call, "")
        return locator if _IS_USABLE[locator] else ""


def _likeliest_beacon(entries: list[Beacon], freq_mhz: float) -> Beacon | None:
    """A call's beacons may stand at different sites, so then the band must say which."""
    nearest = min(entries, key=lambda beacon: abs(beacon.freq_mhz - np.nan_to_num(freq_mhz)))
    if len({beacon.locator[:4] for beacon in entries}) == 1:
        return nearest
    heard_on, listed_on = band_names(np.array([freq_mhz, nearest.freq_mhz]))
    return nearest if heard_on == listed_on else None


def time_keys(numbers: Array, time_s: Array) -> Array:
    return (numbers << TIME_BITS) + np.nan_to_num(time_s).astype(np.int64) + _TIME_SHIFT_S
