"""Turns records into spots: as `resolve` has them, but never looking ahead, and within the listener's own limits."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from geo_es.analysis.live.engine.watch import WhatToWatch
from geo_es.arrays import Array
from geo_es.earth.locator import area_locators
from geo_es.messages import Code, as_note
from geo_es.model.bands import Band
from geo_es.radio.callsigns import station_call
from geo_es.radio.placeholders import are_lacking, usable_locator
from geo_es.radio.spot import Spot
from geo_es.readers.batch import Faults, Skips
from geo_es.readers.logs.record import DECODED, SPOTTED, Record, RecordBlock
from geo_es.readers.values.reports import level_db
from geo_es.records.calls.as_heard import AsHeard
from geo_es.records.calls.book import CallBook
from geo_es.records.own_station import OwnStation
from geo_es.records.resolve import NO_FREQUENCY, Resolution, resolve

_MOST_REMEMBERED = 30_000
_MOST_OWN_CALLS = 16
# Receivers stamp one FT8 period with times from a few seconds before its start.
_PERIOD_S, _STAMPED_EARLY_S = 15, 5
_LONGEST_NAME = 24
_NOT_IN_NAMES = re.compile(r"[^A-Z0-9/#+.-]")


class _RecentSet:
    """Keeps at least the latest `size` keys, and at most twice that: when the newer half is full, the older goes."""

    def __init__(self, size: int) -> None:
        self._size, self._newer, self._older = size, set[object](), set[object]()

    def __contains__(self, key: object) -> bool:
        return key in self._newer or key in self._older

    def add(self, key: object) -> None:
        self._newer.add(key)
        if len(self._newer) >= self._size:
            self._older, self._newer = self._newer, set()


class Placer:
    def __init__(self, watching: WhatToWatch, bands: Sequence[Band], own: OwnStation | None = None) -> None:
        self._own, self._bands = own or OwnStation(watching.home, has_files=False), bands
        self.calls = CallBook(watching.beacons)
        self._seen, self._own_calls = _RecentSet(_MOST_REMEMBERED), _RecentSet(_MOST_OWN_CALLS)

    def place(self, spots: Iterable[Spot]) -> list[Spot]:
        """Return the new spots on the bands watched. Only what a source calls the user's own counts as that."""
        spots = list(spots)
        if not spots:
            return []
        records = _tidied(RecordBlock.of([_as_record(spot) for spot in spots]))
        placed, _ = self._spots(records, resolve(records, self._own, AsHeard(self.calls)), records.origin == DECODED)
        return [each._replace(snr_db=spots[row].snr_db, source=spots[row].source) for row, each in placed.items()]

    def place_log(self, records: RecordBlock, band: Band, files: Sequence[str]) -> tuple[dict[int, Spot], Resolution]:
        """Take records in order of time. Return the spots by row, and the reason for each other row."""
        records = _tidied(records)
        resolution = resolve(records, self._own, AsHeard(self.calls), band, all_modes=False, files=files)
        is_own = self._own.is_own(records, area_locators(resolution.records.paths.a))
        placed, skips = self._spots(records, resolution, is_own)
        return placed, resolution._replace(skips=skips)

    def _spots(
        self, records: RecordBlock, resolution: Resolution, is_own: Array
    ) -> tuple[dict[int, Spot], list[Skips]]:
        """The user's own spots are kept though they lack a locator, since the sender may soon give one."""
        resolved, faults = resolution.records, Faults(np.arange(len(records)))
        for rows, reason in resolution.skips:
            is_skipped = np.bincount(rows, minlength=len(records)) > 0
            faults.add(is_skipped & ~(is_own & (as_note(reason).code == Code.NO_LOCATOR)), reason)
        here, there = area_locators(resolved.paths.a), area_locators(resolved.paths.b)
        # A table may have no calls, and then a locator must do for a name.
        is_table = records.origin != DECODED
        sender = records.call_b.where(records.call_b.is_given | ~is_table, there.mapped(str.upper))
        receiver = records.call_a.where(records.call_a.is_given | ~is_table, here.mapped(str.upper))
        faults.add(~records.has_clock | np.isnan(records.time_s), "it has no date and time of day")
        faults.add(~(records.freq_mhz > 0), NO_FREQUENCY)
        faults.add(
            np.all([band.excludes(records.freq_mhz) for band in self._bands], axis=0), "on no band that is watched"
        )
        faults.add(~sender.is_given, "the sender's call is not known")
        faults.add(sender.equals(receiver), "the sender and the receiver are one station")

        looked_up = there.is_given & are_lacking(records.place_b)
        heard = (records.time_s, sender, there, receiver, here, records.freq_mhz, records.mode)
        more = (records.report.each(level_db, object), records.propagation, is_own, looked_up)
        rows, placed = np.flatnonzero(faults.is_valid), {}
        columns = (column[rows].tolist() for column in (*heard, *more))
        is_repeat = np.zeros(len(records), dtype=bool)
        for row, *fields, propagation, own, was_looked_up in zip(rows.tolist(), *columns, strict=True):
            spot = Spot(*fields)._replace(propagation=propagation, is_own=own, looked_up=was_looked_up)
            if self._is_repeat(spot):
                is_repeat[row] = True
            else:
                placed[row] = spot
        faults.add(is_repeat, "a repeat of another spot")
        return placed, faults.skips

    def _is_repeat(self, spot: Spot) -> bool:
        """PSK Reporter sends the user's own decodes back, minutes later."""
        if spot.is_own and spot.receiver:
            self._own_calls.add(spot.receiver)
        receiver = "" if spot.is_own or spot.receiver in self._own_calls else spot.receiver
        key = hash((spot.sender, receiver, int(spot.freq_mhz), (spot.time_s + _STAMPED_EARLY_S) // _PERIOD_S))
        was_seen = key in self._seen
        self._seen.add(key)
        return was_seen


def _as_record(spot: Spot) -> Record:
    """A locator that an earlier run looked up is looked up again, and serves only if that fails."""
    there = _usable(spot.sender_locator)
    calls, places = (spot.receiver, spot.sender), (_usable(spot.receiver_locator), "" if spot.looked_up else there)
    origin, fallback = DECODED if spot.is_own else SPOTTED, there if spot.looked_up else ""
    return Record(
        0, spot.time_s, True, *calls, *places, spot.freq_mhz, spot.propagation, spot.mode, origin, fallback_b=fallback
    )


def _tidied(records: RecordBlock) -> RecordBlock:
    call_a, call_b = (calls.mapped(_name).mapped(station_call) for calls in (records.call_a, records.call_b))
    return replace(records, call_a=call_a, call_b=call_b, mode=records.mode.mapped(_name))


def _name(text: str) -> str:
    """Keep only what a call or a mode is made of, so that nothing from the air can pass for markup."""
    return _NOT_IN_NAMES.sub("", text[:_LONGEST_NAME].upper())


def _usable(locator: str) -> str:
    return usable_locator(locator[:_LONGEST_NAME])
