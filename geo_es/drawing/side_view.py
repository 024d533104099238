"""A path from the side, with the same scale across and up."""

from typing import Any

import altair as alt
import numpy as np

from geo_es.analysis.path_result import PathResult
from geo_es.arrays import Array, Numbers
from geo_es.drawing.chart_parts import LEGEND, chart_of
from geo_es.drawing.styles import AMBER, BLUE, GREEN, GREY, RED
from geo_es.earth.geodesic import MEAN_RADIUS_KM
from geo_es.model.view import narrow_radius_km, view_radius_km

_MARGIN_KM = 50.0
_LABEL_ROOM_PX = 50


def side_view(path: PathResult) -> alt.LayerChart:
    distance_km, height_km = path.distance_km, path.height_km

    def place(along_km: Numbers, up_km: Numbers) -> tuple[Array, Array]:
        angle = (along_km - distance_km / 2) / MEAN_RADIUS_KM
        return (MEAN_RADIUS_KM + up_km) * np.sin(angle), (MEAN_RADIUS_KM + up_km) * np.cos(angle) - MEAN_RADIUS_KM

    along_km = np.linspace(-_MARGIN_KM, distance_km + _MARGIN_KM, 41)
    turns = np.arange(2 * path.hops + 1)
    lines: list[tuple[str, tuple[Array, Array]]] = [
        ("Earth", place(along_km, 0)),
        ("Es layer", place(along_km, height_km)),
    ]
    labels = [(path.a.name, *place(0, 0), 14), (path.b.name, *place(distance_km, 0), 14)]
    for near in [near for near in path.near_track if near.closest_km < view_radius_km(height_km) and not near.status]:
        for name, radius_km in (("90° beam", view_radius_km(height_km)), ("60° beam", narrow_radius_km(height_km))):
            lines.append(
                (name, place(near.along_km + radius_km * np.array([-1, 0, 1]), height_km * np.array([1, 0, 1])))
            )
        # Neighbours take turns on two rows, so that their names do not collide.
        labels.append((near.name, *place(near.along_km, 0), 12 + 12 * (len(labels) % 2)))
    lines.append(("Ray", place(turns * path.hop_km / 2, height_km * (turns % 2))))

    x, y = (np.concatenate([points[axis] for _, points in lines]) for axis in (0, 1))
    sizes = [len(points[0]) for _, points in lines]
    # Vega works the domains out from the chart's size in pixels, so the scale stays true at any width.
    km_per_px = (
        f"max({np.ptp(x):.1f} / max(1, width - {_LABEL_ROOM_PX}), {np.ptp(y):.1f} / max(1, height - {_LABEL_ROOM_PX}))"
    )

    def true_scale(middle_km: float, size: str) -> Any:
        ends = {
            f"domain{end}": {"expr": f"{middle_km:.1f} {sign} {km_per_px} * {size} / 2"}
            for end, sign in (("Min", "-"), ("Max", "+"))
        }
        return ends | {"nice": False, "zero": False}

    across = alt.X("x:Q", scale=true_scale(0, "width"), title="km from the midpoint", axis={"grid": False})
    up = alt.Y("y:Q", scale=true_scale((y.max() + y.min()) / 2, "height"), axis=None)
    names = ["Earth", "Es layer", "Ray", "90° beam", "60° beam"]
    drawing = (
        chart_of(
            {
                "x": x,
                "y": y,
                "step": np.arange(len(x)),
                "line": np.repeat(np.arange(len(lines)), sizes),
                "part": np.repeat([name for name, _ in lines], sizes),
            }
        )
        .mark_line(strokeWidth=1.8)
        .encode(
            across,
            up,
            order="step:Q",
            detail="line:N",
            color=alt.Color(
                "part:N", scale={"domain": names, "range": [GREY, AMBER, BLUE, GREEN, GREEN]}, legend=LEGEND
            ),
            strokeDash=alt.StrokeDash(
                "part:N", scale={"domain": names, "range": [[1, 0], [8, 3], [1, 0], [1, 0], [2, 3]]}, legend=LEGEND
            ),
        )
    )
    top_x, top_y = place((turns[1::2]) * path.hop_km / 2, height_km)
    tops = (
        chart_of({"x": top_x, "y": top_y})
        .mark_point(shape="diamond", filled=True, color=RED, size=60, opacity=1)
        .encode(across, up)
    )
    captions = chart_of(dict(zip(("name", "x", "y", "dy"), map(np.array, zip(*labels, strict=True)), strict=True)))
    captions = captions.mark_text(color=GREY, dy=alt.ExprRef("datum.dy"), fontWeight="bold").encode(
        across, up, text="name:N"
    )
    return alt.LayerChart(layer=[drawing, tops, captions], height=300)
