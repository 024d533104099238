"""The Log page."""

from functools import partial
from typing import Any

import streamlit as st

from geo_es.analysis.log.check import check_log
from geo_es.analysis.log.contacts import BEST_FIRST, PROBABLY_NOT_ES
from geo_es.analysis.log.fetching import LogFetch, needs_of
from geo_es.analysis.log.result import LogResult, counted_once, home_request, notes_after, rejudge, short_verdict
from geo_es.analysis.log.wording import worked_and_heard
from geo_es.analysis.soundings.conclusions import NONE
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
    fetch_results,
    is_worth_offering,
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
    nearby = example("log") not in sources  # real readings are no hint for made-up contacts
    log = answer_or_fault(
        layout,
        lambda: _check(sources, options, link["height"], soundings, max_gap_min),
        lambda log: _verdict(log, _next_fetch(log, max_gap_min, nearby)),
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
        _offer_readings(log, fetch := _next_fetch(log, max_gap_min, nearby))
    if readings.open:  # working out what to fetch takes a while for a large log
        with readings:
            inputs = (log, max_gap_min)
            needs = remembered("log-needs", inputs, partial(needs_of, [log], max_gap_min, nearby=nearby))
            fetch_button(partial(LogFetch, needs), "Fetch the readings")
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
    notes = [log.breakdown, *notes_after(log, fetch_results(fetch) if fetch else [])]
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


def _next_fetch(log: LogResult, max_gap_min: float, nearby: bool) -> LogFetch | None:
    """Return the fetch for the contacts that have neither a reading nor a hint, if there are any."""

    def plan() -> LogFetch | None:
        table = log.table
        is_bare = (table.group != PROBABLY_NOT_ES) & (table.conclusion == NONE) & (table.hint.station < 0)
        try:
            return LogFetch(needs_of([log], max_gap_min, nearby=nearby and bool(is_bare.any()), only_wanting=True))
        except InputError:  # too many days; the panel beside the map says so
            return None

    return remembered("log-fetch", (log, max_gap_min), plan)


def _verdict(log: LogResult, fetch: LogFetch | None) -> Verdict:
    return short_verdict(log, None if fetch is None or fetch.is_empty else fetch_results(fetch))


def _offer_readings(log: LogResult, fetch: LogFetch | None) -> None:
    """Put the verdict's next step one click away, where a service may hold readings that have not come yet."""
    if fetch and is_worth_offering(fetch):
        is_next_step = (log.table.wants_reading & ~log.table.is_long_unseen).any()
        label = "Get the readings" if fetch.needs.in_view else "Get nearby readings"
        with st.container(horizontal=True, vertical_alignment="center"):
            # Planned anew, since the cache may have grown.
            fetch_button(partial(LogFetch, fetch.needs), label, "primary" if is_next_step else "secondary")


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
            "Above the solid line a flat Es layer explains the contact. Between the lines a rippled layer could, if "
            "the trace is spread: that is Harrison's petit chordal hop, by our own geometry."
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
