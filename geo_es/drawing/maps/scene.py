"""What a map shows, apart from how it is delivered: on the page, as HTML, as GeoJSON or as KML."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from geo_es.analysis.places import Place
from geo_es.arrays import Array
from geo_es.earth.shapes import box_outline, range_ring
from geo_es.model.view import narrow_radius_km, view_radius_km
from geo_es.readers.stations import Ionosonde

_MERCATOR_LIMIT_DEG = 84.0


@dataclass
class Scene:
    """Longitudes are kept within half a turn of `centre_lon_deg`, so nothing jumps at 180°.

    The map is refitted only when `subject` changes. Later shapes are drawn on top.
    """

    caption: str
    subject: str
    centre_lon_deg: float
    shapes: list[dict[str, Any]] = field(default_factory=list)
    _framed: list[Array] = field(default_factory=list)

    def point(self, kind: str, lat_deg: float, lon_deg: float, text: str, name: str = "", weight: float = 1) -> None:
        self._add("Point", kind, self._near(np.array([[lon_deg, lat_deg]]))[0], text, name, weight)

    def line(self, kind: str, points: Array, text: str) -> None:
        self._add("LineString", kind, self._near(points), text, "", 1)

    def area(self, kind: str, outline: Array, text: str, hole: Array | None = None, weight: float = 1) -> None:
        rings = [self._near(outline)] + ([] if hole is None else [self._near(hole)[::-1]])
        self._add("Polygon", kind, rings, text, "", weight)

    def place(self, kind: str, place: Place) -> None:
        text = place.name if place.name == place.locator else f"{place.name}, {place.locator}"
        if place.half_lat_deg and place.half_lon_deg and kind != "reporter":
            self.area("end-square", box_outline(place.area), text)
        self.point(kind, place.lat_deg, place.lon_deg, text, place.name)

    def ionosonde(self, station: Ionosonde, status: str, height_km: float | None, *, named: bool = True) -> None:
        """Draw an ionosonde, with its view if a height is given. `status` is empty for a running one."""
        text = f"{station.name} ({station.code})" + (f": {status}" if status else "")
        if height_km:
            wide_km, narrow_km = float(view_radius_km(height_km)), float(narrow_radius_km(height_km))
            wide, narrow = (range_ring(station.lat_deg, station.lon_deg, km) for km in (wide_km, narrow_km))
            self.area("idle-view" if status else "view", wide, f"{text}\nView radius {wide_km:.0f} km")
            if not status:
                self.line("narrow-view", narrow, f"{text}\n60° beam, radius {narrow_km:.0f} km")
        kind = "idle-ionosonde" if status else "ionosonde"
        self.point(kind, station.lat_deg, station.lon_deg, text, station.name if named else "")

    def frame(self, points: Iterable[Any]) -> None:
        """Keep these (longitude, latitude) points in the opening view."""
        self._framed.append(self._near(np.array(points, dtype=float).reshape(-1, 2)))

    def bounds(self) -> list[list[float]]:
        points = np.vstack(self._framed) if self._framed else np.array([[-150, -55], [150, 70]])
        corners = np.array([points.min(axis=0) - 0.7, points.max(axis=0) + 0.7])
        return [[float(np.clip(lat, -_MERCATOR_LIMIT_DEG, _MERCATOR_LIMIT_DEG)), float(lon)] for lon, lat in corners]

    def _near(self, points: Array) -> Array:
        middle_deg = (points[:, 0].min() + points[:, 0].max()) / 2
        return np.add(points, (360 * round((self.centre_lon_deg - middle_deg) / 360), 0))

    def _add(self, geometry: str, kind: str, points: Array | list[Array], text: str, name: str, weight: float) -> None:
        coordinates = (
            [np.round(part, 4).tolist() for part in points] if isinstance(points, list) else points.round(4).tolist()
        )
        extras = ({"name": name} if name else {}) | ({"weight": round(weight, 2)} if weight != 1 else {})
        self.shapes.append({"type": geometry, "kind": kind, "coordinates": coordinates, "text": text, **extras})
