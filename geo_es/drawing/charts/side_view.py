"""A path from the side, with the same scale across and up."""

from typing import Any

import altair as alt
import numpy as np

from geo_es.analysis.path.result import PathResult, TrackPass
from geo_es.arrays import Array, Numbers
from geo_es.drawing.charts.parts import LEGEND, chart_of
from geo_es.drawing.styles import AMBER, BLUE, GREEN, GREY, RED
from geo_es.earth.geodesic import MEAN_RADIUS_KM
from geo_es.model.view import narrow_radius_km, view_radius_km

_MARGIN_KM = 50.0
_LABEL_ROOM_PX = 50


Points = tuple[Array, Array]
# Colour and dashes of each part.
_PARTS = {
    "Earth": (GREY, [1, 0]),
    "Es layer": (AMBER, [8, 3]),
    "Ray": (BLUE, [1, 0]),
    "90° beam": (GREEN, [1, 0]),
    "60° beam": (GREEN, [2, 3]),
}


def side_view(path: PathResult) -> alt.LayerChart:
    crossed = [near for near in path.near_track if near.closest_km < view_radius_km(path.height_km) and not near.status]
    lines = [*_ground_and_layer(path), *_beams(path, crossed), _ray(path)]
    axes = _true_scale_axes(lines)
    layers = [_drawn(lines), _reflection_marks(path), _names(path, crossed)]
    return alt.LayerChart(layer=[layer.encode(*axes) for layer in layers], height=300)


def _in_picture(path: PathResult, along_km: Numbers, up_km: Numbers) -> Points:
    """Return km across and up from the ground at the midpoint."""
    angle = (along_km - path.distance_km / 2) / MEAN_RADIUS_KM
    return (MEAN_RADIUS_KM + up_km) * np.sin(angle), (MEAN_RADIUS_KM + up_km) * np.cos(angle) - MEAN_RADIUS_KM


def _ground_and_layer(path: PathResult) -> list[tuple[str, Points]]:
    along_km = np.linspace(-_MARGIN_KM, path.distance_km + _MARGIN_KM, 41)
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
        f"max({np.ptp(x):.1f} / max(1, width - {_LABEL_ROOM_PX}), {np.ptp(y):.1f} / max(1, height - {_LABEL_ROOM_PX}))"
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
    colours, dashes = map(list, zip(*_PARTS.values(), strict=True))
    return (
        chart_of({"x": x, "y": y, "step": np.arange(len(x)), "line": line, "part": part})
        .mark_line(strokeWidth=1.8)
        .encode(
            order="step:Q",
            detail="line:N",
            color=alt.Color("part:N", scale={"domain": list(_PARTS), "range": colours}, legend=LEGEND),
            strokeDash=alt.StrokeDash("part:N", scale={"domain": list(_PARTS), "range": dashes}, legend=LEGEND),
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
