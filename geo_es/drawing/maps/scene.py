"""What a map shows, apart from how it is delivered: on the page, as HTML, as GeoJSON or as KML."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from geo_es.analysis.views.archives import ionogram_url
from geo_es.arrays import Array
from geo_es.earth.locator import locator_at
from geo_es.earth.shapes import box_outline, range_ring
from geo_es.model.view import narrow_radius_km, view_radius_km
from geo_es.places import Place
from geo_es.radio.stations import Ionosonde

_MERCATOR_LIMIT_DEG = 84.0
_DECIMALS = 4

Shape = dict[str, Any]

# Every map has the same ionosondes, and a path's is drawn again at each move of the height slider.
_site_locator = lru_cache(maxsize=512)(locator_at)


@dataclass
class Scene:
    """Longitudes are kept within half a turn of `centre_lon_deg`, so nothing jumps at 180°.

    The map is refitted only when `subject` changes. Later shapes are drawn on top. A shape's `weight` scales a
    symbol's size or an area's shade, and its `opacity` runs from 0 to 1. A click on one that has `rows` picks them.
    A click on any symbol opens a card with its text, whose first line is the title; `add_card` gives it more.
    The kinds in `unlisted` are left out of the legend.
    """

    caption: str
    subject: str
    centre_lon_deg: float
    unexpanded_shapes: list[Shape] = field(default_factory=list)
    picks: list[Array] = field(default_factory=list)
    unlisted: set[str] = field(default_factory=set)
    _framed: list[Array] = field(default_factory=list)
    _revealed: list[Array] = field(default_factory=list)

    @property
    def shapes(self) -> list[Shape]:
        """Return the shapes, all with coordinates. A browser is sent only a ring's centre and radius."""
        return [self._expanded(shape) if "ring" in shape else shape for shape in self.unexpanded_shapes]

    def shapes_at_any_height(self) -> list[Shape]:
        """Return the shapes less the sizes of the rings that follow the height slider, which the browser keeps up."""
        return [
            {"kind": shape["kind"], "ring": shape["ring"] | {"radius_km": None, "slider_km": None}}
            if shape.get("ring", {}).get("slider_km")
            else shape
            for shape in self.unexpanded_shapes
        ]

    def point(self, kind: str, lat_deg: float, lon_deg: float, text: str, name: str = "", **style: Any) -> Shape:
        position = [round(self._near_deg(float(lon_deg)), _DECIMALS), round(float(lat_deg), _DECIMALS)]
        shape = self._add("Point", kind, position, text, **style)
        if name:
            shape["name"] = name
        return shape

    def line(self, kind: str, points: Array, text: str) -> Shape:
        return self._add("LineString", kind, self._listed(points), text)

    def area(self, kind: str, outline: Array, text: str, hole: Array | None = None, **style: Any) -> Shape:
        rings = [self._listed(outline)] + ([] if hole is None else [self._listed(hole)[::-1]])
        return self._add("Polygon", kind, rings, text, **style)

    def place(self, kind: str, place: Place, *, drag: str = "") -> None:
        """Draw a place and its square. With `drag` it can be dragged on the page, and is reported by that name."""
        text = place.name if place.name.endswith(place.locator) else f"{place.name}, {place.locator}"
        if place.half_lat_deg and place.half_lon_deg and kind != "reporter":
            self.area("end-square", box_outline(place.area), text)
        shape = self.point(kind, place.lat_deg, place.lon_deg, text, place.name)
        add_card(shape, place=place.text)
        if drag:
            shape["drag"] = drag

    def ionosonde(
        self,
        station: Ionosonde,
        status: str,
        height_km: float | None,
        *,
        named: bool = True,
        measured: bool = False,
        figures: str = "",
        url: str | None = None,
    ) -> None:
        """Draw an ionosonde, with its view if a height is given. `status` is empty for a running one.

        The rings follow the page's height slider, unless the height is `measured`. Its card has the `figures`,
        and a link to its ionograms: `url`, for those of one day.
        """
        text = f"{station.name} ionosonde ({station.code})" + (f": {status}" if status else "")
        if height_km:
            wide_km, narrow_km = float(view_radius_km(height_km)), float(narrow_radius_km(height_km))
            rings = [("Polygon", "idle-view" if status else "view", wide_km, "View radius")]
            if not status:
                rings.append(("LineString", "narrow-view", narrow_km, "60° beam, radius"))
            for geometry, kind, radius_km, words in rings:
                shape = self._add(geometry, kind, None, f"{text}\n{words} {radius_km:.0f} km")
                shape["ring"] = {
                    "lat_deg": station.lat_deg,
                    "lon_deg": self._near_deg(station.lon_deg),
                    "words": f"{text}\n{words}",
                    "radius_km": radius_km,
                    "slider_km": None if measured else height_km,
                }
        kind = "idle-ionosonde" if status else "ionosonde"
        lines = f"{text}\n{figures or f'In {_site_locator(station.lat_deg, station.lon_deg)}'}"
        shape = self.point(kind, station.lat_deg, station.lon_deg, lines, station.name if named else "")
        url = url or ionogram_url(station)
        add_card(shape, place=station.code, links={"Ionograms": url} if url else None)

    def frame(self, points: Iterable[Any]) -> None:
        """Keep these (longitude, latitude) points in the opening view."""
        self._framed.append(self._near(np.array(points, dtype=float).reshape(-1, 2)))

    def reveal(self, points: Array) -> None:
        """Bring these (longitude, latitude) points into view, wherever the user has left the map."""
        self._revealed.append(self._near(points))

    def framed_points(self) -> Array:
        return np.vstack(self._framed) if self._framed else np.array([[-150, -55], [150, 70]])

    def bounds(self) -> list[list[float]]:
        return _corners(self.framed_points(), 0.7)

    def revealed_bounds(self) -> list[list[float]] | None:
        return _corners(np.vstack(self._revealed), 0) if self._revealed else None

    def _expanded(self, shape: Shape) -> Shape:
        ring = shape["ring"]
        outline = self._listed(range_ring(ring["lat_deg"], ring["lon_deg"], ring["radius_km"]))
        return shape | {"coordinates": [outline] if shape["type"] == "Polygon" else outline}

    def _near(self, points: Array) -> Array:
        middle_deg = (points[:, 0].min() + points[:, 0].max()) / 2
        return np.add(points, (360 * round((self.centre_lon_deg - middle_deg) / 360), 0))

    def _near_deg(self, lon_deg: float) -> float:
        return lon_deg + 360 * round((self.centre_lon_deg - lon_deg) / 360)

    def _listed(self, points: Array) -> list[list[float]]:
        return self._near(points).round(_DECIMALS).tolist()

    def _add(
        self,
        geometry: str,
        kind: str,
        coordinates: Any,
        text: str,
        weight: float = 1,
        opacity: float = 1,
        rows: Array | None = None,
    ) -> Shape:
        shape = {"type": geometry, "kind": kind, "coordinates": coordinates, "text": text}
        if weight != 1:
            shape["weight"] = round(float(weight), 2)
        if opacity != 1:
            shape["opacity"] = round(float(opacity), 2)
        if rows is not None:
            shape["pick"] = len(self.picks)
            self.picks.append(rows)
        self.unexpanded_shapes.append(shape)
        return shape


def add_card(
    shape: Shape, *, place: str = "", links: Mapping[str, str] | None = None, path: Mapping[str, object] | None = None
) -> None:
    """Say more of a shape's card. An area has a card only if this is called.

    Args:
        shape: What `Scene.point` or `Scene.area` returned.
        place: What From here and To here put in a place box; by default the symbol's locator.
        links: Addresses by label. Only our own belong here, never one from a file.
        path: URL parameters for the Path page, which the card then offers to open.
    """
    query = {name: str(value) for name, value in (path or {}).items() if value}
    parts = {"place": place, "links": links, "path": query}
    shape["card"] = {name: part for name, part in parts.items() if part}


def _corners(points: Array, margin_deg: float) -> list[list[float]]:
    corners = np.array([points.min(axis=0) - margin_deg, points.max(axis=0) + margin_deg])
    return [[float(np.clip(lat, -_MERCATOR_LIMIT_DEG, _MERCATOR_LIMIT_DEG)), float(lon)] for lon, lat in corners]
