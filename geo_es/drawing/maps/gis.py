"""Scenes as GeoJSON and KML. Both formats keep longitudes within ±180°, so shapes are cut there."""

import json
import re
from collections.abc import Iterable, Iterator
from html import escape
from itertools import pairwise
from typing import Any

from geo_es.drawing.maps.scene import Scene
from geo_es.drawing.styles import STYLES

Line = list[list[float]]


def scene_features(scene: Scene) -> Iterator[dict[str, Any]]:
    for shape in scene.shapes:
        parts = _parts(shape)
        geometry = (
            {"type": shape["type"], "coordinates": parts[0]}
            if len(parts) == 1
            else {"type": f"Multi{shape['type']}", "coordinates": parts}
        )
        kind = shape.get("geojson_kind", shape["kind"])
        properties = {"kind": kind, "name": shape.get("name"), "description": shape["text"]}
        yield {"type": "Feature", "geometry": geometry, "properties": properties}


def geojson(caption: str, features: Iterable[dict[str, Any]]) -> str:
    listed = ",\n".join(json.dumps(feature, allow_nan=False) for feature in features)
    return f'{{"type": "FeatureCollection", "description": {json.dumps(caption)}, "features": [\n{listed}\n]}}\n'


def kml(scene: Scene) -> str:
    styles = "".join(_kml_style(kind) for kind in dict.fromkeys(shape["kind"] for shape in scene.shapes))
    marks = "".join(
        f"<Placemark><name>{_xml(shape.get('name', ''))}</name>{_description(shape['text'])}"
        f"<styleUrl>#{shape['kind']}</styleUrl><MultiGeometry>"
        f"{''.join(_kml_geometry(shape['type'], part) for part in _parts(shape))}</MultiGeometry></Placemark>\n"
        for shape in scene.shapes
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
        f"<name>geo-es</name>{_description(scene.caption)}\n{styles}{marks}</Document></kml>\n"
    )


def _xml(text: str) -> str:
    return escape(re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "", text), quote=False)


def _description(text: str) -> str:
    """Viewers show a description as HTML, so it is escaped for that as well as for XML."""
    return f"<description>{_xml(escape(text, quote=False))}</description>"


def _kml_style(kind: str) -> str:
    style = STYLES[kind]
    blue_green_red = style.colour[5:7] + style.colour[3:5] + style.colour[1:3]
    return (
        f'<Style id="{kind}"><IconStyle><color>ff{blue_green_red}</color><scale>0.7</scale></IconStyle>'
        f"<LineStyle><color>ff{blue_green_red}</color><width>2</width></LineStyle>"
        f"<PolyStyle><color>{round(255 * style.fill):02x}{blue_green_red}</color></PolyStyle></Style>\n"
    )


def _kml_geometry(geometry: str, part: Any) -> str:
    def coordinates(line: Line) -> str:
        return f"<coordinates>{' '.join(f'{lon},{lat}' for lon, lat in line)}</coordinates>"

    if geometry == "Point":
        return f"<Point>{coordinates([part])}</Point>"
    if geometry == "LineString":
        return f"<LineString><tessellate>1</tessellate>{coordinates(part)}</LineString>"
    sides = ["outer"] + ["inner"] * (len(part) - 1)
    rings = (
        f"<{side}BoundaryIs><LinearRing>{coordinates(ring)}</LinearRing></{side}BoundaryIs>"
        for side, ring in zip(sides, part, strict=True)
    )
    return f"<Polygon><tessellate>1</tessellate>{''.join(rings)}</Polygon>"


def _parts(shape: dict[str, Any]) -> list[Any]:
    """Return the shape's coordinates, once for each piece that it falls into."""
    coordinates = shape["coordinates"]
    if shape["type"] == "Point":
        return [[round((coordinates[0] + 180) % 360 - 180, 6), coordinates[1]]]
    parts: list[Any] = []
    for turn_deg in (-720, -360, 0, 360, 720):
        if shape["type"] == "LineString":
            parts += _runs_within(coordinates, turn_deg)
            continue
        rings = list(filter(None, (_ring_within(outline, turn_deg) for outline in coordinates)))
        if rings:
            parts.append(rings)
    return parts


def _runs_within(line: Line, turn_deg: float) -> list[Line]:
    """Return the stretches of a line that lie within ±180° once it is moved by a number of turns."""
    runs: list[Line] = []
    for (lon1, lat1), (lon2, lat2) in pairwise(line):
        lon1, lon2 = lon1 + turn_deg, lon2 + turn_deg
        if max(lon1, lon2) < -180 or min(lon1, lon2) >= 180:
            continue
        first, second = [lon1, lat1], [lon2, lat2]
        start, end = _brought_within(first, second), _brought_within(second, first)
        if runs and runs[-1][-1] == start:
            runs[-1].append(end)
        elif start != end:
            runs.append([start, end])
    return runs


def _brought_within(point: list[float], towards: list[float]) -> list[float]:
    """Return a point, moved along its segment to ±180° if it lies beyond."""
    if abs(point[0]) <= 180:
        return [round(point[0], 6), point[1]]
    edge_deg = 180.0 if point[0] > 0 else -180.0
    share = (edge_deg - point[0]) / (towards[0] - point[0])
    return [edge_deg, round(point[1] + (towards[1] - point[1]) * share, 6)]


def _ring_within(outline: Line, turn_deg: float) -> Line:
    points = [point for run in _runs_within(outline, turn_deg) for point in run]
    if len({lon for lon, _ in points}) < 2:
        return []
    return points if points[0] == points[-1] else [*points, points[0]]
