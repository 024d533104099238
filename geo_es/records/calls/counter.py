"""Groups records into periods at one locator, in columns, since a file may have millions."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.distinct import DictionaryColumn
from geo_es.radio.callsigns import BROADCAST_MHZ, amateur_call, is_portable, station_key
from geo_es.radio.placeholders import usable_locator
from geo_es.records.calls.periods import PORTABLE_LIMIT_S, Period, followed_by

# A key is a station's number and then a time, which is shifted so that any date from 1900 on is positive.
TIME_BITS, _TIME_SHIFT_S = 35, 2**32
_MOST_ROWS_KEPT = 100_000
_NONE = 0


@dataclass(frozen=True)
class _Runs(Columns):
    """Periods as columns. Each of the two keys packs the station and a time; the locator is its number."""

    first_key: Array
    last_key: Array
    locator: Array
    records: Array
    file: Array


class PeriodCounter:
    """Counts each station's runs of records with one locator. Stations and locators are held by number."""

    def __init__(self) -> None:
        self._stations, self._locators = {"": _NONE}, {"": _NONE}
        self._call_numbers = cache(lambda name: self._station_number(amateur_call(name)))
        self._locator_numbers = cache(self._locator_number)
        self._parts: list[_Runs] = []
        self._join_at = _MOST_ROWS_KEPT

    def add(
        self, names: DictionaryColumn, places: DictionaryColumn, time_s: Array, freq_mhz: Array, file: Array
    ) -> None:
        stations, locators = names.each(self._call_numbers, np.int64), places.each(self._locator_numbers, np.int32)
        is_broadcast = (freq_mhz >= BROADCAST_MHZ[0]) & (freq_mhz <= BROADCAST_MHZ[1])
        for row in np.flatnonzero(((stations == _NONE) | is_broadcast) & (locators != _NONE)).tolist():
            stations[row] = self._station_number(station_key(names[row], freq_mhz[row]))
        usable = np.flatnonzero((stations != _NONE) & (locators != _NONE))
        if len(usable):
            keys = time_keys(stations[usable], time_s[usable])
            self._parts.append(_Runs(keys, keys, locators[usable], np.ones(len(usable), dtype=np.int32), file[usable]))
        if sum(map(len, self._parts)) > self._join_at:
            self._parts = [self._joined()]
            self._join_at = max(_MOST_ROWS_KEPT, 2 * len(self._parts[0]))

    def periods(self) -> dict[str, list[Period]]:
        """Return the periods of each station in the records added. None runs on from one file into another."""
        if not self._parts:
            return {}
        runs, last_run = self._joined(), None
        keys, locators = list(self._stations), list(self._locators)
        columns = (runs.first_key >> TIME_BITS, _times_s(runs.first_key), _times_s(runs.last_key))
        by_station: dict[str, list[Period]] = defaultdict(list)
        for number, first_s, last_s, locator, records, file in zip(
            *(column.tolist() for column in (*columns, runs.locator, runs.records, runs.file)), strict=True
        ):
            periods, new = by_station[keys[number // 2]], Period(first_s, last_s, locators[locator], records)
            if last_run == (file, number):
                periods[-1:] = followed_by(periods[-1], new, portable=number % 2 == 1)
            else:
                periods.append(new)
            last_run = file, number
        return by_station

    def _joined(self) -> _Runs:
        runs = _Runs.concatenate(self._parts)
        runs = runs[np.lexsort((runs.first_key, runs.file))]
        stations, gap_s = runs.first_key >> TIME_BITS, runs.first_key[1:] - runs.last_key[:-1]
        goes_on = (stations[1:] == stations[:-1]) & (runs.locator[1:] == runs.locator[:-1])
        goes_on &= runs.file[1:] == runs.file[:-1]
        goes_on &= (stations[1:] & 1 == 0) | (gap_s <= PORTABLE_LIMIT_S)
        runs.records[1:] -= goes_on & (gap_s == 0)  # one transmission, from two receivers
        starts = np.flatnonzero(np.concatenate([[True], ~goes_on]))
        last_keys, records = np.maximum.reduceat(runs.last_key, starts), np.add.reduceat(runs.records, starts)
        return _Runs(
            runs.first_key[starts], last_keys, runs.locator[starts], records.astype(np.int32), runs.file[starts]
        )

    def _station_number(self, key: str) -> int:
        """Portable stations get the odd numbers."""
        return self._stations.setdefault(key, 2 * len(self._stations) + bool(is_portable(key)))

    def _locator_number(self, place: str) -> int:
        return self._locators.setdefault(usable_locator(place), len(self._locators))


def time_keys(numbers: Array, time_s: Array) -> Array:
    """Pack numbers and times, so that once sorted each number's rows lie together, in order of time."""
    return (numbers << TIME_BITS) + np.nan_to_num(time_s).astype(np.int64) + _TIME_SHIFT_S


def _times_s(keys: Array) -> Array:
    return (keys & (2**TIME_BITS - 1)) - _TIME_SHIFT_S
