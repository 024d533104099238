"""What tells one contact from another, and the rule for whether two records may be of the same one.

Only what the records themselves say is used: never the home, nor a locator that was looked up.
"""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.earth.area import Areas
from geo_es.model.bands import BANDS
from geo_es.places import place_areas
from geo_es.radio.callsigns import BROADCAST_MHZ, home_call, is_portable, is_rover
from geo_es.radio.placeholders import is_placeholder
from geo_es.radio.times import DAY_S
from geo_es.readers.logs.record import DECODED, LOGGED, SPOTTED, RecordBlock
from geo_es.records.calls.counter import time_keys
from geo_es.records.calls.periods import SAME_CONTACT_S
from geo_es.records.merging.held import Texts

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
# A log may have a club's call and its operators'. A file with more receivers than this is a network's.
_MOST_OWN_CALLS = 5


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
    """A reception is a decode or a spot, as against a contact that someone logged."""

    a: End
    b: End
    time_s: Array
    has_clock: Array
    freq_mhz: Array
    family: Array
    is_decode: Array
    is_reception: Array
    is_nameless: Array

    @classmethod
    def of(cls, reports: RecordBlock, file: Array, texts: Texts) -> Self:
        """`reports` has its texts as numbers, and `file` is the number of each row's."""
        family, is_decode = texts.each(_family, reports.mode, np.int8), reports.origin == DECODED
        is_wspr = texts.each(lambda mode: mode.upper() == "WSPR", reports.mode, bool)
        square_a, square_b = (_squares(places, texts) for places in (reports.place_a, reports.place_b))
        station_a, station_b = _stations(reports, texts)
        is_owner = _are_owners(station_a, file, reports.origin == SPOTTED, 1 + station_b.max())
        is_nameless = station_b == UNKNOWN

        def end(station: Array, square: Array, calls: Array, places: Array) -> End:
            # FT8 and its kin send four characters, so six are from a call book.
            is_bare_square = texts.each(lambda place: len(place) == 4, places, bool)
            is_sent = is_decode | is_wspr | reports.exchanged | (is_bare_square & (family == _SENDS_SQUARES))
            return End(station, square, is_sent, texts.each(_mobility, calls, np.int8), is_owner[station])

        a = end(station_a, square_a, reports.call_a, reports.place_a)
        b = end(station_b, square_b, reports.call_b, reports.place_b)
        # A station with no name is known by its square, under a number that no named one has.
        b.station[is_nameless] = np.where(square_b == UNKNOWN, UNKNOWN, len(is_owner) + square_b)[is_nameless]
        is_reception = (reports.origin != LOGGED) | is_wspr
        times = (reports.time_s, reports.has_clock)
        return cls(a, b, *times, reports.freq_mhz.copy(), family.clip(max=_DATA), is_decode, is_reception, is_nameless)

    @property
    def keys(self) -> Array:
        """Sorted by these, the records of one far station lie together, in order of time."""
        return time_keys(self.b.station.astype(np.int64), self.time_s)

    def turned(self) -> Self:
        """Return the records as the far station would have logged them."""
        return replace(self, a=self.b, b=self.a)

    def fill_gaps(self, rows: Array, others: Self) -> None:
        """Take what these rows lack from their duplicates, so that a third record has to agree with both."""
        for mine, theirs in zip(self._may_be_unknown(), others._may_be_unknown(), strict=True):
            mine[rows] = np.where(mine[rows] > 0, mine[rows], theirs)

    def _may_be_unknown(self) -> tuple[Array, ...]:
        return self.a.station, self.a.is_owner, self.a.square, self.freq_mhz, self.family


def may_be_one(first: Identities, second: Identities) -> Array:
    """Say for each pair of records of one far station whether they may be of one contact."""
    apart_s = np.abs(first.time_s - second.time_s)
    are_logged = ~(first.is_reception & second.is_reception) & ~first.is_nameless & _agree(first.family, second.family)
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
    return apart_s + SAME_MOMENT_S * ~_agree(first.b.square, second.b.square)


def stated_areas(places: Array, texts: Texts) -> Areas:
    """Return the area of each numbered place; NaN for a blank, a placeholder or what is no place."""
    distinct, which = texts.distinct(places)
    return _areas(distinct)[which]


def square_indices(areas: Areas) -> tuple[Array, Array]:
    """Return the row and the column, from the south-west, of the four-character square that holds each area."""
    return np.floor(areas.lat_deg + 90), np.floor((areas.lon_deg + 180) / 2)


def _areas(places: list[str]) -> Areas:
    return place_areas(["" if is_placeholder(place) else place for place in places])


def _squares(places: Array, texts: Texts) -> Array:
    distinct, which = texts.distinct(places)
    row, column = square_indices(_areas(distinct))
    return np.nan_to_num(1 + 180 * row + column, nan=UNKNOWN).astype(np.int32)[which]


def _stations(reports: RecordBlock, texts: Texts) -> list[Array]:
    """Number the stations at both ends alphabetically. G0XXX/P is G0XXX, since loggers differ over the ending."""
    calls, which = texts.distinct(np.concatenate([reports.call_a, reports.call_b]))
    names = list(map(home_call, calls))
    numbers = {name: number for number, name in enumerate(sorted({"", *names}))}
    return np.split(np.array([numbers[name] for name in names], dtype=np.int32)[which], 2)


def _are_owners(station: Array, file: Array, is_spot: Array, least_length: int) -> Array:
    """Say for each station's number whether it is end A in some file that is not a whole network's."""
    is_owner = np.zeros(max(least_length, 1 + station.max()), dtype=bool)
    starts = np.flatnonzero(np.diff(file)) + 1
    for stations, spots in zip(np.split(station, starts), np.split(is_spot, starts), strict=True):
        named = np.unique(stations[stations != UNKNOWN])
        is_owner[named] |= len(named) <= (1 if spots.all() else _MOST_OWN_CALLS)
    return is_owner


def _family(mode: str) -> int:
    return next((family for family, modes in _FAMILIES.items() if re.fullmatch(modes, mode.upper())), UNKNOWN)


def _mobility(call: str) -> int:
    return _ROVER if is_rover(call.upper()) else _PORTABLE if is_portable(call.upper()) else _FIXED


def _agree(first: Array, second: Array) -> Array:
    return (first == second) | (first == UNKNOWN) | (second == UNKNOWN)


def _on_one_band(first_mhz: Array, second_mhz: Array) -> Array:
    low_mhz, high_mhz = np.minimum(first_mhz, second_mhz), np.maximum(first_mhz, second_mhz)
    is_broadcast = (low_mhz >= BROADCAST_MHZ[0]) & (high_mhz <= BROADCAST_MHZ[1])
    on_one_channel = (high_mhz - low_mhz <= _SAME_CHANNEL_MHZ) | (low_mhz == BANDS["fm"].low_mhz)
    return ~(low_mhz > 0) | np.where(is_broadcast, on_one_channel, high_mhz <= _SAME_BAND_RATIO * low_mhz)


def _is_one_owner(first: End, second: End) -> Array:
    """A record with no call of its own is the user's, so it is not that of just any spotter in a network's file."""
    named = (first.station != UNKNOWN).astype(int) + (second.station != UNKNOWN)
    in_one_square = (first.square == second.square) & (first.square != UNKNOWN)
    may_be_users = _agree(first.square, second.square) & ((named == 0) | first.is_owner | second.is_owner)
    return np.where(named == 2, first.station == second.station, in_one_square | may_be_users)


def _has_moved(first: End, second: End, apart_s: Array) -> Array:
    """A rover in a new square is a new contact. But a square that was sent beside one that was not is a correction."""
    mobility = np.minimum(first.mobility, second.mobility)
    had_time = (mobility == _ROVER) | ((mobility == _PORTABLE) & (apart_s >= 60) & first.is_sent)
    return ~_agree(first.square, second.square) & (first.is_sent == second.is_sent) & had_time
