"""Any result as a map file."""

import os
from itertools import chain
from pathlib import Path

from geo_es.analysis.log_check import LogResult
from geo_es.analysis.opening import OpeningResult
from geo_es.analysis.path_result import PathResult
from geo_es.analysis.plan import PlanResult
from geo_es.analysis.soundings import GIRO_CREDIT
from geo_es.drawing.gis import geojson, kml, scene_features
from geo_es.drawing.leaflet import html_map
from geo_es.drawing.log_scene import draw_ionosondes, log_scene
from geo_es.drawing.path_scene import path_scene
from geo_es.drawing.planning_scenes import opening_scene, plan_scene
from geo_es.drawing.scene import Scene
from geo_es.errors import InputError, quote
from geo_es.readers.atomic import replacing

Result = PathResult | LogResult | PlanResult | OpeningResult


def map_text(result: Result | Scene, suffix: str) -> str:
    """Return GeoJSON or KML if the suffix says so, and else an HTML map."""
    scene = result if isinstance(result, Scene) else _scene(result)
    # A licence, or a warning that data are made up, must travel with the map.
    for note in () if isinstance(result, Scene) else result.notes:
        scene.caption += f" {note}" * (note == GIRO_CREDIT or "made up" in note)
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
    """Write a self-contained .html map, or .geojson or .kml. A failure leaves an existing file as it was."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".html", ".htm", ".geojson", ".json", ".kml", ""):
        raise InputError(f"a map is written as .html, .geojson or .kml, not {quote(suffix)}")
    with replacing(Path(path)) as file:
        file.write(map_text(result, suffix).encode(errors="replace"))


def _scene(result: Result) -> Scene:
    if isinstance(result, PathResult):
        return path_scene(result)
    if isinstance(result, LogResult):
        return log_scene(result)
    return plan_scene(result) if isinstance(result, PlanResult) else opening_scene(result)
