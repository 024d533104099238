"""Charts of one path, and of the model."""

import altair as alt
import numpy as np

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.sounded_day import SoundedDay
from geo_es.analysis.soundings.matching import mufs_mhz
from geo_es.drawing.charts.parts import (
    CHORDAL,
    LEGEND,
    OPERATING,
    PLANE,
    chart_of,
    curves,
    style_encodings,
    upright_rule,
    utc_axis,
)
from geo_es.drawing.styles import BAND_COLOURS, GREEN, GREY, MODE_STYLES, Style
from geo_es.model.limits import USUAL_HEIGHTS_KM
from geo_es.model.mode import ABSENT, AT_LEAST
from geo_es.model.plane import m_factor
from geo_es.radio.times import iso_utc

_MARGIN_S = 1800
_READING_STYLES = [
    Style("foEs", GREEN, "dot", 0),
    Style("Lower bound", GREEN, "hollow", 0),
    MODE_STYLES["no_es"]._replace(legend="No Es seen", colour=GREY),
]


def muf_against_height(path: PathResult) -> alt.LayerChart:
    """With no foEs it shows the M factor. The curves stop where the layer is too low for the hop."""
    heights_km = np.linspace(min(80, path.height_km), max(140, path.height_km), 61)
    plane_mhz, chordal_mhz = mufs_mhz(path.hop_km, heights_km, path.foes_mhz or 1.0, path.chord_km)
    lines = {PLANE: plane_mhz, CHORDAL: chordal_mhz} | (
        {OPERATING: path.freq_mhz} if path.foes_mhz and path.freq_mhz else {}
    )
    title = f"MUF at foEs {path.foes_mhz:g}, MHz" if path.foes_mhz else "MUF per MHz of foEs"
    chart = curves(heights_km, lines).encode(
        alt.X("x:Q", title="Es height, km", scale={"zero": False}), alt.Y("y:Q", title=title)
    )
    return alt.LayerChart(layer=[chart, upright_rule(path.height_km)], height=320)


def m_factor_curves() -> alt.Chart:
    """Harrison's Figure 6."""
    elevations_deg, heights_km = np.linspace(0, 20, 81), np.array(USUAL_HEIGHTS_KM)[:, None]
    names = [f"{km:g} km" for km in USUAL_HEIGHTS_KM]
    legend = LEGEND | {"title": "Es height"}
    return (
        chart_of(
            {"elevation": elevations_deg, "M": m_factor(elevations_deg, heights_km), "height": np.array(names)[:, None]}
        )
        .mark_line()
        .encode(
            alt.X("elevation:Q", title="Elevation, degrees"),
            alt.Y("M:Q", title="M factor", scale={"zero": False}),
            color=alt.Color("height:N", scale={"domain": names, "range": list(BAND_COLOURS.values())}, legend=legend),
            strokeDash=alt.StrokeDash("height:N", scale={"domain": names}, legend=legend),
            tooltip=["height:N", "elevation:Q", "M:Q"],
        )
        .properties(height=380)
    )


def day_charts(day: SoundedDay, freq_mhz: float | None) -> list[alt.LayerChart]:
    """Return the MUFs, foEs and h'Es through the day, each with the contact's time marked."""
    table, time_ms = day.soundings, day.soundings.time_s * 1000
    times_s = np.append(table.time_s, day.contact_s)
    when = utc_axis("x", "%H:%M", domain=[iso_utc(times_s.min() - _MARGIN_S), iso_utc(times_s.max() + _MARGIN_S)])
    lines = {PLANE: day.muf_mhz, CHORDAL: day.chordal_muf_mhz} | ({OPERATING: freq_mhz} if freq_mhz else {})
    mufs = (
        curves(time_ms, lines).mark_line(point={"size": 12}).encode(when, alt.Y("y:Q", title="MUF of this path, MHz"))
    )
    exact, lower_bound, no_es = (style.legend for style in _READING_STYLES)
    kind = np.select([table.bound == AT_LEAST, table.bound == ABSENT], [lower_bound, no_es], exact)
    readings = chart_of({"x": time_ms, "foEs": np.nan_to_num(table.foes_mhz), "height": table.height_km, "kind": kind})
    foes = readings.mark_point(filled=True).encode(
        when, alt.Y("foEs:Q", title="foEs, MHz"), **style_encodings("kind", _READING_STYLES)
    )
    heights = readings.mark_point(filled=True, color=GREEN).encode(
        when, alt.Y("height:Q", title="h'Es, km", scale={"zero": False}, axis={"format": ".4~g"})
    )
    contact = upright_rule(day.contact_s * 1000, "T").encode(when)
    label = contact.mark_text(text="contact", align="left", dx=4, y=6, color=GREY)
    return [alt.LayerChart(layer=[chart, contact, label], height=320) for chart in (mufs, foes, heights)]
