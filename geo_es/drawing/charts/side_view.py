"""A path from the side, as SVG, with the same scale across and up. Its words take the colour of the text around."""

from typing import NamedTuple

import numpy as np

from geo_es.analysis.path.result import PathResult, TrackPass
from geo_es.arrays import Array, Numbers
from geo_es.drawing.styles import AMBER, BLUE, GREEN, GREY, PURPLE, STYLES, Style
from geo_es.drawing.svg import LETTER_PX, Box, Drawing, stroke, symbol, text, xy
from geo_es.earth.geodesic import MEAN_RADIUS_KM
from geo_es.model.refraction import bent_hop_km
from geo_es.model.view import narrow_radius_km, view_radius_km

_WIDTH_PX, _MOST_RISE_PX = 440, 220
_ABOVE_PX, _BELOW_PX = 50, 52
_MARGIN_KM = 50.0
_EARTH = Style("", GREY, "line", 2)
_LAYER = Style("Es layer", AMBER, "line", 2.5, dash=True)
_RAY = Style("Ray", BLUE, "line", 1.8)
_OTHER_RAY = Style("Other ray", PURPLE, "line", 1.2, dash=True)
_BEAM = Style("90° beam", GREEN, "line", 1.2)
_NARROW_BEAM = Style("60° beam", GREEN, "line", 0.7, dash=True)


class _OtherRay(NamedTuple):
    """A ray from one end that reflects over an ionosonde, and so misses the other end. Distances are from A."""

    along_km: Array
    words: str


def side_view(path: PathResult) -> tuple[Drawing, str]:
    """Return the drawing and its caption."""
    crossed = [near for near in path.near_track if near.closest_km < view_radius_km(path.height_km) and not near.status]
    other = _other_ray(path, crossed)
    lines = _lines(path, crossed, other)
    every = np.concatenate([points for _, points in lines])
    px_per_km = min((_WIDTH_PX - 4) / np.ptp(every.real), _MOST_RISE_PX / np.ptp(every.imag))
    top_km = complex((every.real.min() + every.real.max()) / 2, every.imag.min())

    def in_px(points_km: Array) -> list[complex]:
        return ((points_km - top_km) * px_per_km + complex(_WIDTH_PX / 2, _ABOVE_PX)).tolist()

    tops = in_px(_in_picture(path, (np.arange(path.hops) + 0.5) * path.hop_km, path.height_km))
    feet = in_px(_in_picture(path, np.array([0, path.distance_km, *(near.along_km for near in crossed)]), 0))
    parts = [stroke("M" + " ".join(map(xy, in_px(points))), style) for style, points in lines]
    parts += [symbol(STYLES["reflection"], top) for top in tops] + [symbol(STYLES["end"], end) for end in feet[:2]]
    parts += _labels(path, tops[0], feet, [*path.short_names(), *(near.name for near in crossed)])
    drawing = Drawing(_WIDTH_PX, round(_ABOVE_PX + np.ptp(every.imag) * px_per_km + _BELOW_PX), "".join(parts))
    sentences = [
        f"The path from the side, to scale: {path.distance_km:,.0f} km long, with the layer {path.height_km:g} km up.",
        "The beams are those of the running ionosondes whose view the track crosses." if crossed else "",
        other.words if other else "",
    ]
    return drawing.with_legend([style for style, _ in lines]), " ".join(filter(None, sentences))


def _other_ray(path: PathResult, crossed: list[TrackPass]) -> _OtherRay | None:
    """Harrison's last argument: Es over the next ionosonde cannot have carried the signal, which would land elsewhere.

    It holds for one hop only, since several hops need not be equal.
    """
    seeing = {ionosonde.code for ionosonde in path.reflections[0].ionosondes if ionosonde.view != "out"}
    others = [near for near in crossed if near.code not in seeing and 0 < near.along_km < path.distance_km]
    if path.hops > 1 or not others:
        return None
    near = min(others, key=lambda near: abs(near.along_km - path.distance_km / 2))
    a, b = path.short_names()
    is_from_a = 2 * near.along_km <= bent_hop_km(path.height_km)
    start_km, start, end = (0.0, a, b) if is_from_a else (path.distance_km, b, a)
    beyond_km = 2 * abs(near.along_km - start_km) - path.distance_km
    miss = f"{abs(beyond_km):,.0f} km {'beyond' if beyond_km > 0 else 'short of'} {end}"
    words = f"A ray from {start} that reflected over {near.name} would land {miss}."
    return _OtherRay(np.array([start_km, near.along_km, 2 * near.along_km - start_km]), words)


def _in_picture(path: PathResult, along_km: Array, up_km: Numbers) -> Array:
    """Return km across and down from the Earth's centre, as complex numbers."""
    return (MEAN_RADIUS_KM + up_km) * -1j * np.exp(1j * (along_km - path.distance_km / 2) / MEAN_RADIUS_KM)


def _lines(path: PathResult, crossed: list[TrackPass], other: _OtherRay | None) -> list[tuple[Style, Array]]:
    height_km, ground_km = path.height_km, [0, path.distance_km, *(other.along_km if other else ())]
    along_km, turns = np.linspace(min(ground_km) - _MARGIN_KM, max(ground_km) + _MARGIN_KM, 41), np.arange(3)
    lines = [(_EARTH, _in_picture(path, along_km, 0)), (_LAYER, _in_picture(path, along_km, height_km))]
    for style, radius_km in ((_BEAM, view_radius_km(height_km)), (_NARROW_BEAM, narrow_radius_km(height_km))):
        edges_km, up_km = radius_km * (turns - 1), height_km * np.abs(turns - 1)
        lines += [(style, _in_picture(path, near.along_km + edges_km, up_km)) for near in crossed]
    if other:
        lines.append((_OTHER_RAY, _in_picture(path, other.along_km, height_km * (turns % 2))))
    turns = np.arange(2 * path.hops + 1)
    return [*lines, (_RAY, _in_picture(path, turns * path.hop_km / 2, height_km * (turns % 2)))]


def _labels(path: PathResult, top: complex, feet: list[complex], names: list[str]) -> list[str]:
    """Give the first hop's angles in words, since at true scale they are too thin for arcs."""
    taken: list[Box] = []
    labels = [stroke(f"M{xy(top - 7j)}V34", Style("", GREY, "line", 0.7))]

    def write(words: str, at: complex, style: str = "") -> None:
        """A label that finds its row taken goes on the next, or else is left out."""
        width_px = LETTER_PX * len(words) * (1.2 if style else 0.95)
        at = complex(min(max(at.real, width_px / 2), _WIDTH_PX - width_px / 2), at.imag)
        boxes = (Box(at + 15j * row, width_px) for row in range(3))
        if box := next((box for box in boxes if not any(map(box.overlaps, taken))), None):
            taken.append(box)
            labels.append(text(words, box.centre, style))

    write(f"incidence i = {path.incidence_deg:.1f}°", top.real + 10j)
    write(f"to the layer b = {90 - path.incidence_deg:.1f}°", top.real + 25j)
    for name, foot in zip(names[:2], feet, strict=False):
        write(name[:24], foot + 17j, 'font-weight="600"')
    write(f"elevation e = {path.elevation_deg:.1f}°", feet[0] + 17j)
    for name, foot in zip(names[2:], feet[2:], strict=True):
        write(name[:24], foot + 12j)
    return labels
