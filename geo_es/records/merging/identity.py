"""What tells one contact from another, and the rule for whether two records may be of the same one.

Only what the records themselves say is used: never the home, nor a locator that was looked up.
"""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from geo_es.arrays import Array, Columns, nearest_sorted, replaced
from geo_es.distinct import DictionaryColumn, distinct_rows, distinct_values
from geo_es.earth.area import Areas
from geo_es.model.bands import BANDS
from geo_es.places import place_areas
from geo_es.radio.callsigns import BROADCAST_MHZ, home_call, is_portable, is_rover
from geo_es.radio.placeholders import is_placeholder
from geo_es.radio.times import DAY_S
from geo_es.readers.beacon_lists.cells import BEACON_SUFFIX
from geo_es.readers.logs.record import DECODED, LOGGED, RecordBlock
from geo_es.records.calls.counter import time_keys
from geo_es.records.calls.periods import SAME_CONTACT_S

# Two programs stamp one decode alike; a spot's time may be cut to the minute, or a little late.
SAME_DECODE_S, SAME_MOMENT_S = 7, 119
UNKNOWN = 0
_CW, _VOICE, _DATA, _SENDS_SQUARES = range(1, 5)
_FAMILIES = {
    _CW: r"CW.*|A1A?",
    _VOICE: r"[SUL]SB|[NW]?FM|AM|PH(?:ONE)?|J3E|F3E",
    _SENDS_SQUARES: r"FT\d|FST4W?|JT\d+.*|Q65.*|QRA64.*|MSK144|MFSK|JS8|WSPR",
    _DATA: r"RTTY|RY|DG|DATA|DIGI\w*|[BQ]?PSK\d*",
}
_FIXED, _PORTABLE, _ROVER = range(3)
# No band is wider than this, from edge to edge, where it is used for DX.
_SAME_BAND_RATIO = 1.09
_SAME_CHANNEL_MHZ = 0.05


@dataclass(frozen=True)
class End(Columns):
    """One end of each record. `station` and `square` are numbers, or UNKNOWN.

    `is_sent` says that the locator went over the air. `is_owner` says that the station keeps one of the logs.
    """

    station: Array
    square: Array
    is_sent: Array
    mobility: Array
    is_owner: Array


@dataclass(frozen=True)
class Identities(Columns):
    """A reception is a decode or a spot, as against a contact that someone logged.

    A contact lasts from `start_s` to `end_s`. They are NaN for a reception, and where there is no time of day.
    """

    a: End
    b: End
    time_s: Array
    has_clock: Array
    freq_mhz: Array
    family: Array
    is_decode: Array
    is_reception: Array
    is_nameless: Array
    start_s: Array
    end_s: Array

    @classmethod
    def of(cls, records: RecordBlock, is_keeper: Array) -> Self:
        family, is_decode = records.mode.each(_family, np.int8), records.origin == DECODED
        is_wspr = records.mode.each(lambda mode: mode.upper() == "WSPR", bool)
        station_a, station_b = _stations(records)
        is_owner = np.zeros(1 + max(station_a.max(), station_b.max()), dtype=bool)
        is_owner[station_a[is_keeper & (station_a != UNKNOWN)]] = True
        is_nameless = station_b == UNKNOWN

        def end(station: Array, calls: DictionaryColumn, places: DictionaryColumn) -> End:
            # FT8 and its kin send four characters, so six are from a call book.
            is_bare_square = places.each(len, int) == 4
            is_sent = is_decode | is_wspr | records.exchanged | (is_bare_square & (family == _SENDS_SQUARES))
            return End(station, _squares(places), is_sent, calls.each(_mobility, np.int8), is_owner[station])

        a, b = end(station_a, records.call_a, records.place_a), end(station_b, records.call_b, records.place_b)
        # A station with no name is known by its square, under a number that no named one has.
        b.station[is_nameless] = np.where(b.square == UNKNOWN, UNKNOWN, len(is_owner) + b.square)[is_nameless]
        is_reception = (records.origin != LOGGED) | is_wspr
        times = (records.time_s, records.has_clock)
        start_s = np.where(records.has_clock & ~is_reception, records.time_s, np.nan)
        kinds = family.clip(max=_DATA), is_decode, is_reception, is_nameless
        return cls(a, b, *times, records.freq_mhz.copy(), *kinds, start_s, start_s + records.duration_s)

    def turned(self) -> Self:
        """Return the records as the far station would have logged them."""
        return replace(self, a=self.b, b=self.a)

    def fill_gaps(self, rows: Array, others: Self) -> None:
        """Take what these rows lack from their duplicates, so that a third record has to agree with both."""
        for mine, theirs in zip(self._may_be_unknown(), others._may_be_unknown(), strict=True):
            mine[rows] = np.where(mine[rows] > 0, mine[rows], theirs)
        np.fmin.at(self.start_s, rows, others.start_s)
        np.fmax.at(self.end_s, rows, others.end_s)

    def outside_s(self, time_s: Array) -> Array:
        """Return how long before each contact's start, or after its end, a time is."""
        return np.fmin(np.abs(time_s - self.time_s), np.maximum(self.start_s - time_s, time_s - self.end_s).clip(min=0))

    def _may_be_unknown(self) -> tuple[Array, ...]:
        return self.a.station, self.a.is_owner, self.a.square, self.freq_mhz, self.family


def are_heard(records: RecordBlock) -> Array:
    """Say which records are of a station that was only received. Nobody works a beacon or a broadcaster."""
    heard = records.heard | (records.origin != LOGGED) | is_broadcast(records.freq_mhz)
    heard |= records.mode.each(lambda mode: mode.upper() == "WSPR", bool)
    heard[~heard] = records.call_b[~heard].each(
        lambda call: "/" in call and bool(BEACON_SUFFIX.search(call.upper())), bool
    )
    return heard


def is_broadcast(freq_mhz: Array) -> Array:
    return (freq_mhz >= BROADCAST_MHZ[0]) & (freq_mhz <= BROADCAST_MHZ[1])


def may_be_one(first: Identities, second: Identities) -> Array:
    """Say for each pair of records of one far station whether they may be of one contact."""
    apart_s = np.where(first.is_decode, second.outside_s(first.time_s), np.abs(first.time_s - second.time_s))
    are_logged = ~(first.is_reception & second.is_reception) & ~first.is_nameless & agree(first.family, second.family)
    allowed_s = np.select(
        [first.is_decode & second.is_decode, are_logged], [SAME_DECODE_S, SAME_CONTACT_S], SAME_MOMENT_S
    )
    on_one_day = first.time_s // DAY_S == second.time_s // DAY_S
    in_time = np.where(first.has_clock & second.has_clock, apart_s <= allowed_s, on_one_day)
    has_moved = _has_moved(first.a, second.a, apart_s) | _has_moved(first.b, second.b, apart_s)
    return in_time & _on_one_band(first.freq_mhz, second.freq_mhz) & _is_one_owner(first.a, second.a) & ~has_moved


def misfit_s(first: Identities, second: Identities) -> Array:
    """Return how badly two records match, as a time: the lowest are paired first."""
    apart_s = np.where(first.has_clock & second.has_clock, np.abs(first.time_s - second.time_s), DAY_S)
    return apart_s + SAME_MOMENT_S * ~agree(first.b.square, second.b.square)


def stated_areas(places: DictionaryColumn) -> Areas:
    """Return the area of each place; NaN for a blank, a placeholder or what is no place."""
    distinct, which = distinct_values(places)
    return place_areas(["" if is_placeholder(place) else place for place in distinct])[which]


def square_indices(areas: Areas) -> tuple[Array, Array]:
    """Return the row and the column, from the south-west, of the four-character square that holds each area."""
    return np.floor(areas.lat_deg + 90), np.floor((areas.lon_deg + 180) / 2)


def _squares(places: DictionaryColumn) -> Array:
    row, column = square_indices(stated_areas(places))
    return np.nan_to_num(1 + 180 * row + column, nan=UNKNOWN).astype(np.int32)


def _stations(records: RecordBlock) -> list[Array]:
    """Number the stations at both ends alphabetically. G0XXX/P is G0XXX, since loggers differ over the ending."""
    names = DictionaryColumn.concatenate([records.call_a, records.call_b, records.operator]).mapped(home_call)
    numbers = {name: number for number, name in enumerate(sorted({"", *names.values}))}
    own, far, operator = np.split(names.each(numbers.__getitem__, np.int32), 3)
    return [_with_club_calls(own, far, operator, records.time_s), far]


def _with_club_calls(own: Array, far: Array, operator: Array, time_s: Array) -> Array:
    """An operator's own log may hold a contact that a club's log says the same operator made at that moment."""
    at_club, rows = np.flatnonzero((operator != UNKNOWN) & (operator != own)), np.flatnonzero(operator == own)
    if not len(at_club):
        return own
    keys = time_keys(distinct_rows(operator, far)[1].astype(np.int64), time_s)
    at_club = at_club[np.argsort(keys[at_club], kind="stable")]
    nearest = at_club[nearest_sorted(keys[at_club], keys[rows])]
    is_same = np.abs(keys[nearest] - keys[rows]) <= SAME_MOMENT_S
    return replaced(own, rows[is_same], own[nearest[is_same]])


def _family(mode: str) -> int:
    return next((family for family, modes in _FAMILIES.items() if re.fullmatch(modes, mode.upper())), UNKNOWN)


def _mobility(call: str) -> int:
    return _ROVER if is_rover(call.upper()) else _PORTABLE if is_portable(call.upper()) else _FIXED


def agree(first: Array, second: Array) -> Array:
    return (first == second) | (first == UNKNOWN) | (second == UNKNOWN)


def _on_one_band(first_mhz: Array, second_mhz: Array) -> Array:
    low_mhz, high_mhz = np.minimum(first_mhz, second_mhz), np.maximum(first_mhz, second_mhz)
    on_fm = is_broadcast(low_mhz) & is_broadcast(high_mhz)
    on_one_channel = (high_mhz - low_mhz <= _SAME_CHANNEL_MHZ) | (low_mhz == BANDS["fm"].low_mhz)
    return ~(low_mhz > 0) | np.where(on_fm, on_one_channel, high_mhz <= _SAME_BAND_RATIO * low_mhz)


def _is_one_owner(first: End, second: End) -> Array:
    """A record with no call of its own is the user's, so it is not that of just any spotter in a network's file."""
    named = (first.station != UNKNOWN).astype(int) + (second.station != UNKNOWN)
    in_one_square = (first.square == second.square) & (first.square != UNKNOWN)
    may_be_users = agree(first.square, second.square) & ((named == 0) | first.is_owner | second.is_owner)
    return np.where(named == 2, first.station == second.station, in_one_square | may_be_users)


def _has_moved(first: End, second: End, apart_s: Array) -> Array:
    """A rover in a new square is a new contact. But a square that was sent beside one that was not is a correction."""
    mobility = np.minimum(first.mobility, second.mobility)
    had_time = (mobility == _ROVER) | ((mobility == _PORTABLE) & (apart_s >= 60) & first.is_sent)
    return ~agree(first.square, second.square) & (first.is_sent == second.is_sent) & had_time
