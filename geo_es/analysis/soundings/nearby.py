"""The readings around a contact: on both sides of it in time, and out to 400 km from its reflection points.

A reading from outside the view is only a hint. It never changes a view, a mode or the test against chance.
"""

from dataclasses import dataclass

import numpy as np

from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.reflections import Reflections
from geo_es.arrays import Array, Columns
from geo_es.earth.geodesic import inverse

# From 450 km a reading says only that the day is good; see docs/soundings.md.
HINT_REACH_KM = 400.0


@dataclass(frozen=True)
class NearbyReadings(Columns):
    """One row for each reflection point and ionosonde with a reading, by point and then the nearest first.

    `point` is the row among the reflection points. `rows` has the rows of `Soundings.table` before and after the
    contact, where -1 stands for none.
    """

    point: Array
    station: Array
    offset_km: Array
    rows: Array


def rows_either_side(soundings: Soundings, station: Array, time_s: Array, max_gap_min: float) -> Array:
    """Return for each time the row of the station's last sounding up to it and of its first after it, or -1."""
    table, after = soundings.table, soundings.rows_from(station, time_s + 0.5)
    rows = np.column_stack([after - 1, after])
    found = rows.clip(0, len(table) - 1)
    is_near = np.abs(table.time_s[found] - time_s[:, None]) <= 60 * max_gap_min
    return np.where((found == rows) & (table.station[found] == station[:, None]) & is_near, rows, -1)


def nearby_readings(points: Reflections, time_s: Array, soundings: Soundings, max_gap_min: float) -> NearbyReadings:
    """`time_s` is that of each path, and NaN matches nothing."""
    network, point_s = soundings.network, time_s[points.path]
    found = [NearbyReadings(np.arange(0), np.arange(0), np.empty(0), np.empty((0, 2), dtype=np.intp))]
    for station in soundings.stations.tolist():
        site = network.lat_deg[station], network.lon_deg[station]
        # A degree of latitude is over 110 km, so this spares most points their geodesic.
        near = np.flatnonzero((np.abs(points.lat_deg - site[0]) <= HINT_REACH_KM / 110) & ~np.isnan(point_s))
        stations = np.full(len(near), station)
        rows = rows_either_side(soundings, stations, point_s[near], max_gap_min)
        is_sounded = (rows >= 0).any(axis=1)
        near = near[is_sounded]
        offset_km = inverse(points.lat_deg[near], points.lon_deg[near], *site).distance_km
        found.append(
            NearbyReadings(near, stations[is_sounded], offset_km, rows[is_sounded])[offset_km <= HINT_REACH_KM]
        )
    readings = NearbyReadings.concatenate(found)
    return readings[np.lexsort((readings.offset_km, readings.point))]
