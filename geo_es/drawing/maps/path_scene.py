"""The map of one path."""

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.views.network import catalogue
from geo_es.analysis.views.reflections import path_between, position_grid, reflections_from
from geo_es.drawing.maps.scene import Scene
from geo_es.earth.shapes import geodesic_line, hull_outline
from geo_es.readers.stations import Ionosonde

_RINGS_WITHIN_KM = 1200.0


def path_scene(path: PathResult) -> Scene:
    line = geodesic_line(path.a.area, path.b.area)
    scene = Scene(path.verdict, f"{path.a.area} {path.b.area}", float(line[[0, -1], 0].mean()))
    scene.frame(line)

    network = catalogue()
    apart_km = network.chords_km(line[::4, 1], line[::4, 0]).min(axis=1)
    close = {w.code: w for point in path.reflections for w in point.ionosondes if w.view != "out" or w.offset_km < 300}
    for station, km in zip(network.stations, apart_km, strict=True):
        if station.status == "running" and station.code not in close:
            near = km <= _RINGS_WITHIN_KM
            scene.ionosonde(station, "", path.height_km if near else None, named=near)
    for witness in sorted(close.values(), key=lambda witness: (bool(witness.running), -witness.offset_km)):
        station = Ionosonde(witness.code, witness.name, witness.lat_deg, witness.lon_deg)
        scene.ionosonde(station, witness.status, witness.view_radius_km)

    scene.line("path", line, f"{path.a.name} to {path.b.name}: {path.distance_km:,.1f} km")
    scene.place("end", path.a)
    scene.place("end", path.b)
    paths = path_between(path.a, path.b)
    for number, point in enumerate(path.reflections, 1):
        text = f"Reflection {number} of {path.hops}: {point.locator}\n{point.lat_deg:.3f}, {point.lon_deg:.3f}"
        if any(end.half_lat_deg or end.half_lon_deg for end in (path.a, path.b)):
            spread = reflections_from(paths, (number - 0.5) / path.hops, position_grid(3))
            outline = hull_outline(point.lat_deg, point.lon_deg, *spread)
            if len(outline) > 3:
                scene.area(
                    "uncertainty",
                    outline,
                    "The reflection point lies in here, wherever the stations are in their squares",
                )
        scene.point("reflection", point.lat_deg, point.lon_deg, text, point.locator)
    return scene
