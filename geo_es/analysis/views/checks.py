"""Which ionosondes see which reflection points. One path and a million go through the same code."""

from dataclasses import dataclass

import numpy as np

from geo_es.analysis.views.network import RUNNING, TODAY, Network
from geo_es.analysis.views.reflections import Reflections, find_reflections
from geo_es.analysis.views.uncertainty import judge_views, wander_km
from geo_es.arrays import Array, Columns, Numbers, best_of_each_group
from geo_es.earth.geodesic import inverse
from geo_es.earth.paths import Paths
from geo_es.model.view import OUT, view_radius_km


@dataclass(frozen=True)
class ViewChecks(Columns):
    """One row per reflection and ionosonde. `view` indexes VIEWS, and `running` RUNNING_STATES."""

    point: Reflections
    station: Array
    running: Array
    offset_km: Array
    view: Array
    share: Array

    def best_per_path(self) -> "ViewChecks":
        return self[self._best_of_each(self.point.path)]

    def best_row(self) -> int:
        return int(self._best_of_each(np.zeros(len(self), dtype=int))[0])

    def _best_of_each(self, group: Array) -> Array:
        """Rank ionosondes: one that sees at all, then one that was running, then the surer, then the nearer."""
        return best_of_each_group(group, self.view != OUT, self.running, self.share, -self.offset_km)


def check_views(paths: Paths, reflections: Reflections, network: Network, years: Array | int = TODAY) -> ViewChecks:
    """Pair each reflection with every ionosonde that could see it, and with the nearest running one."""
    reach_km, slack_km = wander_km(paths, reflections)
    point, station, running = network.near(
        reflections.lat_deg,
        reflections.lon_deg,
        view_radius_km(reflections.height_km) + reach_km,
        np.broadcast_to(years, len(paths))[reflections.path],
    )
    return _checked(paths, reflections[point], (reach_km[point], slack_km[point]), network, station, running)


def check_each_view(
    paths: Paths, reflections: Reflections, network: Network, station: Array, running: Array | int = RUNNING
) -> ViewChecks:
    """Judge each reflection against the station in the same row."""
    states = np.broadcast_to(running, len(station)).astype(np.int8)
    return _checked(paths, reflections, wander_km(paths, reflections), network, station, states)


def check_views_from(
    paths: Paths, height_km: Numbers, network: Network, station: Array, least_hops: int = 1
) -> ViewChecks:
    """Judge every reflection of each path against that path's own station."""
    reflections = find_reflections(paths, height_km, least_hops)
    return check_each_view(paths, reflections, network, station[reflections.path])


def best_views(paths: Paths, height_km: float, network: Network, years: Array | int = TODAY) -> ViewChecks:
    """Return one row per path: its best-seen reflection, and the ionosonde that sees it best."""
    return check_views(paths, find_reflections(paths, height_km), network, years).best_per_path()


def _checked(
    paths: Paths, points: Reflections, wander: tuple[Array, Array], network: Network, station: Array, running: Array
) -> ViewChecks:
    position = network.lat_deg[station], network.lon_deg[station]
    to_station = inverse(points.lat_deg, points.lon_deg, *position)
    view, share = judge_views(paths, points, wander, position, to_station)
    return ViewChecks(points, station, running, to_station.distance_km, view, share)
