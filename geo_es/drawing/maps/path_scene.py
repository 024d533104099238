"""The map of one path."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from geo_es.analysis.path.result import NearbyIonosonde, PathResult, Reflection
from geo_es.analysis.path.wording import path_caption
from geo_es.analysis.views.network import catalogue
from geo_es.analysis.views.reflections import path_between, position_grid, reflections_from
from geo_es.arrays import Array
from geo_es.drawing.maps.scene import Scene
from geo_es.earth.shapes import geodesic_line, hull_outline, range_ring
from geo_es.places import Place
from geo_es.places.towns import describe_position
from geo_es.radio.stations import Ionosonde

_RINGS_WITHIN_KM = 1200.0
_CLOSE_KM = 300.0


def path_scene(path: PathResult, *, with_others: bool = True) -> Scene:
    """`with_others` adds the ionosondes that run today and have no bearing on the path."""
    line = geodesic_line(path.a.area, path.b.area)
    caption = f"{path_caption(path)} {path.verdict}"
    scene = Scene(caption, f"{path.a.area} {path.b.area}", float(line[[0, -1], 0].mean()))
    scene.frame(line)
    for ionosonde in _named_ionosondes(path):
        scene.frame(range_ring(ionosonde.lat_deg, ionosonde.lon_deg, ionosonde.view_radius_km))
    _draw_ionosondes(scene, path, line, with_others)
    scene.line("path", line, f"{path.title()}: {path.distance_km:,.1f} km")
    for drag, end, name in zip("ab", (path.a, path.b), path.end_names(), strict=True):
        scene.place("end", replace(end, name=name), drag=drag)
    for number, point in enumerate(path.reflections, 1):
        _draw_reflection(scene, path, number, point)
    return scene


def _named_ionosondes(path: PathResult) -> list[NearbyIonosonde]:
    """Return the ionosondes that see a reflection point or, if none sees a one-hop path, the nearest running one."""
    ionosondes = [ionosonde for point in path.reflections for ionosonde in point.ionosondes]
    seeing = [ionosonde for ionosonde in ionosondes if ionosonde.view != "out"]
    if seeing or path.hops > 1:
        return seeing
    return [next((ionosonde for ionosonde in ionosondes if ionosonde.running), ionosondes[0])]


def _draw_ionosondes(scene: Scene, path: PathResult, line: Array, with_others: bool) -> None:
    """Draw the path's own ionosondes as they were at its time, over all the others that run today."""
    ionosondes = [ionosonde for point in path.reflections for ionosonde in point.ionosondes]
    close = {each.code: each for each in ionosondes if each.running or each.offset_km < _CLOSE_KM}
    close |= {ionosonde.code: ionosonde for ionosonde in _named_ionosondes(path)}
    measured = any(point.sounding and point.sounding.height_km for point in path.reflections)

    network = catalogue()
    apart_km = network.chords_km(line[::4, 1], line[::4, 0]).min(axis=1)
    drawn_sites = [network.sites[network.index[code]] for code in close if code in network.index]
    is_other = network.chosen() & ~np.isin(network.sites, drawn_sites)
    for station, km, other in zip(network.stations, apart_km, is_other, strict=True):
        if with_others and other and station.status == "running":
            near = km <= _RINGS_WITHIN_KM
            scene.ionosonde(station, "", path.height_km if near else None, named=near, measured=measured)
    for ionosonde in sorted(close.values(), key=lambda ionosonde: (bool(ionosonde.running), -ionosonde.offset_km)):
        station = Ionosonde(ionosonde.code, ionosonde.name, ionosonde.lat_deg, ionosonde.lon_deg)
        figures = f"{ionosonde.offset_km:,.0f} km from the reflection point"
        url = ionosonde.ionogram_url
        scene.ionosonde(
            station, ionosonde.status, ionosonde.view_radius_km, measured=measured, figures=figures, url=url
        )


def _draw_reflection(scene: Scene, path: PathResult, number: int, point: Reflection) -> None:
    if any(end.half_lat_deg or end.half_lon_deg for end in (path.a, path.b)):
        outline = _spread_outline(path.a, path.b, (number - 0.5) / path.hops, point.lat_deg, point.lon_deg)
        if len(outline) > 3:
            text = "The reflection point lies in here, wherever the stations are in their squares"
            scene.area("uncertainty", outline, text)
    lines = [
        f"Reflection {'point' if path.hops == 1 else f'{number} of {path.hops}'}: {point.locator}",
        f"{point.lat_deg:.3f}, {point.lon_deg:.3f}",
        describe_position(point.lat_deg, point.lon_deg),
    ]
    scene.point("reflection", point.lat_deg, point.lon_deg, "\n".join(filter(None, lines)), point.locator)


@lru_cache(maxsize=16)
def _spread_outline(a: Place, b: Place, share_of_path: float, lat_deg: float, lon_deg: float) -> Array:
    """Return where a reflection point may lie. It is kept, since a new height does not change it."""
    return hull_outline(lat_deg, lon_deg, *reflections_from(path_between(a, b), share_of_path, position_grid(3)))
