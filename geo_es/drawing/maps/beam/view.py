"""The beam-heading view, as SVG: an azimuthal equidistant map, on which bearings and distances from home are true.

Positions are complex numbers, in the picture's units from its centre, with the imaginary part downwards. Text and
lines take the colour of the text around them, so one picture suits both themes.
"""

import cmath
import math
from html import escape
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.drawing.maps.beam.marks import BeamMark, BeamView
from geo_es.drawing.maps.world import local_axes, world
from geo_es.drawing.styles import BLUE, STYLES
from geo_es.drawing.svg import LETTER_PX, TEXT_HEIGHT_PX, Box, boxes_beside, symbol, text, xy
from geo_es.earth.geodesic import MEAN_RADIUS_KM, inverse
from geo_es.places import Place
from geo_es.wording import bearing_words

_RIM = 180.0
_HALF_WIDTH = 212.0
_RING_STEPS_KM = (250, 500, 1000, 2000)
_MOST_RINGS = 5
_LEAST_RADIUS_KM, _USUAL_RADIUS_KM, _MOST_RADIUS_KM = 1000.0, 2500.0, 10_000.0
# No coast of the country around home is further than this beyond the rim.
_COAST_WITHIN_KM = 1500.0
_CARDINALS = {0: "N", 90: "E", 180: "S", 270: "W"}


class _Placed(NamedTuple):
    mark: BeamMark
    at: complex
    bearing_deg: float
    distance_km: float


def beam_view_html(view: BeamView) -> str:
    """Return the picture and its legend. A mark beyond 10,000 km, or beyond the radius asked for, sits on the rim."""
    home, marks = view.home, view.marks
    lat_deg, lon_deg = np.array([(mark.lat_deg, mark.lon_deg) for mark in marks]).reshape(-1, 2).T
    course = inverse(home.lat_deg, home.lon_deg, lat_deg, lon_deg)
    rings_km = _rings_km(view.radius_km or (course.distance_km.max() if marks else _USUAL_RADIUS_KM))
    radius_km = rings_km[-1]
    placed = [
        _Placed(mark, _polar(bearing_deg, _RIM * min(1, distance_km / radius_km)), bearing_deg, distance_km)
        for mark, bearing_deg, distance_km in zip(marks, course.bearing_deg, course.distance_km, strict=True)
    ]
    parts = [
        _land(home, radius_km),
        _compass_rose(),
        *(_circle(_RIM * km / radius_km, 'fill="none" stroke="currentColor" opacity=".3"') for km in rings_km),
        *(_bearing_line(spot) for spot in placed if spot.mark.has_bearing_line),
        symbol(STYLES["home"], 0j, f"Home: {home.name}"),
        *(symbol(STYLES[spot.mark.kind], spot.at, _tooltip(spot), spot.mark.opacity) for spot in placed),
        *_labels(placed, rings_km),
    ]
    box = f"{-_HALF_WIDTH:g} {-_HALF_WIDTH:g} {2 * _HALF_WIDTH:g} {2 * _HALF_WIDTH:g}"
    label = escape(f"Bearings and distances from {home.name}")
    picture = f'<svg viewBox="{box}" role="img" aria-label="{label}" text-anchor="middle">{"".join(parts)}</svg>'
    return f'<div class="beam-view">{picture}{_legend(["home", *(mark.kind for mark in marks)])}</div>'


def _rings_km(reach_km: float) -> list[int]:
    reach_km = min(max(reach_km, _LEAST_RADIUS_KM), _MOST_RADIUS_KM)
    step_km = next(step_km for step_km in _RING_STEPS_KM if reach_km <= _MOST_RINGS * step_km)
    return [step_km * ring for ring in range(1, math.ceil(reach_km / step_km) + 1)]


def _polar(bearing_deg: float, radius: float) -> complex:
    return cmath.rect(radius, math.radians(bearing_deg - 90))


def _circle(radius: float, style: str) -> str:
    return f'<circle r="{radius:.1f}" {style}/>'


def _land(home: Place, radius_km: float) -> str:
    outlines, axes = world(), local_axes(home.lat_deg, home.lon_deg)

    def path(lines: list[Array]) -> str:
        return "".join(_outline(axes @ line, radius_km) for line in lines)

    sea = f'fill="{BLUE}" fill-opacity=".16"'
    lines = 'fill="none" stroke="currentColor" stroke-linejoin="round" stroke-width=".5"'
    disc = f"M{-_RIM} 0a{_RIM} {_RIM} 0 1 0 {2 * _RIM} 0a{_RIM} {_RIM} 0 1 0 {-2 * _RIM} 0z"
    shores = path(outlines.countries) + path(outlines.lakes)
    # The sea is the disc less the land, so that the land is the colour of the page.
    return (
        f'<clipPath id="beam-disc">{_circle(_RIM, "")}</clipPath><g clip-path="url(#beam-disc)">'
        f'<path d="{disc}{shores}" fill-rule="evenodd" {sea}/><path d="{shores}" {lines} opacity=".4"/>'
        f'<path d="{path(outlines.state_lines)}" {lines} opacity=".25"/></g>'
    )


def _outline(east_north_up: Array, radius_km: float) -> str:
    """Project one outline, on a sphere, which is within a unit of the marks' ellipsoid. Empty if it cannot be seen."""
    east, north, up = east_north_up
    if up.max() < math.cos((radius_km + _COAST_WITHIN_KM) / MEAN_RADIUS_KM):
        return ""
    radius = _RIM * MEAN_RADIUS_KM * np.arccos(up.clip(-1, 1)) / radius_km
    points = np.minimum(radius, 1.2 * _RIM) * np.exp(1j * np.arctan2(-north, east))
    # A point is kept only when it enters a new cell, and the cells beyond the rim are large.
    cells = np.round(points / np.where(radius < 1.1 * _RIM, 1.5, 15))
    is_kept = np.diff(cells, prepend=np.inf) != 0
    is_kept[-1] = True
    if is_kept.sum() < 3 and points[0] == points[-1]:
        return ""
    return "M" + " ".join(map(xy, points[is_kept].tolist()))


def _compass_rose() -> str:
    spokes = "".join(f"M0 0L{xy(_polar(bearing_deg, _RIM))}" for bearing_deg in range(0, 360, 30))
    ticks = "".join(
        f"M{xy(_polar(bearing_deg, _RIM))}L{xy(_polar(bearing_deg, _RIM + (3 if bearing_deg % 10 else 6)))}"
        for bearing_deg in range(0, 360, 5)
    )
    names = (
        text(_CARDINALS[bearing_deg], _polar(bearing_deg, _RIM + 19), 'font-size="17" font-weight="700"')
        if bearing_deg in _CARDINALS
        else text(f"{bearing_deg}°", _polar(bearing_deg, _RIM + 20), 'font-size="13"')
        for bearing_deg in range(0, 360, 30)
    )
    return (
        f'<g fill="none" stroke="currentColor"><path d="{spokes}" opacity=".14"/><path d="{ticks}" opacity=".7"/>'
        f'<circle r="{_RIM}" opacity=".7"/></g>{"".join(names)}'
    )


def _bearing_line(spot: _Placed) -> str:
    """The line runs on to the rim, where the bearing is read."""
    style = f'stroke="{STYLES[spot.mark.kind].colour}" stroke-width="1.3" opacity="{0.8 * spot.mark.opacity:.2f}"'
    rim = _polar(spot.bearing_deg, _RIM + 6)
    return f'<g {style}><path d="M0 0L{xy(spot.at)}"/><path d="M{xy(spot.at)}L{xy(rim)}" stroke-dasharray="2 3"/></g>'


def _tooltip(spot: _Placed) -> str:
    course = f"{bearing_words(spot.bearing_deg)}, {spot.distance_km:,.0f} km"
    return "; ".join(filter(None, (spot.mark.tooltip or spot.mark.name, course)))


def _labels(placed: list[_Placed], rings_km: list[int]) -> list[str]:
    """Name the marks, the last first, and then the rings. A name that finds no room is left to its tooltip."""
    named = [spot for spot in reversed(placed) if spot.mark.name]
    taken, labels = [Box(at, 9, 9) for at in (0j, *(spot.at for spot in named))], []

    def write(words: str, boxes: list[Box], style: str) -> None:
        for box in boxes:
            if _is_within_rim(box) and not any(box.overlaps(other) for other in taken):
                taken.append(box)
                labels.append(text(words, box.centre, f'{style} pointer-events="none"'))
                return

    for spot in named:
        words = f"{spot.mark.name} {bearing_words(spot.bearing_deg)}" if spot.mark.has_bearing_line else spot.mark.name
        style = f'font-size="12.5" font-weight="600" opacity="{max(spot.mark.opacity, 0.6):.2f}"'
        write(words, boxes_beside(spot.at, LETTER_PX * len(words)), style)
    for km in rings_km:
        words, radius = f"{km:,} km", _RIM * km / rings_km[-1] - TEXT_HEIGHT_PX / 2
        boxes = [Box(_polar(bearing_deg, radius), 5.5 * len(words), 11) for bearing_deg in (0, 180)]
        write(words, boxes, 'font-size="11" opacity=".7"')
    return labels


def _is_within_rim(box: Box) -> bool:
    return math.hypot(abs(box.centre.real) + box.width / 2, abs(box.centre.imag) + box.height / 2) < _RIM + 2


def _legend(kinds: list[str]) -> str:
    entries = (
        f'<span><svg viewBox="-8 -8 16 16">{symbol(style, 0j, style.legend)}</svg>{escape(style.legend)}</span>'
        for style in (STYLES[kind] for kind in dict.fromkeys(kinds))
        if style.legend
    )
    return f'<div class="beam-legend">{"".join(entries)}</div>'
