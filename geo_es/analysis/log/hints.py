"""The nearest reading to each contact that has none in view. It is only a hint, and no verdict rests on it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from geo_es.analysis.soundings.nearby import nearby_readings
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.checks import ViewChecks
from geo_es.analysis.views.reflections import find_reflections
from geo_es.arrays import Array, Columns, best_of_each_group
from geo_es.model.view import OUT
from geo_es.records.resolve import ResolvedRecords

NEARBY = "nearby, not in view"


@dataclass(frozen=True)
class Hints(Columns):
    """`station` is -1 for a contact with no hint."""

    station: Array
    offset_km: Array
    foes_mhz: Array
    bound: Array
    gap_s: Array

    @classmethod
    def none(cls, count: int) -> Self:
        unknown = np.full(count, np.nan)
        return cls(np.full(count, -1, dtype=np.int16), unknown, unknown, np.zeros(count, dtype=np.int8), unknown)


def find_hints(
    records: ResolvedRecords, seen: ViewChecks, height_km: float, soundings: Soundings, max_gap_min: float
) -> Hints:
    """Take the ionosonde nearest to any of a contact's reflection points, and its reading nearest in time."""
    points, time_s, sites = find_reflections(records.paths, height_km), records.instant_s, soundings.network.sites
    near = nearby_readings(points, time_s, soundings, max_gap_min)
    contact = points.path[near.point]
    # At its measured height an ionosonde may miss a contact that the table says it sees: that would contradict it.
    near = near[(seen.view[contact] == OUT) | (sites[near.station] != sites[seen.station[contact]])]
    near = near[best_of_each_group(points.path[near.point], -near.offset_km)]
    contact = points.path[near.point]
    gaps_s = np.where(near.rows >= 0, soundings.table.time_s[near.rows] - time_s[contact, None], np.inf)
    nearest = np.arange(len(near)), np.abs(gaps_s).argmin(axis=1)
    reading = soundings.table[near.rows[nearest]]
    found = Hints(near.station, near.offset_km, reading.foes_mhz, reading.bound, gaps_s[nearest])
    return Hints.none(len(records)).with_rows(contact, found)
