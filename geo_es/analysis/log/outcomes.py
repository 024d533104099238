"""The few figures of each record that a log's counts need, and which records count as one."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.arrays import Array, Columns, best_of_each_group
from geo_es.distinct import by_distinct
from geo_es.earth.area import Areas
from geo_es.model.bands import band_name
from geo_es.model.mode import NO_DATA
from geo_es.radio.callsigns import amateur_call, home_call, is_rover
from geo_es.readers.values.reports import report_strength
from geo_es.records.merging.identity import is_broadcast, square_indices

OPENING_GAP_S = 45 * 60
_LOGGED_TWICE_S = 60
_HASH_MULTIPLIER = 0x2545F4914F6CDD1D


@dataclass(frozen=True)
class Outcomes(Columns):
    """`path_key` is a hash of the far station, the band and the receiver's square; it lasts only for this process.

    `contact_key` adds the owner's call and the far square, and is 0 for a record that cannot be told to be a repeat.
    The controls are as in Chances, but packed as bits.
    """

    path_key: Array
    contact_key: Array
    heard: Array
    strength: Array
    time_s: Array
    has_clock: Array
    group: Array
    verdict: Array
    too_short: Array
    doubts: Array
    ionosonde: Array
    running: Array
    wants_reading: Array
    is_long_unseen: Array
    mode: Array
    conclusion: Array
    height_measured: Array
    chance_plane: Array
    chance_source: Array
    control_sounded: Array
    control_plane: Array

    @classmethod
    def of(cls, contacts: Contacts) -> Self:
        records, chance = contacts.report, contacts.chance
        station = records.call_b.each(_station_hash, np.int64)
        far_square, on_fm = _squares(records.paths.b), is_broadcast(records.freq_mhz)
        band = by_distinct(lambda freq_mhz: hash(band_name(freq_mhz)), records.freq_mhz, np.int64)
        channel = np.where(on_fm, np.round(10 * records.freq_mhz), 0).astype(np.int64)
        needs_square = (station & 1 == 0) | on_fm
        path_key = _hashed(station, far_square * needs_square, band, channel, _squares(records.paths.a))
        owner = records.call_a.each(_station_hash, np.int64)
        may_repeat = records.call_b.is_given & records.has_clock
        return cls(
            path_key,
            np.where(may_repeat, _hashed(path_key, owner, far_square), 0),
            records.heard,
            records.report.each(report_strength, np.float32),
            records.time_s,
            records.has_clock,
            contacts.group.astype(np.int8),
            contacts.verdict.astype(np.int8),
            contacts.too_short,
            contacts.doubts,
            contacts.seen.station.astype(np.int16),
            contacts.seen.running,
            contacts.wants_reading,
            contacts.is_long_unseen,
            contacts.mode,
            contacts.conclusion,
            contacts.height_measured,
            chance.plane,
            chance.source,
            np.packbits(chance.control_sounded, axis=1),
            np.packbits(chance.control_plane, axis=1),
        )

    def primaries(self) -> Array:
        """Return for each record the row of the one that stands for it.

        A reception goes with the contact, if its station was worked in that opening. Else the best stands for them
        all. What a reading says has no part in the choice, or the test against chance would be biased.
        """
        order = np.lexsort((self.verdict, self.time_s, self.path_key))
        opening = np.cumsum(_starts(self.path_key[order], ~(np.diff(self.time_s[order]) <= OPENING_GAP_S))) - 1
        is_worked = ~self.heard[order]
        merits = (-self.group[order], self.mode[order] != NO_DATA, self.strength[order])
        best = best_of_each_group(opening, is_worked, *(np.where(is_worked, 0, merit) for merit in merits))[opening]
        latest_worked = np.maximum.accumulate(np.where(is_worked, np.arange(len(order)), -1))
        primary = np.empty_like(order)
        primary[order] = order[np.maximum(best, latest_worked)]

        logged = order[is_worked & (self.contact_key[order] != 0)]
        logged = logged[np.argsort(self.contact_key[logged], kind="stable")]
        is_new = _starts(self.contact_key[logged], np.diff(self.time_s[logged]) >= _LOGGED_TWICE_S)
        primary[logged] = logged[is_new][np.cumsum(is_new) - 1]
        return primary[primary]

    def once_each(self) -> Self:
        return self[self.primaries() == np.arange(len(self))]


class Counted(NamedTuple):
    """One row for each contact worked and each station heard, with all its receptions counted and its best report.

    `rows` says where these are among the records, and `which` gives each record's place in `table`.
    """

    table: Contacts
    rows: Array
    which: Array


def count_once(contacts: Contacts, outcomes: Outcomes) -> Counted:
    rows, which = np.unique(outcomes.primaries(), return_inverse=True)
    order, records = np.argsort(which, kind="stable"), contacts.report
    strongest = order[best_of_each_group(which[order], outcomes.strength[order])]
    # A contact that was logged twice was not heard twice.
    is_counted = records.heard | (rows[which] == np.arange(len(which)))
    receptions = np.bincount(which, records.receptions * is_counted, len(rows)).astype(np.int32)
    table = contacts[rows]
    summed = replace(table.report, receptions=receptions, report=records.report[strongest])
    return Counted(replace(table, report=summed), rows, which)


def openings_s(time_s: Array) -> Array:
    """Return the first and last time of each run of records that has no long gap."""
    time_s = np.unique(time_s)
    starts, ends = np.diff(time_s, prepend=-np.inf) > OPENING_GAP_S, np.diff(time_s, append=np.inf) > OPENING_GAP_S
    return np.column_stack([time_s[starts], time_s[ends]])


def _starts(sorted_keys: Array, follows_gap: Array) -> Array:
    starts = np.ones(len(sorted_keys), dtype=bool)
    starts[1:] = (sorted_keys[1:] != sorted_keys[:-1]) | follows_gap
    return starts


@lru_cache(maxsize=2**15)
def _station_hash(name: str) -> int:
    """It is odd if the name alone says which station it is: a rover, or a name that is no call, needs its square."""
    return hash(home_call(name)) & ~1 | bool(amateur_call(name) and not is_rover(name.upper()))


def _squares(areas: Areas) -> Array:
    row, column = square_indices(areas)
    return (1 + 180 * row + column).astype(np.int64)


def _hashed(key: Array, *columns: Array) -> Array:
    for column in columns:
        key = key * _HASH_MULTIPLIER + column
    return key
