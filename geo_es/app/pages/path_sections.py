"""What lies below the Path page's first screen. A section is worked out and drawn only while it is open."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.sounded_day import SoundedDay, sounded_day
from geo_es.app.pages.path_odds import show_odds
from geo_es.app.parts.show import map_downloads, plain, show_chart, show_table
from geo_es.app.parts.soundings_panel import current_soundings
from geo_es.drawing.charts.path import day_charts, muf_against_height
from geo_es.drawing.charts.side_view import side_view
from geo_es.drawing.tables import band_rows, figure_rows, track_rows, witness_rows


class Section(NamedTuple):
    title: str
    draw: Callable[[PathResult], None]
    starts_open: bool = False


OpenSection = tuple[DeltaGenerator, Section]


def open_sections(path: PathResult) -> list[OpenSection]:
    """Show the sections' panels, and return those that are open, to be drawn in."""
    sections = [
        Section("When it is likely to open", show_odds),
        Section("Who sees it", _witnesses),
        Section("Side view, to scale", _side_view),
        Section("All the figures", _figures),
        Section("MUF against height", _muf_against_height),
        Section("Save the map", _downloads),
    ]
    if day := _day(path):
        sections.insert(0, Section(f"The day at {day.name}", _day_charts, starts_open=True))
    with st.container(gap="xsmall"):
        panels = [
            st.expander(plain(s.title), s.starts_open, key=f"path-{s.title}", on_change="rerun") for s in sections
        ]
    return [(panel, section) for panel, section in zip(panels, sections, strict=True) if panel.open]


def _day(path: PathResult) -> SoundedDay | None:
    soundings = current_soundings()
    return sounded_day(path, soundings) if soundings else None


def _day_charts(path: PathResult) -> None:
    if day := _day(path):
        for column, chart in zip(st.columns(3), day_charts(day, path.freq_mhz), strict=True):
            with column:
                show_chart(chart)


def _witnesses(path: PathResult) -> None:
    for number, point in enumerate(path.reflections, 1):
        st.caption(f"Reflection {number} of {path.hops}: {point.locator}, at {point.lat_deg:.3f}, {point.lon_deg:.3f}")
        show_table(witness_rows(point), f"reflection-{number}")
    if pages := path.ionogram_pages():
        st.markdown("Ionograms: " + ", ".join(f"[{plain(name)}]({url})" for name, url in pages.items()))


def _side_view(path: PathResult) -> None:
    show_chart(side_view(path))
    st.caption("Beams are drawn as seen from the side, for the running ionosondes whose view the track crosses.")
    show_table(track_rows(path), "beside-the-track")


def _figures(path: PathResult) -> None:
    st.caption("The MUF is the highest frequency that the path carries: foEs times the M factor.")
    show_table(figure_rows(path), "figures")


def _muf_against_height(path: PathResult) -> None:
    chart, table = st.columns(2, gap="medium")
    with chart:
        show_chart(muf_against_height(path))
    with table:
        show_table(band_rows(path), "bands")


def _downloads(path: PathResult) -> None:
    with st.container(horizontal=True):
        map_downloads(path, "geo-es-path")
