"""A path from the side, with the same scale across and up."""

from typing import Any, NamedTuple

import altair as alt
import numpy as np

from geo_es.analysis.path.result import PathResult, TrackPass
from geo_es.arrays import Array, Numbers
from geo_es.drawing.charts.parts import LEGEND, chart_of
from geo_es.drawing.styles import AMBER, BLUE, GREEN, GREY, PURPLE, RED
from geo_es.earth.geodesic import MEAN_RADIUS_KM
from geo_es.model.refraction import bent_hop_km
from geo_es.model.view import narrow_radius_km, view_radius_km

_MARGIN_KM = 50.0
_LABEL_ROOM_PX = 50
_ANGLE_ROOM_PX = 90


Points = tuple[Array, Array]
# Colour and dashes of each part.
_PARTS = {
    "Earth": (GREY, [1, 0]),
    "Es layer": (AMBER, [8, 3]),
    "Ray": (BLUE, [1, 0]),
    "Other ray": (PURPLE, [5, 3]),
    "90° beam": (GREEN, [1, 0]),
    "60° beam": (GREEN, [2, 3]),
}


class _OtherRay(NamedTuple):
    """A ray from one end that reflects over an ionosonde, and so misses the other end. Distances are from A."""

    along_km: Array
    words: list[str]


def side_view(path: PathResult) -> alt.LayerChart:
    crossed = [near for near in path.near_track if near.closest_km < view_radius_km(path.height_km) and not near.status]
    other = _other_ray(path, crossed)
    ground_km = [0, path.distance_km, *(other.along_km if other else ())]
    lines = [*_ground_and_layer(path, min(ground_km), max(ground_km)), *_beams(path, crossed), _ray(path)]
    if other:
        lines.append(("Other ray", _in_picture(path, other.along_km, path.height_km * np.array([0, 1, 0]))))
    axes = _true_scale_axes(lines)
    layers = [_drawn(lines), _reflection_marks(path), _names(path, crossed), *_angles(path)]
    if other:
        x, y = _in_picture(path, other.along_km[-1], 0)
        layers.append(chart_of({"x": x, "y": y}).mark_point(filled=True, color=PURPLE, size=40, opacity=1))
    chart = alt.LayerChart(layer=[layer.encode(*axes) for layer in layers], height=340 if other else 300)
    return chart.properties(title=alt.Title(other.words, fontSize=13, fontWeight="normal")) if other else chart


def _other_ray(path: PathResult, crossed: list[TrackPass]) -> _OtherRay | None:
    """Harrison's last argument: Es over the next ionosonde cannot have carried the signal, which would land elsewhere.

    It holds for one hop only, since several hops need not be equal.
    """
    seeing = {ionosonde.code for ionosonde in path.reflections[0].ionosondes if ionosonde.view != "out"}
    others = [near for near in crossed if near.code not in seeing and 0 < near.along_km < path.distance_km]
    if path.hops > 1 or not others:
        return None
    near = min(others, key=lambda near: abs(near.along_km - path.distance_km / 2))
    is_from_a = 2 * near.along_km <= bent_hop_km(path.height_km)
    start_km, start, end = (0.0, path.a, path.b) if is_from_a else (path.distance_km, path.b, path.a)
    beyond_km = 2 * abs(near.along_km - start_km) - path.distance_km
    words = [
        f"A ray from {start.name} that reflected over {near.name}",
        f"would land {abs(beyond_km):,.0f} km {'beyond' if beyond_km > 0 else 'short of'} {end.name}.",
    ]
    return _OtherRay(np.array([start_km, near.along_km, 2 * near.along_km - start_km]), words)


def _angles(path: PathResult) -> list[alt.Chart]:
    """Label the first hop. At true scale the angles are too thin for arcs."""
    top, start = _in_picture(path, path.hop_km / 2, path.height_km), _in_picture(path, 0, 0)
    labels: list[tuple[str, Points, Any, int]] = [
        (f"elevation e = {path.elevation_deg:.1f}°", start, "left", 38),
        (f"incidence i = {path.incidence_deg:.1f}°", top, "center" if path.hops == 1 else "left", -30),
        (f"to the layer b = {90 - path.incidence_deg:.1f}°", top, "center" if path.hops == 1 else "left", -16),
    ]
    return [
        chart_of({"x": x, "y": y, "angle": words}).mark_text(color=BLUE, align=align, dy=down_px).encode(text="angle:N")
        for words, (x, y), align, down_px in labels
    ]


def _in_picture(path: PathResult, along_km: Numbers, up_km: Numbers) -> Points:
    """Return km across and up from the ground at the midpoint."""
    angle = (along_km - path.distance_km / 2) / MEAN_RADIUS_KM
    return (MEAN_RADIUS_KM + up_km) * np.sin(angle), (MEAN_RADIUS_KM + up_km) * np.cos(angle) - MEAN_RADIUS_KM


def _ground_and_layer(path: PathResult, from_km: float, to_km: float) -> list[tuple[str, Points]]:
    along_km = np.linspace(from_km - _MARGIN_KM, to_km + _MARGIN_KM, 41)
    return [("Earth", _in_picture(path, along_km, 0)), ("Es layer", _in_picture(path, along_km, path.height_km))]


def _beams(path: PathResult, crossed: list[TrackPass]) -> list[tuple[str, Points]]:
    radii_km = {"90° beam": view_radius_km(path.height_km), "60° beam": narrow_radius_km(path.height_km)}
    sides, up_km = np.array([-1, 0, 1]), path.height_km * np.array([1, 0, 1])
    return [
        (name, _in_picture(path, near.along_km + radius_km * sides, up_km))
        for near in crossed
        for name, radius_km in radii_km.items()
    ]


def _ray(path: PathResult) -> tuple[str, Points]:
    turns = np.arange(2 * path.hops + 1)
    return "Ray", _in_picture(path, turns * path.hop_km / 2, path.height_km * (turns % 2))


def _joined(lines: list[tuple[str, Points]]) -> Array:
    return np.hstack([points for _, points in lines])


def _true_scale_axes(lines: list[tuple[str, Points]]) -> tuple[alt.X, alt.Y]:
    """Vega works the domains out from the chart's size in pixels, so the scale stays true at any width."""
    x, y = _joined(lines)
    km_per_px = (
        f"max({np.ptp(x):.1f} / max(1, width - {_LABEL_ROOM_PX}), {np.ptp(y):.1f} / max(1, height - {_ANGLE_ROOM_PX}))"
    )

    def scale(middle_km: float, size: str) -> Any:
        return {
            "domainMin": {"expr": f"{middle_km:.1f} - {km_per_px} * {size} / 2"},
            "domainMax": {"expr": f"{middle_km:.1f} + {km_per_px} * {size} / 2"},
            "nice": False,
            "zero": False,
        }

    across = alt.X("x:Q", scale=scale(0, "width"), title="km from the midpoint", axis={"grid": False})
    return across, alt.Y("y:Q", scale=scale((y.max() + y.min()) / 2, "height"), axis=None)


def _drawn(lines: list[tuple[str, Points]]) -> alt.Chart:
    x, y = _joined(lines)
    sizes = [len(points[0]) for _, points in lines]
    line, part = np.repeat(np.arange(len(lines)), sizes), np.repeat([name for name, _ in lines], sizes)
    parts = {name: style for name, style in _PARTS.items() if name in part}
    colours, dashes = map(list, zip(*parts.values(), strict=True))
    return (
        chart_of({"x": x, "y": y, "step": np.arange(len(x)), "line": line, "part": part})
        .mark_line(strokeWidth=1.8)
        .encode(
            order="step:Q",
            detail="line:N",
            color=alt.Color("part:N", scale={"domain": list(parts), "range": colours}, legend=LEGEND),
            strokeDash=alt.StrokeDash("part:N", scale={"domain": list(parts), "range": dashes}, legend=LEGEND),
        )
    )


def _reflection_marks(path: PathResult) -> alt.Chart:
    x, y = _in_picture(path, (np.arange(path.hops) + 0.5) * path.hop_km, path.height_km)
    return chart_of({"x": x, "y": y}).mark_point(shape="diamond", filled=True, color=RED, size=60, opacity=1)


def _names(path: PathResult, crossed: list[TrackPass]) -> alt.Chart:
    names = [path.a.name, path.b.name, *(near.name for near in crossed)]
    x, y = _in_picture(path, np.array([0, path.distance_km, *(near.along_km for near in crossed)]), 0)
    # Neighbouring ionosondes take turns on two rows, so that their names do not collide.
    below_px = [14, 14, *(24 if at % 2 else 12 for at in range(len(crossed)))]
    return (
        chart_of({"name": np.array(names), "x": x, "y": y, "dy": np.array(below_px)})
        .mark_text(color=GREY, dy=alt.ExprRef("datum.dy"), fontWeight="bold")
        .encode(text="name:N")
    )
