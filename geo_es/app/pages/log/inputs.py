"""The Log page's inputs."""

from functools import partial
from typing import Any

import streamlit as st

from geo_es.app.pages.log.files import corrected_columns
from geo_es.app.pages.log.leaving import RELOAD_LOSES_LOG, has_own_log
from geo_es.app.pages.log.times import show_times_in_use
from geo_es.app.parts.beacons_panel import beacon_files_input, own_beacons
from geo_es.app.parts.home import home_input
from geo_es.app.parts.link import Link
from geo_es.app.parts.show import folded
from geo_es.app.parts.uploads import (
    example,
    file_input,
    keep_files,
    kept_files,
    order_and_zone,
    page_source,
    remembered,
    time_inputs,
    with_distinct_names,
)
from geo_es.app.parts.widgets import height_slider
from geo_es.model.bands import ALL, BANDS, VHF, band_label
from geo_es.readers.decoding.source import Source

_KINDS = "ADIF, Cabrillo, EDI, ALL.TXT, spots or any table. For a whole folder, or a file that is too large, use a zip."


def log_inputs(link: Link) -> tuple[list[Source], dict[str, Any]]:
    """Return the logs, and the options with which to read them."""
    text = st.session_state.get("log-text", "")
    if text.strip() and kept_files("log") == [example("log")]:
        keep_files("log", [])
    files = with_distinct_names(file_input("log", "Log files"))
    if not (files or text.strip()):
        st.caption(_KINDS)
        st.button("Try a made-up example", on_click=_load_example)
    folded("Or paste text", "log-paste", _text_input)
    sources = files + remembered(
        "pasted", text, lambda: [page_source("pasted text", text.encode())] if text.strip() else []
    )
    if has_own_log():
        st.caption(RELOAD_LOSES_LOG)
    if sources != [example("log")] and kept_files("soundings") == [example("soundings")]:
        keep_files("soundings", [])  # made-up readings must never judge a real log
    with st.container():
        has_time_inputs = show_times_in_use(sources)
    home_input(link, "Home, for records without it")
    height_slider(link)
    folded("Bands, modes and dates", "log-kinds", partial(_kind_inputs, link, with_times=not has_time_inputs))
    folded("Calls with no locator", "log-calls", _look_up_inputs)
    look_up, beacons = st.session_state.get("log-look-up", True), own_beacons()
    if beacons and look_up:
        st.caption("Your own beacon list, kept in this browser, is in use.")
    date_order, zone = order_and_zone("log")
    return sources, {
        "home": link.given("home"),
        "band": link["band"],
        "all_modes": link["all_modes"],
        "date_order": date_order,
        "columns": corrected_columns(sources),
        "zone": zone,
        "look_up": look_up,
        "calls": kept_files("calls") or None,
        "beacons": beacons,
    }


def _text_input() -> None:
    st.text_area("Records", placeholder="JO43HV<ES>KP32EQ", key="log-text", persist_state="session")


def _kind_inputs(link: Link, *, with_times: bool) -> None:
    bands = list(dict.fromkeys([VHF.name, *BANDS, ALL.name, link["band"]]))
    st.selectbox("Band", bands, format_func=band_label, **link.widget("band"))
    st.toggle("Keep tropo, EME and other named modes", **link.widget("all_modes"))
    if with_times:
        time_inputs("log")


def _look_up_inputs() -> None:
    where = "In the beacon list, in that call's other records, and in your own list of calls."
    st.toggle("Look them up", True, help=where, key="log-look-up", persist_state="session")
    file_input("calls", "Your list of calls", "CALL3.TXT, or MSHV's list.")
    beacon_files_input()


def _load_example() -> None:
    keep_files("log", [example("log")])
    keep_files("soundings", kept_files("soundings") or [example("soundings")])
