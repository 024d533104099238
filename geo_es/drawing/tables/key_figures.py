"""The five figures that stand beside a path's map."""

from html import escape
from typing import NamedTuple

from geo_es.analysis.path.result import PathResult
from geo_es.model.bands import MARKER_MHZ
from geo_es.places.towns import describe_position


class KeyFigure(NamedTuple):
    name: str
    value: str
    detail: str
    meaning: str


def key_figures(path: PathResult) -> list[KeyFigure]:
    hops = "one hop" if path.hops == 1 else f"{path.hops} hops of {path.hop_km:.0f} km"
    back = f"{path.back_bearing_deg:.1f}° back"
    is_measured = any(point.sounding and point.sounding.height_km for point in path.reflections)
    layer = f"Es {'measured ' * is_measured}at {path.height_km:g} km"
    return [
        KeyFigure("Distance", f"{path.distance_km:.1f} km", hops, "Along the ground, by the shortest route."),
        KeyFigure("Bearing", f"{path.bearing_deg:.1f}°", back, "From the first end, clockwise from true north."),
        KeyFigure("Elevation", f"{path.elevation_deg:.1f}°", layer, "The ray's angle above the horizon at each end."),
        _muf_or_foes_needed(path),
        _reflection(path),
    ]


def key_figures_html(path: PathResult) -> str:
    cells = (
        f'<div title="{meaning}"><dt>{name}</dt><dd>{value}<small>{detail}</small></dd></div>'
        for name, value, detail, meaning in (map(escape, figure) for figure in key_figures(path))
    )
    return f'<dl class="key-figures">{"".join(cells)}</dl>'


def _reflection(path: PathResult) -> KeyFigure:
    """Of several, give the one that the verdict speaks of."""
    point, _ = path.leading()
    name = "Reflection point" if path.hops == 1 else f"Reflection {path.reflections.index(point) + 1} of {path.hops}"
    where = describe_position(point.lat_deg, point.lon_deg) or f"{point.lat_deg:.2f}, {point.lon_deg:.2f}"
    return KeyFigure(name, point.locator, where, "The ground below where the ray meets the Es layer.")


def _muf_or_foes_needed(path: PathResult) -> KeyFigure:
    if path.muf_mhz is not None:
        meaning = "The highest frequency that a flat Es layer carries over this path."
        return KeyFigure("MUF", f"{path.muf_mhz:.1f} MHz", f"with foEs {path.foes_mhz:g} MHz", meaning)
    foes_mhz = path.required_foes_mhz or path.required_foes_by_band_mhz["6m"]
    meaning = "The least critical frequency at which a flat Es layer carries the signal."
    return KeyFigure("foEs needed", f"{foes_mhz:.2f} MHz", f"for {path.freq_mhz or MARKER_MHZ['6m']:g} MHz", meaning)
