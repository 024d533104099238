"""For one path: the ionosondes around each reflection point, and those that the track passes."""

import numpy as np

from geo_es.analysis.path.result import NearbyIonosonde, Reflection, TrackPass
from geo_es.analysis.soundings.matching import Matches
from geo_es.analysis.views.archives import ionogram_url
from geo_es.analysis.views.checks import ViewChecks, check_each_view, check_views
from geo_es.analysis.views.network import NOT_RUNNING, RUNNING, RUNNING_STATES, Network, running_label, years_of
from geo_es.analysis.views.reflections import Reflections
from geo_es.earth.geodesic import along_and_across_km, forward, inverse
from geo_es.earth.locator import locator_at
from geo_es.earth.paths import Paths
from geo_es.model.plane import ray_height_km
from geo_es.model.view import OUT, VIEWS, narrow_radius_km, view_radius_km

_LEAST_LISTED = 3
_NEAR_TRACK_KM = 200.0


def with_nearby_ionosondes(
    paths: Paths, points: Reflections, network: Network, time_s: float, matches: Matches | None
) -> list[Reflection]:
    """List for each point all that could see it, the nearest three, and the nearest that was running."""
    years = years_of(np.array([time_s]))
    running = network.running(years)[0][0]
    code_at_site = np.flatnonzero(network.chosen(int(years[0])))
    code_of_site = dict(zip(network.sites[code_at_site].tolist(), code_at_site.tolist(), strict=True))
    if matches:
        # A sounding proves that its code was running, so that code stands for its site.
        running[matches.seen.station] = RUNNING
        code_of_site |= {network.sites[station]: station for station in matches.seen.station.tolist()}
    listed = np.array(sorted(code_of_site.values()))
    candidates = check_views(paths, points, network, years)
    chords_km = network.chords_km(points.lat_deg, points.lon_deg)
    reflections = []
    for row in range(len(points)):
        lat_deg, lon_deg = float(points.lat_deg[row]), float(points.lon_deg[row])
        nearest = listed[np.argsort(chords_km[listed, row])[:_LEAST_LISTED]]
        mine = candidates[candidates.point.number == row + 1]
        mine = mine[(mine.view != OUT) | (np.arange(len(mine)) == mine.best_row())]
        sounded = matches.seen.station[matches.seen.point.number == row + 1] if matches else []
        stations = np.unique([code_of_site[network.sites[at]] for at in (*nearest, *mine.station, *sounded)])
        seen = check_each_view(paths, points[np.full(len(stations), row)], network, stations, running[stations])
        best = seen.best_row()
        offered = seen.view[best] != OUT and seen.running[best] != NOT_RUNNING
        ionosondes = [_nearby_ionosonde(seen, at, network, time_s) for at in np.argsort(seen.offset_km, kind="stable")]
        best_code = network.codes[stations[best]] if offered else None
        reflections.append(Reflection(lat_deg, lon_deg, locator_at(lat_deg, lon_deg), ionosondes, best_code, None))
    return reflections


def passes_near_track(
    paths: Paths, hop_km: float, height_km: float, network: Network, time_s: float
) -> list[TrackPass]:
    """Return the closest approach to each ionosonde beside the track, and the ray's height there."""
    start = paths.a.lat_deg[0], paths.a.lon_deg[0], paths.bearing_deg[0]
    distance_km = paths.distance_km[0]
    # A few points along the track give a first guess; each round then slides it to the foot of the perpendicular.
    steps_km = np.linspace(0, distance_km, 3 + int(distance_km / 700))
    track = forward(*start, steps_km)
    chords_km = network.chords_km(track.lat_deg, track.lon_deg)
    year = int(years_of(np.array(time_s)))
    is_near = chords_km.min(axis=1) <= np.hypot(_NEAR_TRACK_KM, steps_km[1] / 2) + 1
    stations = np.flatnonzero(is_near & network.chosen(year))
    along_km = steps_km[chords_km[stations].argmin(axis=1)]
    for _ in range(2):
        foot = forward(*start, along_km)
        course = inverse(foot.lat_deg, foot.lon_deg, network.lat_deg[stations], network.lon_deg[stations])
        step_km, across_km = along_and_across_km(course.distance_km, course.bearing_deg - foot.heading_deg)
        along_km = along_km + step_km
    passes = []
    for at in np.argsort(along_km, kind="stable"):
        if 0 <= along_km[at] <= distance_km and abs(across_km[at]) <= _NEAR_TRACK_KM:
            station = network.stations[stations[at]]
            passes.append(
                TrackPass(
                    code=station.code,
                    name=station.name,
                    closest_km=float(abs(across_km[at])),
                    along_km=float(along_km[at]),
                    ray_height_km=float(ray_height_km(along_km[at], hop_km, height_km)),
                    status=running_label(station, station.ran_in(year or None)),
                )
            )
    return passes


def _nearby_ionosonde(seen: ViewChecks, row: int, network: Network, time_s: float) -> NearbyIonosonde:
    station, running = network.stations[seen.station[row]], RUNNING_STATES[seen.running[row]]
    offset_km, height_km = float(seen.offset_km[row]), seen.point.height_km[row]
    radius_km = float(view_radius_km(height_km))
    return NearbyIonosonde(
        code=station.code,
        name=station.name,
        lat_deg=station.lat_deg,
        lon_deg=station.lon_deg,
        offset_km=offset_km,
        view_radius_km=radius_km,
        view=VIEWS[seen.view[row]],
        share_in_view=float(seen.share[row]),
        margin_km=radius_km - offset_km,
        in_narrow_beam=bool(offset_km <= narrow_radius_km(height_km)),
        in_view_from_height_km=offset_km / float(view_radius_km(1)),
        running=running,
        status=running_label(station, running),
        ionogram_url=ionogram_url(station, time_s),
        last_data=station.last_data or None,
    )
