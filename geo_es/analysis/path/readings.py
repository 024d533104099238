"""For one path: the readings on both sides of the contact, at each reflection point."""

from dataclasses import replace

import numpy as np

from geo_es.analysis.path.result import NearbyIonosonde, Reading, Reflection
from geo_es.analysis.soundings.nearby import nearby_readings
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.checks import check_each_view
from geo_es.analysis.views.network import RUNNING
from geo_es.analysis.views.reflections import Reflections
from geo_es.arrays import known
from geo_es.earth.paths import Paths
from geo_es.model.mode import ABSENT, BOUND_NAMES
from geo_es.model.view import VIEWS
from geo_es.radio.times import iso_utc


def with_readings(
    reflections: list[Reflection],
    paths: Paths,
    points: Reflections,
    soundings: Soundings,
    time_s: float,
    max_gap_min: float,
) -> list[Reflection]:
    """List at each point the nearest ionosonde's readings first, and the earlier before the later."""
    nearby = nearby_readings(points, np.array([time_s]), soundings, max_gap_min)
    found, side = np.nonzero(nearby.rows >= 0)
    table, point = soundings.table[nearby.rows[found, side]], nearby.point[found]
    height_km = np.where(np.isnan(table.height_km), points.height_km[point], table.height_km)
    at_measured_height = replace(points[point], height_km=height_km)
    seen = check_each_view(paths, at_measured_height, soundings.network, table.station, np.full(len(table), RUNNING))
    readings: list[list[Reading]] = [[] for _ in reflections]
    for row, station in enumerate(soundings.network.stations[at] for at in table.station):
        readings[point[row]].append(
            Reading(
                ionosonde=station.code,
                name=station.name,
                offset_km=float(seen.offset_km[row]),
                view=VIEWS[seen.view[row]],
                time_utc=iso_utc(table.time_s[row]),
                gap_min=float((table.time_s[row] - time_s) / 60),
                foes_mhz=known(table.foes_mhz[row]),
                foes_bound=BOUND_NAMES[table.bound[row]],
                es_seen=bool(table.bound[row] != ABSENT),
                height_km=known(table.height_km[row]),
            )
        )
    return [
        replace(each, readings=its, ionosondes=[_with_last_data(near, soundings) for near in each.ionosondes])
        for each, its in zip(reflections, readings, strict=True)
    ]


def _with_last_data(ionosonde: NearbyIonosonde, soundings: Soundings) -> NearbyIonosonde:
    """A sounding overrules the station list."""
    network = soundings.network
    is_here = network.sites[soundings.table.station] == network.sites[network.index[ionosonde.code]]
    if not is_here.any():
        return ionosonde
    last_day = iso_utc(soundings.table.time_s[is_here].max(), has_clock=False)
    return replace(ionosonde, last_data=max(last_day, ionosonde.last_data or ""))
