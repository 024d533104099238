"""The Path page."""

from functools import partial

import streamlit as st

from geo_es.analysis.fetching import Fetch, fetch_for_path
from geo_es.analysis.path.analyse import analyse_path
from geo_es.analysis.path.layer import choose_source
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.sounded_day import sounded_day
from geo_es.analysis.soundings.series import Soundings
from geo_es.app.parts.link import HEIGHT, TEXT, Link
from geo_es.app.parts.map_view import show_map
from geo_es.app.parts.show import answer_or_fault, map_footer, page_layout, plain, show_chart, show_table
from geo_es.app.parts.soundings_panel import (
    current_max_gap_min,
    current_soundings,
    fetch_button,
    max_gap_input,
    soundings_input,
)
from geo_es.app.parts.widgets import FOES_HELP, height_slider, place_input, time_input
from geo_es.drawing.charts.path import day_charts, muf_against_height
from geo_es.drawing.charts.side_view import side_view
from geo_es.drawing.maps.path_scene import path_scene
from geo_es.drawing.tables import band_rows, figure_rows, track_rows, witness_rows
from geo_es.earth.coordinates import format_coordinates
from geo_es.model import limits

PARAMETERS = {"a": TEXT, "b": TEXT, "height": HEIGHT} | dict.fromkeys(
    ("freq", "foes", "ftes", "gyro", "hops", "chord", "time"), TEXT
)
_CASE_STUDY = {"a": "VK7RAE", "b": "VK4CZ", "height": 92.0, "freq": "50.057", "foes": "9.4"}
_CLICK_TARGETS = {"a": "From", "b": "To"}


def show() -> None:
    link = Link("path", PARAMETERS, _CASE_STUDY)
    layout = page_layout(link)
    path = answer_or_fault(layout, lambda: _analyse(link))
    if link["foes"] == _CASE_STUDY["foes"]:
        layout.answer.caption("The foEs of 9.4 MHz is from the article's case study. Type your own, or clear it.")
    # The map is sent before the inputs, so that it follows the height slider closely.
    with layout.map:
        show_map(path_scene(path) if path else None, "path-map", partial(_place_end, link))
    with layout.inputs:
        _inputs(link)
    if path:
        map_footer(path, "geo-es-path")
        _details(path, current_soundings())


def _inputs(link: Link) -> None:
    place_input(link, "a", "From")
    place_input(link, "b", "To")
    st.segmented_control(
        "A click on the map sets",
        list(_CLICK_TARGETS),
        format_func=_CLICK_TARGETS.__getitem__,
        default="b",
        required=True,
        key="path-click",
    )
    height_slider(link)
    with st.container(horizontal=True, wrap=False):
        st.text_input("Frequency, MHz", **link.widget("freq"))
        st.text_input("foEs, MHz", help=FOES_HELP, on_change=_clear, args=(link, "ftes"), **link.widget("foes"))
    # The browser redraws every input at each change, so these exist only while their panel is open.
    for label, show_inputs in (("ftEs, hops and chord", _layer_inputs), ("Ionosonde readings", _sounding_inputs)):
        panel = st.expander(label, key=f"path-{label}", on_change="rerun")
        if panel.open:
            with panel:
                show_inputs(link)


def _layer_inputs(link: Link) -> None:
    top = "The top frequency of the Es trace, in place of foEs."
    st.text_input("ftEs, MHz", help=top, on_change=_clear, args=(link, "foes"), **link.widget("ftes"))
    gyro = "Half of it is taken from ftEs to give foEs."
    st.text_input("Gyrofrequency, MHz", placeholder="The nearest ionosonde's", help=gyro, **link.widget("gyro"))
    st.text_input("Hops", placeholder="The fewest", **link.widget("hops"))
    chord = "The distance between the two facets of a chordal hop. 0 gives the upper bound."
    st.text_input("Chord, km", placeholder="0", help=chord, **link.widget("chord"))


def _sounding_inputs(link: Link) -> None:
    def fetch() -> Fetch:
        hops, gap_min = limits.HOPS.whole(link.given("hops") or 1), current_max_gap_min()
        return fetch_for_path(link["a"], link["b"], link["time"], link["height"], gap_min, hops)

    time_input(link, "The time of the contact. With soundings loaded, they give foEs and the height.")
    soundings_input()
    max_gap_input()
    fetch_button(fetch, disabled=not link.given("time"))
    if current_soundings() is not None and not link.given("time"):
        st.info("Give the time of the contact to use these soundings.")


def _clear(link: Link, name: str) -> None:
    st.session_state[link.key(name)] = ""


def _place_end(link: Link, lat_deg: float, lon_deg: float) -> None:
    st.session_state[link.key(st.session_state.get("path-click", "b"))] = format_coordinates(lat_deg, lon_deg)


def _analyse(link: Link) -> PathResult:
    foes, ftes, gyro, time_utc = map(link.given, ("foes", "ftes", "gyro", "time"))
    source, remark = choose_source(foes, ftes, gyro, current_soundings(), time_utc)
    if remark:
        st.caption(remark)
    return analyse_path(
        link["a"],
        link["b"],
        height_km=link["height"],
        freq_mhz=link.given("freq"),
        hops=link.given("hops"),
        chord_km=link.given("chord") or 0,
        time_utc=time_utc,
        max_gap_min=current_max_gap_min(),
        **source,
    )


def _details(path: PathResult, soundings: Soundings | None) -> None:
    day = sounded_day(path, soundings) if soundings else None
    if day:
        st.subheader(plain(f"The day at {day.name}"), anchor=False)
        for column, chart in zip(st.columns(3), day_charts(day, path.freq_mhz), strict=True):
            with column:
                show_chart(chart)
    st.subheader("Who sees it", anchor=False)
    for number, point in enumerate(path.reflections, 1):
        st.caption(f"Reflection {number} of {path.hops}: {point.locator}, at {point.lat_deg:.3f}, {point.lon_deg:.3f}")
        show_table(witness_rows(point), f"reflection-{number}")
    if pages := path.ionogram_pages():
        st.markdown("Ionograms: " + ", ".join(f"[{plain(name)}]({url})" for name, url in pages.items()))
    st.subheader("Side view, to scale", anchor=False)
    show_chart(side_view(path))
    st.caption("Beams are drawn as seen from the side, for the running ionosondes whose view the track crosses.")
    show_table(track_rows(path), "beside-the-track")
    figures, bands = st.columns(2, gap="medium")
    with figures:
        st.subheader(
            "Figures",
            anchor=False,
            help="The MUF is the highest frequency that the path carries: foEs times the M factor.",
        )
        show_table(figure_rows(path), "figures")
    with bands:
        st.subheader("MUF against height", anchor=False)
        show_chart(muf_against_height(path))
        show_table(band_rows(path), "bands")
