"""How often a verdict would have come by chance, and what in the soundings casts doubt on it.

A contact's controls are the same path, ionosonde and time of day, 2 to 14 whole days earlier and later.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from geo_es.analysis.soundings.matching import Matches, mufs_mhz
from geo_es.analysis.soundings.series import Soundings
from geo_es.arrays import Array, Columns
from geo_es.model.mode import CHORDAL, NO_DATA, PLANE, judge_mode
from geo_es.model.odds import odds_of_foes
from geo_es.radio.times import DAY_S, month_and_hour
from geo_es.records.doubts import Doubt, doubt_where

# The days next to a contact are left out, since an opening can last into them.
CONTROL_DAYS = np.array([*range(-14, -1), *range(2, 15)])
FEWEST_CONTROLS = 8
SOURCES = (None, "soundings", "odds")
NO_SOURCE, FROM_SOUNDINGS, FROM_ODDS = range(len(SOURCES))

_NEARLY_PLANE = 0.9
_CONTACTS_IN_CACHE = 1024


@dataclass(frozen=True)
class Chances(Columns):
    """`chordal` is the chance of plane or chordal. The controls have a column for each of CONTROL_DAYS."""

    plane: Array
    chordal: Array
    source: Array
    control_sounded: Array
    control_plane: Array

    @classmethod
    def unknown(cls, count: int) -> Self:
        nowhere = np.zeros((count, len(CONTROL_DAYS)), dtype=bool)
        return cls(np.full(count, np.nan), np.full(count, np.nan), np.zeros(count, dtype=np.int8), nowhere, nowhere)


@dataclass(frozen=True)
class SoundedHops(Columns):
    """Matched hops, with what it takes to judge them again by another sounding."""

    match: Matches
    hop_km: Array
    freq_mhz: Array
    chosen_height_km: Array

    @classmethod
    def of(cls, matches: Matches, distance_km: Array, freq_mhz: Array, height_km: float) -> Self:
        """`distance_km` and `freq_mhz` have a row for each path, matched or not."""
        point = matches.seen.point
        return cls(matches, distance_km[point.path] / point.hops, freq_mhz[point.path], np.full(len(point), height_km))

    @property
    def time_s(self) -> Array:
        return self.match.sounding.time_s - self.match.gap_s

    def modes_by(self, soundings: Soundings, rows: Array) -> Array:
        """Judge each hop by the soundings in its row of `rows`, where -1 stands for none."""
        table = soundings.table
        height_km = table.height_km[rows]
        height_km = np.where(np.isnan(height_km), self.chosen_height_km[:, None], height_km)
        mufs = mufs_mhz(self.hop_km[:, None], height_km, table.foes_mhz[rows])
        return np.where(rows >= 0, judge_mode(self.freq_mhz[:, None], *mufs, table.bound[rows]), NO_DATA)


def weigh_chances(hops: SoundedHops, soundings: Soundings, max_gap_min: float) -> Chances:
    parts = (hops[start : start + _CONTACTS_IN_CACHE] for start in range(0, len(hops), _CONTACTS_IN_CACHE))
    return Chances.concatenate([Chances.unknown(0), *(_chances(part, soundings, max_gap_min) for part in parts)])


def sounding_doubts(hops: SoundedHops, soundings: Soundings, max_gap_min: float) -> Array:
    match = hops.match
    near_plane = match.mode == CHORDAL
    near_plane[near_plane] = _nearly_plane(hops[near_plane], soundings, max_gap_min * 60)
    return (
        doubt_where(Doubt.EDGE_OF_VIEW, match.seen.share < 0.5)
        | doubt_where(Doubt.SPIKE, match.sounding.is_spike)
        | doubt_where(Doubt.NEAR_PLANE, near_plane)
    )


def _chances(hops: SoundedHops, soundings: Soundings, max_gap_min: float) -> Chances:
    times_s = hops.time_s[:, None] + CONTROL_DAYS * DAY_S
    rows = soundings.nearest_rows(hops.match.seen.station[:, None], times_s, max_gap_min * 60)
    modes = hops.modes_by(soundings, rows)
    sounded, is_plane = modes != NO_DATA, modes == PLANE
    days = sounded.sum(axis=1)
    plane = is_plane.sum(axis=1) / np.maximum(days, 1)
    chordal = (is_plane | (modes == CHORDAL)).sum(axis=1) / np.maximum(days, 1)
    too_few = (days < FEWEST_CONTROLS) | np.isnan(hops.freq_mhz)
    if too_few.any():
        plane[too_few], chordal[too_few] = _by_the_odds(hops[too_few])
    source = np.select([~too_few, ~np.isnan(chordal)], [FROM_SOUNDINGS, FROM_ODDS], NO_SOURCE).astype(np.int8)
    # The test of a log leaves out a contact whose sounding is a spike, so it must leave out such controls too.
    sound = ~soundings.table.is_spike[rows]
    return Chances(plane, chordal, source, sounded & sound, is_plane & sound)


def _by_the_odds(hops: SoundedHops) -> Array:
    point = hops.match.seen.point
    needed_mhz = hops.freq_mhz / np.array(mufs_mhz(hops.hop_km, point.height_km, 1.0))
    return odds_of_foes(needed_mhz, point.lat_deg, point.lon_deg, *month_and_hour(hops.time_s))


def _nearly_plane(hops: SoundedHops, soundings: Soundings, max_gap_s: float) -> Array:
    match = hops.match
    muf_mhz, _ = mufs_mhz(hops.hop_km, match.seen.point.height_km, match.sounding.foes_mhz)
    nearly = muf_mhz >= _NEARLY_PLANE * hops.freq_mhz
    first = soundings.rows_from(match.seen.station, hops.time_s - max_gap_s)
    end = soundings.rows_from(match.seen.station, hops.time_s + max_gap_s + 0.5)
    for step in range((end - first).max(initial=0)):
        rows = np.where(first + step < end, first + step, -1)
        nearly |= hops.modes_by(soundings, rows[:, None])[:, 0] == PLANE
    return nearly
