"""The Log page."""

from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from geo_es.analysis.log.check import check_log
from geo_es.analysis.log.contacts import BEST_FIRST
from geo_es.analysis.log.fetching import fetch_for_logs
from geo_es.analysis.log.result import LogResult, counted_once, home_request, rejudge, short_verdict
from geo_es.analysis.log.wording import worked_and_heard
from geo_es.analysis.soundings.series import Soundings
from geo_es.app.pages.log.files import show_files
from geo_es.app.pages.log.filters import filtered
from geo_es.app.pages.log.inputs import log_inputs
from geo_es.app.pages.log.maps import MADE_UP, chosen_scene, show_downloads
from geo_es.app.pages.log.table import pick, show_contacts, show_picked
from geo_es.app.parts.link import HEIGHT, SWITCH, TEXT, Link, band
from geo_es.app.parts.map_view import show_map
from geo_es.app.parts.show import (
    answer_or_fault,
    download,
    page_layout,
    page_progress,
    show_chart,
    show_notes,
    show_table,
)
from geo_es.app.parts.soundings_panel import (
    current_max_gap_min,
    current_soundings,
    fetch_button,
    has_fetched,
    max_gap_input,
    soundings_input,
)
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import example, remembered
from geo_es.app.parts.verdict import show_verdict
from geo_es.drawing.charts.log import measured_against_needed, timeline
from geo_es.drawing.exports.spreadsheet import csv_lines
from geo_es.errors import InputError
from geo_es.messages import Verdict, as_note
from geo_es.readers.decoding.source import Source
from geo_es.records.skips import Skipped
from geo_es.wording import counted

PARAMETERS = {"home": TEXT, "height": HEIGHT, "band": band("vhf"), "all_modes": SWITCH}
_WELCOME = Verdict(
    "Check a whole log",
    sentence="See which of your contacts reflected in view of an ionosonde.",
    next_step="Add a log file from WSJT-X or from any logger.",
)


def show() -> None:
    link = Link("log", PARAMETERS, {})
    layout = page_layout(link, inputs_first=True)
    with layout.inputs:
        sources, options = log_inputs(link)
        readings = st.expander("Ionosonde readings", key="log-readings", on_change="rerun")
        if readings.open:
            with readings:
                soundings_input()
                max_gap_input()
    soundings, max_gap_min = current_soundings(), current_max_gap_min()
    controls = layout.map.container(horizontal=True, gap="xsmall", key="log-controls")
    # The same place with or without a log, or the browser would reload the map.
    map_slot = layout.map.container(key="log-map-slot")
    if not sources:
        with layout.verdict:
            show_verdict(_WELCOME)
        with map_slot:
            show_map(None, "log-map")
        return
    log = answer_or_fault(
        layout, lambda: _check(sources, options, link["height"], soundings, max_gap_min), short_verdict
    )
    if log is None:
        with layout.map:
            show_files(sources, None)
        return
    with layout.answer:
        if example("log") in sources:
            st.caption(MADE_UP)
        if request := home_request(log.skipped):
            st.warning(plain(request))
        _offer_readings(log, max_gap_min)
    if readings.open:  # working out what to fetch takes a while for a large log
        with readings:
            fetch_button(partial(fetch_for_logs, [log], max_gap_min))
    if len(log):
        with controls:
            chosen = filtered(log, sources)
            scene = chosen_scene(chosen)
        with map_slot:
            show_map(scene, "log-map", on_pick=partial(pick, chosen))
        with layout.map:
            show_contacts(chosen)
            show_picked(chosen)
            st.caption(_shown_words(chosen, log))
            show_downloads(chosen, scene)
        _details(chosen)
    notes = [log.breakdown, *log.notes]
    if notes := [note for note in notes if note not in ("", request, MADE_UP)]:
        st.subheader("Notes", anchor=False)
        show_notes(notes)
    with st.container() if len(log) else map_slot:
        show_files(sources, log)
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
    log.skipped.note(MADE_UP if example("log") in sources else "")
    return log


def _offer_readings(log: LogResult, max_gap_min: float) -> None:
    """Put the verdict's next step one click away, where GIRO holds readings that have not been asked for."""
    wanting = remembered("log-wanting", log, lambda: log.select(log.table.wants_reading))
    with suppress(InputError):  # too many days; the panel beside the map says so
        fetch = remembered("log-fetch", (wanting, max_gap_min), partial(fetch_for_logs, [wanting], max_gap_min))
        if fetch.windows or not (fetch.is_empty or has_fetched()):
            with st.container(horizontal=True, vertical_alignment="center"):
                fetch_button(partial(fetch_for_logs, [wanting], max_gap_min), "Get the readings", "primary")


def _shown_words(chosen: LogResult, log: LogResult) -> str:
    heard = counted_once(log).table.report.heard
    shown = worked_and_heard(int((~heard).sum()), int(heard.sum()))
    if len(chosen) < len(log):
        shown = f"{len(counted_once(chosen).rows):,} of {shown}; More filters has the rest"
    skipped = f" {counted(len(log.skipped), 'record')} skipped: see below." if len(log.skipped) else ""
    return f"{shown}.{skipped} {BEST_FIRST} Tick a row, or click a point, to see its path."


def _details(log: LogResult) -> None:
    if bars := remembered("log-timeline", log, lambda: timeline(counted_once(log).table)):
        show_chart(bars)
    if chart := remembered("log-hypothesis", log, lambda: measured_against_needed(counted_once(log).table)):
        st.subheader("Measured against needed foEs", anchor=False)
        st.caption(
            "Above the solid line a flat Es layer can carry the contact. "
            "Between the lines it needs a rippled layer: Harrison's petit chordal hop, by our own geometry."
        )
        show_chart(chart)


def _skipped(log: LogResult) -> None:
    if count := len(log.skipped):
        st.subheader(f"{counted(count, 'record')} skipped", anchor=False)
        rows = [
            {
                "Reason": as_note(k.reason).text,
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
