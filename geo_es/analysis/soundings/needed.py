"""Which ionosondes to ask about some paths, and for which days."""

from collections import Counter
from datetime import date, timedelta
from functools import cache

import numpy as np

from geo_es.analysis.soundings.nearby import HINT_REACH_KM
from geo_es.analysis.views.archives import services_with_readings
from geo_es.analysis.views.checks import check_views
from geo_es.analysis.views.network import RUNNING, catalogue, years_of
from geo_es.analysis.views.reflections import Reflections, find_reflections
from geo_es.arrays import Array
from geo_es.earth.geodesic import inverse
from geo_es.earth.paths import Paths
from geo_es.model.view import OUT
from geo_es.radio.stations import code_for_year
from geo_es.radio.times import DAY_S

_MOST_NEARBY = 3
EPOCH = date(1970, 1, 1)
StationDay = tuple[str, date]


def needed_days(
    paths: Paths, time_s: Array, height_km: float, max_gap_min: float, least_hops: int = 1, *, nearby: bool = False
) -> set[StationDay]:
    """Return the days around each time, for each ionosonde that may see the path, and if asked for those nearby."""
    paths, time_s = paths[~np.isnan(time_s)], time_s[~np.isnan(time_s)]
    reflections = find_reflections(paths, height_km, least_hops)
    seen = check_views(paths, reflections, catalogue(), years_of(time_s))
    seen = seen[seen.view != OUT]
    pairs = set(zip(seen.station.tolist(), time_s[seen.point.path].tolist(), strict=True))
    if nearby:
        pairs |= _nearby(reflections, time_s[reflections.path])
    shifts_s = (-60 * max_gap_min, 0, 60 * max_gap_min)
    days = {(station, (at_s + shift_s) // DAY_S) for station, at_s in pairs for shift_s in shifts_s}
    dates = {(station, EPOCH + timedelta(day)) for station, day in days}
    return {(code, day) for station, day in dates for code in codes_by_service(station, day.year).values()}


def current_days(paths: Paths, time_s: float, height_km: float, oldest_min: float) -> set[StationDay]:
    """Return the days of the last readings up to a time, for each ionosonde that may see a path or runs near one.

    One that is not known to publish is asked too, since a reply overrules the list.
    """
    times_s, points = np.full(len(paths), time_s), find_reflections(paths, height_km)
    seen = check_views(paths, points, catalogue(), years_of(times_s))
    stations = {*seen.station[seen.view != OUT].tolist(), *_running_near(points, times_s[points.path])[1].tolist()}
    days = {EPOCH + timedelta(at_s // DAY_S) for at_s in (time_s - 60 * oldest_min, time_s)}
    return {(code, day) for at in stations for day in days for code in codes_by_service(at, day.year).values()}


@cache
def codes_by_service(station: int, year: int) -> dict[str, str]:
    """Return a site's code at each service, unless it is known not to have run. A silent one may well have."""
    at_site = catalogue().at_site_of(station)
    may_have_run = [
        s for s in at_site if s.ran_in(year) is not False or (s.status == "silent" and s.is_silent_in(year))
    ]
    return {
        service: code_for_year([s for s in may_have_run if service in services_with_readings(s, year)], year).code
        for each in may_have_run
        for service in services_with_readings(each, year)
    }


def giro_code(code: str, time_s: float) -> str:
    """Return the code to ask GIRO for, at an ionosonde's site and a time; empty if GIRO is not known to have it."""
    return codes_by_service(catalogue().index[code], int(years_of(np.array([time_s]))[0])).get("GIRO", "")


def _running_near(points: Reflections, time_s: Array) -> tuple[Array, Array]:
    """Return the pairs of a point and an ionosonde that was running within 400 km of it, the nearest first."""
    network, reach_km = catalogue(), np.full(len(points), HINT_REACH_KM)
    point, station, running = network.near(points.lat_deg, points.lon_deg, reach_km, years_of(time_s))
    position = network.lat_deg[station], network.lon_deg[station]
    apart_km = inverse(points.lat_deg[point], points.lon_deg[point], *position).distance_km
    rows = np.flatnonzero((apart_km <= HINT_REACH_KM) & (running == RUNNING))
    rows = rows[np.argsort(apart_km[rows], kind="stable")]
    return point[rows], station[rows]


def _nearby(points: Reflections, time_s: Array) -> set[tuple[int, float]]:
    """Return the nearest few ionosondes to each point that were publishing, each with the point's time."""
    network, years = catalogue(), years_of(time_s)
    taken, pairs = Counter[int](), set()
    for at, near in np.transpose(_running_near(points, time_s)).tolist():
        is_publishing = codes_by_service(near, int(years[at])) and network.stations[near].is_counted_on(time_s[at])
        if is_publishing and taken[at] < _MOST_NEARBY:
            taken[at] += 1
            pairs.add((near, float(time_s[at])))
    return pairs
