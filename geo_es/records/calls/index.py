"""Reads logs and lists of calls for what they say of where each station was."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import by_distinct, distinct_values
from geo_es.errors import InputError
from geo_es.radio.callsigns import station_call
from geo_es.readers.batch import Unusable
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, Source, as_sources
from geo_es.readers.logs import read_log
from geo_es.readers.logs.call_lists import read_call_list
from geo_es.readers.logs.record import (
    DECODED,
    SPOTTED,
    ListedCalls,
    LogItem,
    OwnStation,
    ReadOptions,
    RecordBlock,
)
from geo_es.records.calls.counter import PeriodCounter
from geo_es.records.calls.periods import Period


class Survey:
    """What a quick reading of logs, on every band, shows of where each station was. A bad file is passed over.

    It touches no `CallBook`, so it can be made in another thread.

    Attributes:
        periods: For `CallBook.learn`.
        listed: For `CallBook.learn_list`, from any CALL3.TXT or the like among the files.
        own_stations: By file, what the owner's own transmissions say.
        spotters: By file, the calls of those who sent spots.
    """

    def __init__(self, sources: list[Source], options: ReadOptions | None = None) -> None:
        self.periods: dict[str, list[Period]] = {}
        self.listed: dict[str, str] = {}
        self.own_stations: dict[str, list[OwnStation]] = defaultdict(list)
        self.spotters: dict[str, set[str]] = defaultdict(set)
        options, counter = replace(options or ReadOptions(), is_survey=True), PeriodCounter()
        with suppress(InputError):  # a reading proper meets the same fault, and reports it
            for file, items in read_files(sources, partial(read_log, options=options)):
                self._take(file, items, counter)
                for key, periods in counter.pop_periods().items():
                    self.periods.setdefault(key, []).extend(periods)

    def _take(self, file: str, items: Iterator[LogItem], counter: PeriodCounter) -> None:
        for item in items:
            if isinstance(item, RecordBlock):
                counter.add(item.call_b, _far_places(item), item.time_s, item.freq_mhz)
                if (item.origin == SPOTTED).any():
                    spots = item[item.origin == SPOTTED]
                    counter.add(spots.call_a, spots.place_a, spots.time_s, spots.freq_mhz)
                    self.spotters[file].update(
                        map(station_call, distinct_values(spots.call_a[spots.call_b.astype(bool)])[0])
                    )
            elif isinstance(item, ListedCalls):
                # Where two lists differ there is nothing to choose by, but the order of the files must not do it.
                self.listed |= {call: max(new, self.listed.get(call, "")) for call, new in item.locators.items()}
            elif isinstance(item, OwnStation):
                self.own_stations[file].append(item)


def read_listed_calls(files: Files | None) -> dict[str, str]:
    """Return the locators in the lists that the user names, such as CALL3.TXT. A file that is no list is refused."""
    locators: dict[str, str] = {}
    for name, items in read_files(as_sources(files), read_call_list) if files else ():
        for item in items:
            if isinstance(item, Unusable):
                raise InputError(f"{name}: {item.reason}")
            locators |= item.locators
    return locators


def _far_places(reports: RecordBlock) -> Array:
    """A record that gives both ends the same six characters has the owner's in the wrong field, and places nobody."""
    if (reports.origin == DECODED).all():
        return reports.place_b
    here, there = (by_distinct(lambda place: place[:6].upper(), end) for end in (reports.place_a, reports.place_b))
    return np.where((here == there) & (by_distinct(len, here, int) == 6), "", reports.place_b)
