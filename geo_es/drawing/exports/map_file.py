"""Any result as a map file."""

import os
from itertools import chain
from pathlib import Path

from geo_es.analysis.log.result import LogResult
from geo_es.analysis.opening.result import OpeningResult
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.plan.result import PlanResult
from geo_es.drawing.maps.gis import geojson, kml, scene_features
from geo_es.drawing.maps.leaflet import html_map
from geo_es.drawing.maps.log_scene import draw_ionosondes, log_scene
from geo_es.drawing.maps.opening_scene import opening_scene
from geo_es.drawing.maps.path_scene import path_scene
from geo_es.drawing.maps.planning_scenes import plan_scene
from geo_es.drawing.maps.scene import Scene
from geo_es.errors import InputError, quote
from geo_es.messages import Code, as_note
from geo_es.services.atomic import replacing

Result = PathResult | LogResult | PlanResult | OpeningResult


def map_text(result: Result | Scene, suffix: str, *, by_mode: bool = False) -> str:
    """Return GeoJSON or KML if the suffix says so, and else an HTML map. `by_mode` is as for `log_scene`."""
    scene = result if isinstance(result, Scene) else _scene(result, by_mode)
    # A licence, or a warning that data are made up, must travel with the map.
    for note in () if isinstance(result, Scene) else result.notes:
        if as_note(note).code in (Code.CREDIT, Code.MADE_UP):
            scene.caption += f" {note}"
    if suffix == ".kml":
        return kml(scene)
    if suffix not in (".geojson", ".json"):
        return html_map(scene)
    if not isinstance(result, LogResult):
        return geojson(scene.caption, scene_features(scene))
    # A GIS can cope with every contact, so these are not aggregated.
    views = Scene("", "", 0)
    draw_ionosondes(views, result)
    contacts = (
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [row["lon_deg"], row["lat_deg"]]},
            "properties": {"kind": "contact"} | row,
        }
        for row in result.contacts()
    )
    return geojson(scene.caption, chain(contacts, scene_features(views)))


def save_map(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result's map to a file. A failure leaves an existing file as it was.

    Args:
        result: What `analyse_path`, `check_log`, `plan_beacons` or `analyse_opening` returned.
        path: Where to write. Its ending chooses the format: .html (needs no internet), .geojson or .kml.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in (".html", ".htm", ".geojson", ".json", ".kml", ""):
        raise InputError(f"a map is written as .html, .geojson or .kml, not {quote(suffix)}")
    with replacing(Path(path)) as file:
        file.write(map_text(result, suffix).encode(errors="replace"))


def _scene(result: Result, by_mode: bool) -> Scene:
    if isinstance(result, PathResult):
        return path_scene(result)
    if isinstance(result, LogResult):
        return log_scene(result, by_mode=by_mode)
    return plan_scene(result) if isinstance(result, PlanResult) else opening_scene(result)
