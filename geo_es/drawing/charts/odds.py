"""Heat maps of the odds: a path by month and hour, and a watch list by beacon and hour."""

from collections.abc import Sequence

import altair as alt
import numpy as np

from geo_es.analysis.path.result import PathOdds
from geo_es.analysis.plan.watch_list import WatchEntry
from geo_es.arrays import Array
from geo_es.drawing.charts.parts import chart_of
from geo_es.drawing.styles import RED
from geo_es.radio.times import month_and_hour
from geo_es.readers.values.times import parse_utc
from geo_es.wording import MONTH_NAMES, how_often

_ROW_PX, _AXES_PX = 22, 205
_HOURS = np.arange(24)
# The same steps in every chart, so that two paths can be compared by eye.
_STEPS = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
_STEP_NAMES = ["less", *(f"{100 * step:g}%+" for step in _STEPS)]
# Likelier is more opaque, so it stands out from a light page and from a dark one, in any colour vision.
_SHADES = ["#84909b14", "#2f7fd833", "#2f7fd85c", "#2f7fd885", "#2f7fd8b3", "#8a63e8db", "#c840c8ff"]


def path_odds_chart(odds: PathOdds, lon_deg: float, time_utc: str | None) -> alt.LayerChart:
    """`lon_deg` sets the solar time. A cross marks the contact."""
    months = [name[:3] for name in MONTH_NAMES]
    layers = _heat_map(months, np.array(odds.share_by_month_hour), round(lon_deg / 15), "Solar time at the midpoint")
    if time_utc and odds.share_at_time is not None:
        month, hour = month_and_hour(np.array(parse_utc(time_utc).time_s))
        contact = chart_of({"row": months[month - 1], "hour": (hour + 0.5) % 24 - 0.5, "what": "The contact"})
        cross = contact.mark_point(shape="cross", filled=True, size=130, color=RED, stroke="white", opacity=1)
        layers.append(cross.encode(alt.X("hour:Q", axis=None), _rows(months), tooltip="what:N"))
    return _stacked(layers, len(months))


def listening_chart(watch_list: Sequence[WatchEntry], ahead_h: float) -> alt.LayerChart | None:
    """`ahead_h` is how far the listener's clock is ahead of UTC."""
    by_name = {f"{e.callsign} {e.freq_mhz:g}": e.month_share_by_hour for e in watch_list if e.month_share_by_hour}
    if not by_name:
        return None
    return _stacked(_heat_map(list(by_name), np.array(list(by_name.values())), ahead_h, "Your time"), len(by_name))


def _heat_map(names: list[str], shares: Array, ahead_h: float, clock_title: str) -> list[alt.Chart]:
    cells = chart_of(
        {
            "row": np.array(names)[:, None],
            "start": _HOURS - 0.5,
            "end": _HOURS + 0.5,
            "UTC": np.array([f"{hour:02}:00" for hour in _HOURS]),
            "percent": np.round(100 * shares, 4),
            "step": np.array(_STEP_NAMES)[np.searchsorted(_STEPS, shares, side="right")],
            "odds": np.vectorize(how_often, otypes=[object])(shares),
        }
    )
    shade = alt.Color(
        "step:N",
        scale={"domain": _STEP_NAMES, "range": _SHADES},
        legend={"title": "How often foEs is high enough", "orient": "bottom", "columns": 4, "columnPadding": 6},
    )
    squares = cells.mark_rect().encode(
        _hour_axis("start", "UTC"),
        _rows(names),
        shade,
        x2="end:Q",
        tooltip=["row:N", "UTC:N", "odds:N", alt.Tooltip("percent:Q", format=".2~r")],
    )
    other_clock = chart_of({"hour": 0}).mark_tick(opacity=0).encode(_hour_axis("hour", clock_title, ahead_h, "top"))
    return [squares, other_clock]


def _hour_axis(field: str, title: str, ahead_h: float = 0, side: str = "bottom") -> alt.X:
    whole_h, minutes = divmod(round(60 * ahead_h), 60)
    label = f"format((datum.value + {whole_h + 24}) % 24, '02')" + (f" + ':{minutes:02}'" if minutes else "")
    axis = {"values": list(range(0, 24, 3)), "labelExpr": label, "orient": side, "grid": False}
    return alt.X(f"{field}:Q", title=title, scale={"domain": [-0.5, 23.5], "nice": False}, axis=axis)


def _rows(names: list[str]) -> alt.Y:
    return alt.Y("row:N", title=None, scale={"domain": names}, axis={"labelOverlap": False, "labelFlush": False})


def _stacked(layers: list[alt.Chart], rows: int) -> alt.LayerChart:
    return alt.LayerChart(layer=layers, height=_ROW_PX * rows + _AXES_PX).resolve_axis(x="independent")
