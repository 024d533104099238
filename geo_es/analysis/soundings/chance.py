"""How often a verdict would have come by chance, and what in the soundings casts doubt on it.

A contact's controls are the same path, ionosonde and time of day, 2 to 14 whole days earlier and later.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from geo_es.analysis.soundings.conclusions import NEARLY_SHARE
from geo_es.analysis.soundings.matching import Matches, mufs_mhz
from geo_es.analysis.soundings.series import Soundings
from geo_es.arrays import Array, Columns
from geo_es.model.mode import CHORDAL, NO_DATA, PLANE
from geo_es.model.odds import odds_of_foes
from geo_es.radio.times import DAY_S, month_and_hour
from geo_es.records.doubts import Doubt, doubt_where

# The days next to a contact are left out, since an opening can last into them.
CONTROL_DAYS = np.array([*range(-14, -1), *range(2, 15)])
FEWEST_CONTROLS = 8
SOURCES = (None, "soundings", "odds")
NO_SOURCE, FROM_SOUNDINGS, FROM_ODDS = range(len(SOURCES))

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


def weigh_chances(hops: Matches, soundings: Soundings, max_gap_min: float) -> Chances:
    parts = (hops[start : start + _CONTACTS_IN_CACHE] for start in range(0, len(hops), _CONTACTS_IN_CACHE))
    return Chances.concatenate([Chances.unknown(0), *(_chances(part, soundings, max_gap_min) for part in parts)])


def sounding_doubts(hops: Matches, soundings: Soundings, max_gap_min: float) -> Array:
    near_plane = hops.mode == CHORDAL
    near_plane[near_plane] = _nearly_plane(hops[near_plane], soundings, max_gap_min * 60)
    return (
        doubt_where(Doubt.EDGE_OF_VIEW, hops.seen.share < 0.5)
        | doubt_where(Doubt.SPIKE, hops.sounding.is_spike)
        | doubt_where(Doubt.NEAR_PLANE, near_plane)
    )


def _chances(hops: Matches, soundings: Soundings, max_gap_min: float) -> Chances:
    times_s = hops.contact_s[:, None] + CONTROL_DAYS * DAY_S
    rows = soundings.nearest_rows(hops.seen.station[:, None], times_s, max_gap_min * 60)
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


def _by_the_odds(hops: Matches) -> Array:
    point = hops.seen.point
    needed_mhz = hops.freq_mhz / np.array(mufs_mhz(hops.hop_km, point.height_km, 1.0))
    return odds_of_foes(needed_mhz, point.lat_deg, point.lon_deg, *month_and_hour(hops.contact_s))


def _nearly_plane(hops: Matches, soundings: Soundings, max_gap_s: float) -> Array:
    muf_mhz, _ = mufs_mhz(hops.hop_km, hops.seen.point.height_km, hops.sounding.foes_mhz)
    nearly = muf_mhz >= NEARLY_SHARE * hops.freq_mhz
    first = soundings.rows_from(hops.seen.station, hops.contact_s - max_gap_s)
    end = soundings.rows_from(hops.seen.station, hops.contact_s + max_gap_s + 0.5)
    for step in range((end - first).max(initial=0)):
        rows = np.where(first + step < end, first + step, -1)
        nearly |= hops.modes_by(soundings, rows[:, None])[:, 0] == PLANE
    return nearly
