"""Asks the calls room where a log's stations were, and finds where the owner was when no home is given."""

from functools import cached_property

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import ColumnMemo, Memo, are_same, by_distinct, distinct_objects
from geo_es.radio.callsigns import BROADCAST_MHZ
from geo_es.radio.placeholders import usable_locator
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs.record import ReadOptions
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.calls.book import CallBook
from geo_es.records.calls.index import Survey


class Whereabouts:
    """Answers for whole columns of calls. The logs are surveyed only when the first is asked for."""

    def __init__(
        self, sources: list[Source], options: ReadOptions, beacons: BeaconList, listed: dict[str, str]
    ) -> None:
        self._sources, self._options, self._beacons, self._listed = sources, options, beacons, listed

    @cached_property
    def survey(self) -> Survey:
        return Survey(self._sources, self._options)

    @cached_property
    def _book(self) -> CallBook:
        book = CallBook(self._beacons)
        book.learn(self.survey.periods)
        self.survey.periods.clear()  # or they would be held twice
        book.learn_list(self.survey.listed | self._listed)
        return book

    @cached_property
    def _settled_places(self) -> ColumnMemo:
        return ColumnMemo(Memo(self._book.settled_place))

    def look_up(self, calls: Array, time_s: Array, freq_mhz: Array, own_places: Array) -> Array:
        """Return `CallBook.place` of each row."""
        places = self._settled_places.answers(calls)
        must_weigh = are_same(places, None) | ((freq_mhz >= BROADCAST_MHZ[0]) & (freq_mhz <= BROADCAST_MHZ[1]))
        if own := {usable_locator(place)[:6] for place in distinct_objects(own_places)[0]} - {""}:
            must_weigh |= by_distinct(lambda place: bool(place) and place[:6] in own, places, bool)
        rows = np.flatnonzero(must_weigh & calls.astype(bool))
        asked = (calls[rows], np.nan_to_num(time_s[rows]), freq_mhz[rows], own_places[rows])
        places[must_weigh] = ""
        places[rows] = list(map(self._book.place, *(column.tolist() for column in asked)))
        return places

    def own_locators(self, file: str, time_s: Array, *, from_any_file: bool) -> Array:
        """Return the locator that the owner was sending at each time, in this file if it has their transmissions."""
        by_file = {name: [own for own in sent if own.locator] for name, sent in self.survey.own_stations.items()}
        sent = sorted(by_file.get(file) or [own for sent in by_file.values() for own in sent if from_any_file])
        if not sent:
            return np.full(len(time_s), "", dtype=object)
        # Each entry is a change, so the one that holds is the latest before.
        at = np.searchsorted([own.time_s for own in sent], time_s, side="right") - 1
        return np.array([own.locator for own in sent], dtype=object)[at.clip(min=0)]

    def first_owner(self, file: str) -> str:
        sent = self.survey.own_stations.get(file)
        return sent[0].call if sent else ""
