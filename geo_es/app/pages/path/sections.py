"""What lies below the Path page's first screen. A section is worked out and drawn only while it is open."""

from collections.abc import Callable

import streamlit as st

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.sounded_day import sounded_day
from geo_es.app.pages.path.opened import path_soundings
from geo_es.app.parts.ionogram.figure import show_figure
from geo_es.app.parts.show import map_downloads, show_chart, show_table
from geo_es.app.parts.text import plain
from geo_es.drawing.charts.odds import path_odds_chart
from geo_es.drawing.charts.path import day_charts, muf_against_height
from geo_es.drawing.charts.side_view import side_view
from geo_es.drawing.tables.rows import band_rows, figure_rows, ionosonde_rows, track_rows
from geo_es.messages import Code, as_note
from geo_es.model.odds import ODDS_CHECKED

_HAS_NEW, _COUNT = "path-has-new-section", "path-section-count"
# The choices are at the foot of the first screen, so a section would open out of sight.
_SCROLL_TO_CHOICES = """<script>{
  const choices = document.querySelector(".st-key-path-sections");
  const isLow = choices.getBoundingClientRect().top > innerHeight / 2;
  if (isLow) choices.scrollIntoView({ behavior: "smooth", block: "center" });
}</script>"""


def choose_sections() -> list[str]:
    """Offer the sections, and return the open ones, the latest first so that it appears in sight.

    One row of choices, and not a panel for each: the browser redraws every panel at each change, even a closed one.
    """
    chosen = st.pills(
        "More about this path",
        list(_SECTIONS),
        selection_mode="multi",
        key="path-sections",
        persist_state="session",
    )
    st.session_state[_HAS_NEW] = len(chosen) > st.session_state.get(_COUNT, len(chosen))
    st.session_state[_COUNT] = len(chosen)
    return chosen[::-1]


def show_sections(path: PathResult, titles: list[str]) -> None:
    for title in titles:
        st.subheader(title, anchor=False)
        _SECTIONS[title](path)
    if st.session_state.pop(_HAS_NEW, False):
        st.html(_SCROLL_TO_CHOICES, unsafe_allow_javascript=True)
    soundings = path_soundings()
    if day := soundings and sounded_day(path, soundings):
        is_hint = {reading.view for reading in path.readings() if reading.name == day.name} == {"out"}
        st.subheader(plain(f"The day at {day.name}{' (nearby, not in view)' * is_hint}"), anchor=False)
        if is_hint:
            st.caption("This is only a hint. The MUF is what the path would have if its Es were the same as here.")
        for column, chart in zip(st.columns(3), day_charts(day, path.freq_mhz), strict=True):
            with column:
                show_chart(chart)


def _odds(path: PathResult) -> None:
    if not path.odds:
        reasons = (note for note in path.notes if as_note(note).code == Code.NO_ODDS)
        st.markdown(plain(next(reasons, "No odds are given without a frequency.")))
        return
    st.markdown(plain(path.odds.sentence))
    show_chart(path_odds_chart(path.odds, path.midpoint.lon_deg, path.time_utc))
    st.caption(ODDS_CHECKED)


def _ionosondes(path: PathResult) -> None:
    for number, point in enumerate(path.reflections, 1):
        st.caption(f"Reflection {number} of {path.hops}: {point.locator}, at {point.lat_deg:.3f}, {point.lon_deg:.3f}")
        show_table(ionosonde_rows(point), f"reflection-{number}")
    if pages := path.ionogram_pages():
        st.markdown("Ionograms: " + ", ".join(f"[{plain(name)}]({url})" for name, url in pages.items()))


def _side_view(path: PathResult) -> None:
    drawing, caption = side_view(path)
    with st.container(width=600):
        show_figure(drawing.svg(caption), "path-side-view")
    st.caption(plain(caption))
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


_SECTIONS: dict[str, Callable[[PathResult], None]] = {
    "When it is likely to open": _odds,
    "Who sees it": _ionosondes,
    "Side view, to scale": _side_view,
    "All the figures": _figures,
    "MUF against height": _muf_against_height,
    "Save the map": _downloads,
}
