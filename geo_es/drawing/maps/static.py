"""A scene as an SVG map for paper.

The projection is azimuthal equidistant, so the poles and 180° need no special care, and a path through the centre
is straight and true to the scale bar.
"""

import math
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.drawing.maps.scene import Scene
from geo_es.drawing.maps.world import local_axes, world
from geo_es.drawing.styles import STYLES, Style
from geo_es.drawing.svg import LETTER_PX, Box, Drawing, boxes_beside, stroke, symbol, text, xy
from geo_es.earth.geodesic import MEAN_RADIUS_KM, unit_vector, wrap_deg
from geo_es.places import Point
from geo_es.readers.towns import CITY_POPULATION, town_of, towns_between

MAP_CREDIT = "Map: Natural Earth (public domain). Place names: GeoNames, geonames.org (CC BY 4.0)."
_WIDTH_PX, _HEIGHT_PX, _MARGIN_PX = 440, 370, 40
_CELL_PX, _LEAST_SHAPE_PX = 2, 4
_LEAST_WIDTH_KM = 700.0
# The projection tears at the centre's antipode, which no frame comes near.
_TORN_BEYOND = math.cos(math.radians(135))
_GRID_STEPS_DEG = (2, 5, 10, 15, 30)
_MOST_TOWNS, _TOWNS_APART_PX = 7, 55
_SEA, _LAND = "#dfecf5", "#faf8f1"
_SHORE, _STATE_LINE, _GRID = (Style("", colour, "line", 0.6) for colour in ("#9aa5ad", "#cfcdc4", "#b4c6d4"))
_TOWN = Style("", "#59636c", "dot", 4.5)
_HALO = f'stroke="{_LAND}" stroke-width="2.5" stroke-linejoin="round" paint-order="stroke"'


class _Projection(NamedTuple):
    axes: Array
    px_per_km: float = 1.0
    centre_px: complex = 0j

    def of(self, verticals: Array) -> Array:
        east, north, up = self.axes @ verticals
        radius_px = self.px_per_km * MEAN_RADIUS_KM * np.arccos(up.clip(-1, 1))
        return self.centre_px + radius_px * np.exp(1j * np.arctan2(-north, east))

    def of_points(self, lon_lat_deg: Array | list[float]) -> Array:
        lon_deg, lat_deg = np.reshape(lon_lat_deg, (-1, 2)).T
        return self.of(unit_vector(lat_deg, lon_deg))


class _Labels:
    """Writes each label in the first free place, if it has one."""

    def __init__(self) -> None:
        self.taken: list[Box] = []
        self.written: list[str] = []

    def write(self, words: str, boxes: list[Box], style: str) -> bool:
        for box in boxes:
            half = complex(box.width, box.height) / 2
            if _is_inside(box.centre + np.array([-half, half])).all() and not any(map(box.overlaps, self.taken)):
                self.taken.append(box)
                self.written.append(text(words, box.centre, f"{style} {_HALO}"))
                return True
        return False


def static_map(scene: Scene, centre: Point) -> Drawing:
    projection, labels = _fitted(scene, centre), _Labels()
    scale_bar = _scale_bar(projection, labels)
    shapes, kinds = _shapes(scene, projection, labels)
    grid = _grid(projection, centre, labels)
    towns = _towns(projection, labels)
    frame = f'width="{_WIDTH_PX}" height="{_HEIGHT_PX}"'
    body = (
        f'<svg {frame} stroke-linejoin="round"><rect {frame} fill="{_SEA}"/>{_land(projection)}{grid}{towns}{shapes}'
        f'{scale_bar}{"".join(labels.written)}<rect {frame} fill="none" stroke="{_SHORE.colour}"/></svg>'
    )
    legend = [style for kind, style in STYLES.items() if kind in kinds]
    return Drawing(_WIDTH_PX, _HEIGHT_PX, body).with_legend(legend)


def _fitted(scene: Scene, centre: Point) -> _Projection:
    in_km = _Projection(local_axes(centre.lat_deg, centre.lon_deg))
    points = in_km.of_points(scene.framed_points())
    low, high = (complex(pick(points.real), pick(points.imag)) for pick in (np.min, np.max))
    km_per_px = max(
        max((high - low).real, _LEAST_WIDTH_KM) / (_WIDTH_PX - 2 * _MARGIN_PX),
        (high - low).imag / (_HEIGHT_PX - 2 * _MARGIN_PX),
    )
    return _Projection(in_km.axes, 1 / km_per_px, (complex(_WIDTH_PX, _HEIGHT_PX) - (low + high) / km_per_px) / 2)


def _beyond(points: Array) -> Array:
    """Say for each side of the frame, on the first axis, which points lie beyond it."""
    return np.array([points.real < 0, points.real > _WIDTH_PX, points.imag < 0, points.imag > _HEIGHT_PX])


def _is_inside(points: Array) -> Array:
    return np.logical_not(_beyond(points).any(axis=0))


def _steps(points: Array) -> str:
    """One point in each cell, whole pixels, and steps from the last point keep the file small."""
    points = points[np.diff((points / _CELL_PX).round(), prepend=np.inf) != 0].round()
    steps = np.diff(points)
    moves = " ".join(f"{step.real + 0:.0f} {step.imag + 0:.0f}" for step in steps.tolist())
    return moves and f"M{points[0].real:.0f} {points[0].imag:.0f}l{moves.replace(' -', '-')}"


def _outline(projection: _Projection, verticals: Array) -> str:
    """Of each run of points beyond one side only the ends are kept, which changes nothing inside the frame."""
    middle = verticals.mean(axis=1)
    if projection.axes[2] @ middle < _TORN_BEYOND * np.linalg.norm(middle):
        return ""
    points = projection.of(verticals)
    for side in range(4):
        is_out = _beyond(points)[side]
        points = points[~(is_out & np.roll(is_out, 1) & np.roll(is_out, -1))]
    return f"{steps}z" if len(points) > 2 and (steps := _steps(points)) else ""


def _runs(projection: _Projection, verticals: Array) -> list[Array]:
    """Return the stretches of a line that may show."""
    points = projection.of(verticals)
    beyond, is_torn = _beyond(points), projection.axes[2] @ verticals < _TORN_BEYOND
    is_hidden = (beyond[:, 1:] & beyond[:, :-1]).any(axis=0) | is_torn[1:] | is_torn[:-1]
    starts, ends = np.flatnonzero(np.diff(is_hidden, prepend=True, append=True)).reshape(-1, 2).T
    return [points[start : end + 1] for start, end in zip(starts, ends, strict=True)]


def _land(projection: _Projection) -> str:
    outlines = world()
    shores = "".join(_outline(projection, ring) for ring in (*outlines.countries, *outlines.lakes))
    lines = "".join(_steps(run) for line in outlines.state_lines for run in _runs(projection, line))
    land = f'<path d="{shores}" fill="{_LAND}" fill-rule="evenodd" stroke="{_SHORE.colour}" stroke-width=".6"/>'
    return land + stroke(lines, _STATE_LINE)


def _grid(projection: _Projection, centre: Point, labels: _Labels) -> str:
    """Parallels are named at the left edge, and meridians at the bottom."""

    def step_for(span_deg: float) -> int:
        return next((step for step in _GRID_STEPS_DEG if span_deg / step <= 6), _GRID_STEPS_DEG[-1])

    def line(lat_deg: Numbers, lon_deg: Numbers, degrees: float, sides: str) -> str:
        name = f"{abs(degrees):g}°{sides[degrees < 0] if degrees % 180 else ''}"
        runs, width_px = _runs(projection, unit_vector(lat_deg, lon_deg)), 6.5 * len(name)
        for run in runs:
            past_px = run.real - width_px / 2 - 3 if sides == "NS" else run.imag - _HEIGHT_PX + 9
            for at in np.flatnonzero(np.diff(past_px > 0))[:1]:
                crossing = run[at] + (run[at + 1] - run[at]) * past_px[at] / (past_px[at] - past_px[at + 1])
                labels.write(name, [Box(crossing, width_px)], 'font-size="10.5" opacity=".7"')
        return "".join("M" + " ".join(map(xy, run.tolist())) for run in runs)

    span_deg = math.degrees(_WIDTH_PX / projection.px_per_km / MEAN_RADIUS_KM)
    lat_step, lon_step = step_for(span_deg), step_for(span_deg / math.cos(math.radians(centre.lat_deg)))
    along_lat, along_lon = np.linspace(-90, 90, 1 + 540 // lat_step), np.linspace(-180, 180, 1 + 1800 // lon_step)
    lines = [line(lat, along_lon, lat, "NS") for lat in range(lat_step - 90, 90, lat_step)]
    lines += [line(along_lat, lon, wrap_deg(lon), "EW") for lon in range(0, 360, lon_step)]
    return stroke("".join(lines), _GRID)


def _shapes(scene: Scene, projection: _Projection, labels: _Labels) -> tuple[str, set[str]]:
    """Return the markup, and the kinds that can be seen."""
    parts, kinds, named = [], set(), []
    for shape in scene.shapes:
        style, points = STYLES[shape["kind"]], projection.of_points(shape["coordinates"])
        is_a_speck = len(points) > 1 and np.abs(points - points[0]).max() < _LEAST_SHAPE_PX
        if is_a_speck or not _is_inside(points).any():
            continue
        kinds.add(shape["kind"])
        if shape["type"] == "Point":
            parts.append(symbol(style, points[0]))
            labels.taken.append(Box(points[0], 10, 10))
            named.append((shape.get("name", "")[:30], points[0], shape["kind"] == "end"))
        else:
            parts.append(stroke("M" + " ".join(map(xy, points.tolist())), style))
    # The ends are named first, and then whatever is drawn on top.
    for name, at, is_end in sorted(named, key=lambda each: each[2])[::-1]:
        weight, letter_px = ('font-weight="700"', 1.2 * LETTER_PX) if is_end else ("", LETTER_PX)
        labels.write(name, boxes_beside(at, letter_px * len(name)), weight)
    return "".join(parts), kinds


def _towns(projection: _Projection, labels: _Labels) -> str:
    """Name the largest few that have room."""
    towns = towns_between(-90, 90)
    rows = np.flatnonzero((towns["population"] >= CITY_POPULATION) & ~towns["is_suburb"])
    rows = rows[np.argsort(towns["population"][rows], kind="stable")[::-1]]
    points = projection.of(unit_vector(towns["lat_deg"][rows], towns["lon_deg"][rows]))
    shown: list[complex] = []
    for row, at in zip(rows[_is_inside(points)], points[_is_inside(points)].tolist(), strict=True):
        if any(abs(at - other) < _TOWNS_APART_PX for other in shown) or any(map(Box(at, 8, 8).overlaps, labels.taken)):
            continue
        name = town_of(towns[row]).name
        if labels.write(
            name, boxes_beside(at, 5.4 * len(name))[:4], 'font-size="11" font-style="italic" opacity=".75"'
        ):
            shown.append(at)
        if len(shown) == _MOST_TOWNS:
            break
    return "".join(symbol(_TOWN, at) for at in shown)


def _scale_bar(projection: _Projection, labels: _Labels) -> str:
    length_km = max(km for km in (100, 200, 500, 1000, 2000, 5000) if km * projection.px_per_km <= _WIDTH_PX / 4)
    length_px, end = length_km * projection.px_per_km, complex(_WIDTH_PX - 12, _HEIGHT_PX - 24)
    labels.write(f"{length_km:,} km", [Box(end - length_px / 2 - 11j, 50, 24)], 'font-size="11.5"')
    return stroke(f"M{xy(end - 4j)}v4h{-length_px:.1f}v-4", Style("", "currentColor", "line", 1.2))
