"""The Log page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from geo_es.analysis.fetching import fetch_for_logs
from geo_es.analysis.log.check import check_log
from geo_es.analysis.log.muf_map import WINDOW_S, MufEstimates, estimate_mufs
from geo_es.analysis.log.result import LogResult, home_request, rejudge
from geo_es.analysis.skips import Skipped
from geo_es.analysis.soundings.series import Soundings
from geo_es.app.pages.log_filters import filtered
from geo_es.app.pages.log_inputs import load_example, log_inputs
from geo_es.app.parts.link import HEIGHT, SWITCH, TEXT, Link, band
from geo_es.app.parts.map_view import show_map
from geo_es.app.parts.show import (
    answer_or_fault,
    download,
    map_downloads,
    page_layout,
    page_progress,
    plain,
    show_chart,
    show_notes,
    show_table,
    show_verdict,
    without_flags,
)
from geo_es.app.parts.soundings_panel import (
    current_max_gap_min,
    current_soundings,
    fetch_button,
    max_gap_input,
    soundings_input,
)
from geo_es.app.parts.uploads import example, remembered
from geo_es.arrays import Array, or_none
from geo_es.drawing.charts.log import measured_against_needed, timeline
from geo_es.drawing.columns_csv import columns_csv
from geo_es.drawing.maps.log_scene import log_scene, muf_scene
from geo_es.drawing.maps.scene import Scene
from geo_es.drawing.spreadsheet import csv_lines
from geo_es.drawing.styles import MODE_STYLES
from geo_es.drawing.tables import RUNNING_SUFFIXES, chance_words, view_words
from geo_es.model.mode import MODES
from geo_es.readers.decoding.source import Source
from geo_es.readers.values.times import DAY_S, iso_utc
from geo_es.wording import counted

PARAMETERS = {"home": TEXT, "height": HEIGHT, "band": band("vhf"), "all_modes": SWITCH}
_MADE_UP = "This example is made up: its calls and contacts are not real."
_MAPS = ("Reflection points", "MUF by square")
# Heading and number format of each column shown.
_COLUMNS = {
    "time_utc": ("Time", None),
    "call_b": ("Call", None),
    "view": ("View", None),
    "doubts": ("Doubts", None),
    "ionosonde": ("Ionosonde", None),
    "offset_km": ("Offset km", "%.0f"),
    "locator_a": ("From", None),
    "locator_b": ("To", None),
    "freq_mhz": ("MHz", "%.3f"),
    "distance_km": ("km", "%.0f"),
    "hops": ("Hops", "%d"),
    "elevation_deg": ("Elev.", "%.1f"),
    "required_foes_mhz": ("foEs needed", "%.1f"),
}
_SOUNDING_COLUMNS = {
    "mode": ("Soundings say", None),
    "by_chance": ("By chance", None),
    "loss_db": ("Loss if flat, dB", "%.0f"),
    "foes_mhz": ("foEs", "%.2f"),
    "height_km": ("h'Es km", "%.0f"),
    "margin_mhz": ("Margin MHz", "%.1f"),
    "gap_min": ("Gap min", "%.0f"),
}


def show(explorer: Any) -> None:
    link = Link("log", PARAMETERS, {})
    layout = page_layout(link)
    with layout.inputs:
        sources, options = log_inputs(link)
        readings = st.expander("Ionosonde readings", key="log-readings", on_change="rerun")
        with readings:
            soundings_input()
            max_gap_input()
    soundings, max_gap_min = current_soundings(), current_max_gap_min()
    map_slot = layout.map.container()  # the same place with or without a log, or the browser would reload the map
    if not sources:
        with layout.verdict:
            show_verdict("Which of your contacts reflected within an ionosonde's view? Add a log to find out.")
            st.button("Try a made-up example", on_click=load_example)
        with map_slot:
            show_map(None, "log-map")
        return
    log = answer_or_fault(layout, lambda: _check(sources, options, link["height"], soundings, max_gap_min))
    if log is None:
        return
    with layout.answer:
        if _MADE_UP in log.notes:
            st.caption(_MADE_UP)
        if request := home_request(log.skipped):
            st.warning(plain(request))
    if readings.open:  # working out what to fetch takes a while for a large log
        with readings:
            fetch_button(partial(fetch_for_logs, [log], max_gap_min), disabled=not len(log))
    show_notes(note for note in log.notes if note not in (request, _MADE_UP))
    if len(log):
        chosen = filtered(log)
        with layout.map:
            scene = _map_controls(chosen)
        with map_slot:
            show_map(scene, "log-map")
        _details(chosen, link, explorer)
    with st.container() if len(log) else map_slot:
        _skipped(log)


def _check(
    sources: list[Source], options: dict[str, Any], height_km: float, soundings: Soundings | None, max_gap_min: float
) -> LogResult:
    read = remembered("log-read", (sources, options), lambda: _read(sources, options))
    inputs = (read, height_km, soundings, max_gap_min)
    with st.spinner("Working out the views"):
        return remembered("log-judged", inputs, lambda: rejudge(*inputs))


def _read(sources: list[Source], options: dict[str, Any]) -> LogResult:
    with page_progress() as progress:
        log = check_log(sources, progress=progress, **options)
    return log.with_remark(_MADE_UP) if example("log") in sources else log


def _map_controls(log: LogResult) -> Scene:
    """Show the choice of map and its downloads, and return the map chosen."""
    buttons = st.container(horizontal=True)
    view = buttons.segmented_control(
        "Map", _MAPS, default=_MAPS[0], required=True, label_visibility="collapsed", key="log-view"
    )
    if view == _MAPS[0]:
        scene = remembered("log-scene", log, lambda: log_scene(log))
    else:
        estimates = remembered("log-mufs", log, lambda: estimate_mufs(log.table))
        scene = muf_scene(log, estimates, _replay_time_s(estimates))
        if _MADE_UP in log.skipped.remarks:
            scene.caption += f" {_MADE_UP}"
    with buttons:
        download("CSV", lambda: columns_csv(log.columns()), "geo-es-log.csv")
        map_downloads(log if view == _MAPS[0] else scene, "geo-es-log", (".geojson", ".html"))
    return scene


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
        f"{WINDOW_S // 60} minutes to {clock}. It takes each contact for plane Es, and leaves out doubted ones."
    )
    return times_s[clock]


def _details(log: LogResult, link: Link, explorer: Any) -> None:
    if bars := remembered("log-timeline", log, lambda: timeline(log.table)):
        show_chart(bars)
    st.subheader(counted(len(log), "contact"), anchor=False)
    st.caption(plain(log.breakdown))
    st.caption("Tick a row to open it in the path explorer.")
    columns = _COLUMNS | (_SOUNDING_COLUMNS if log.soundings else {})
    config: dict[str, Any] = {
        name: st.column_config.NumberColumn(heading, format=number) if number else heading
        for name, (heading, number) in columns.items()
    }
    config["ionogram_url"] = st.column_config.LinkColumn("Ionograms", display_text="open")
    frame = remembered("log-frame", log, lambda: _frame(log, list(config)))
    picked = st.dataframe(
        frame, hide_index=True, column_config=config, on_select="rerun", selection_mode="single-row", placeholder=""
    )
    if rows := picked["selection"]["rows"]:
        contact = next(log.select(np.array(rows)).contacts())
        query = {
            "a": contact["place_a"],
            "b": contact["place_b"],
            "height": link["height"],
            "freq": contact["freq_mhz"],
            "time": contact["time_utc"],
        }
        st.switch_page(explorer, query_params={name: str(value) for name, value in query.items() if value})
    if chart := remembered("log-hypothesis", log, lambda: measured_against_needed(log.table)):
        st.subheader("Measured against needed foEs", anchor=False)
        st.caption(
            "Above the solid line a plane layer explains the contact. "
            "Between the lines it takes Harrison's petit chordal hop, by our own geometry."
        )
        show_chart(chart)
    if stations := log.overview()["summary"]["ionosondes"]:
        st.subheader("By ionosonde", anchor=False)
        show_table(
            [
                {"Ionosonde": f"{s['name']} ({s['code']})", "In view": s["in_view"], "Possibly": s["possibly_in_view"]}
                for s in stations
            ],
            "by-ionosonde",
        )


def _frame(log: LogResult, names: list[str]) -> pd.DataFrame:
    columns, seen = log.columns(), log.table.seen
    station_names = np.array([station.name for station in log.network.stations], dtype=object)
    columns["ionosonde"] = station_names[seen.station] + np.array(RUNNING_SUFFIXES, dtype=object)[seen.running]
    columns["view"] = np.where(columns["too_short"], "too short", _each(view_words, columns["view"], seen.share))
    columns["doubts"] = _each(lambda names: names.replace(" ", ", ").replace("_", " "), columns["doubts"])
    if log.soundings:
        chances = or_none(log.table.chance.plane), or_none(log.table.chance.chordal)
        columns["by_chance"] = _each(chance_words, columns["mode"], *chances)
        columns["loss_db"] = np.where(columns["mode"] == "chordal", columns["loss_db"], np.nan)
    columns["mode"] = np.array([MODE_STYLES[m].legend if m in MODE_STYLES else "" for m in MODES])[log.table.mode]
    columns["height_km"] = np.where(columns["height_measured"], columns["height_km"], np.nan)
    frame = pd.DataFrame({name: columns[name] for name in names})
    return frame.assign(time_utc=frame["time_utc"].astype("string").str[:16].str.replace("T", " "))


def _each(words_for: Callable[..., str], *columns: Array) -> Array:
    return np.array(list(map(words_for, *(column.tolist() for column in columns))), dtype=object)


def _skipped(log: LogResult) -> None:
    if count := len(log.skipped):
        st.subheader(f"{counted(count, 'record')} skipped", anchor=False)
        rows = [
            {
                "Reason": without_flags(k.reason),
                "Records": k.records,
                "First in": k.first_file,
                "At record": k.first_record,
            }
            for k in log.skipped.kinds()
        ]
        show_table(rows, None)
        download(
            "Every skipped record",
            lambda: csv_lines([Skipped._fields]) + csv_lines(log.skipped),
            "skipped.csv",
            type="tertiary",
        )
