"""The Log page's choice of map, and its downloads."""

import numpy as np
import streamlit as st

from geo_es.analysis.log.contacts import contact_columns
from geo_es.analysis.log.muf_map import WINDOW_S, MufEstimates, estimate_mufs
from geo_es.analysis.log.result import LogResult
from geo_es.app.pages.log.table import picked_rows
from geo_es.app.parts.show import download, map_downloads
from geo_es.app.parts.uploads import remembered
from geo_es.drawing.exports.columns_csv import columns_csv
from geo_es.drawing.maps.log_scene import log_scene, muf_scene
from geo_es.drawing.maps.scene import Scene
from geo_es.messages import Code, Note, as_note
from geo_es.model.mode import NO_DATA
from geo_es.radio.times import DAY_S, iso_utc

MADE_UP = Note("This example is made up: its calls and contacts are not real.", code=Code.MADE_UP)
_VIEWS, _READINGS, _MUFS = "Map of the views", "Map of the readings", "Map of the MUF"


def chosen_scene(log: LogResult) -> Scene:
    """Show the choice of map, and return the map chosen."""
    maps = [_VIEWS, *([_READINGS] if (log.table.mode != NO_DATA).any() else []), _MUFS]
    view = st.selectbox("Map", maps, key="log-view", label_visibility="collapsed", width=200, filter_mode=None)
    if view != _MUFS:
        picked = picked_rows(log)
        return remembered("log-scene", (log, picked, view), lambda: log_scene(log, picked, by_mode=view == _READINGS))
    estimates = remembered("log-mufs", log, lambda: estimate_mufs(log.table, log.height_km))
    with st.container(width=1500):  # a line of its own
        scene = muf_scene(log, estimates, _replay_time_s(estimates))
    scene.caption += "".join(f" {note}" for note in log.skipped.notes if as_note(note).code == Code.MADE_UP)
    return scene


def show_downloads(log: LogResult, scene: Scene) -> None:
    with st.container(horizontal=True):
        download("CSV", lambda: columns_csv(contact_columns(log.table, log.network)), "geo-es-log.csv")
        view = st.session_state["log-view"]
        map_downloads(scene if view == _MUFS else log, "geo-es-log", (".geojson", ".html"), by_mode=view == _READINGS)


def _replay_time_s(estimates: MufEstimates) -> float:
    """Show the replay's controls, which start at the busiest time of the busiest day."""
    steps_s = estimates.steps_s()
    if not len(steps_s):
        st.info("No one-hop contact here is free of doubts and has both a time and a frequency.")
        return 0.0
    days, counts = np.unique(steps_s // DAY_S, return_counts=True)
    day_column, time_column = st.columns([1, 3])
    day = day_column.selectbox("Day", days.tolist(), int(counts.argmax()), lambda day: iso_utc(day * DAY_S)[:10])
    times_s = {iso_utc(time_s)[11:16]: time_s for time_s in steps_s[steps_s // DAY_S == day].tolist()}
    clock = max(times_s, key=lambda clock: len(estimates.up_to(times_s[clock])))
    if len(times_s) > 1:
        clock = time_column.select_slider("Replay, UTC", list(times_s), clock)
    st.caption(
        "Each figure is a MUF, in MHz, that the longest hop over that square must have reached in the "
        f"{WINDOW_S // 60} minutes to {clock}. It assumes a flat Es layer, and leaves out doubted contacts."
    )
    return times_s[clock]
