"""The filters over the Log page's map, timeline, table and exports."""

from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from geo_es.analysis.log.contacts import GROUPS, PROBABLY_NOT_ES
from geo_es.analysis.log.hints import NEARBY
from geo_es.analysis.log.outcomes import OPENING_GAP_S, openings_s
from geo_es.analysis.log.reading_words import NO_READING
from geo_es.analysis.log.result import LogResult, counted_once
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, NONE
from geo_es.analysis.views.verdicts import VIEW_WORDS
from geo_es.app.parts.uploads import remembered
from geo_es.arrays import Array
from geo_es.distinct import by_distinct
from geo_es.model.bands import band_label, band_name
from geo_es.model.view import OUT
from geo_es.radio.times import DAY_S, iso_utc
from geo_es.readers.decoding.source import Source
from geo_es.records.doubts import LABELS, MEANINGS, Doubt

_ALL, _NO_DOUBT = "All", "None"
_RESETS = "log-filter-resets"


def filtered(log: LogResult, sources: list[Source]) -> LogResult:
    """Return the contacts that the filters keep, the best first. At first they are those that the verdict counts.

    The filters judge the rows of the table, and each row that they keep brings all its receptions.
    """
    remembered("log-filters-for", sources, _reset)
    once = counted_once(log)
    rows = replace(log, table=once.table)
    keep = np.ones(len(rows), dtype=bool) & _verdict_filter(rows)
    with st.popover("More filters"):
        keep &= _opening_filter(log)
        for show_filter in (
            _group_filter,
            _band_filter,
            _date_filter,
            _ionosonde_filter,
            _readings_filter,
            _doubt_filter,
        ):
            keep &= show_filter(rows)

    def best_first() -> LogResult:
        rank = np.argsort(once.table.best_first())
        order = np.argsort(rank[once.which], kind="stable")
        return log.select(order[keep[once.which[order]]])

    return remembered("log-filtered", (log, keep.tobytes()), best_first)


def _reset() -> None:
    """New keys give new widgets, so that what was chosen for one log does not apply unseen to the next."""
    st.session_state[_RESETS] = st.session_state.get(_RESETS, 0) + 1


def _key(name: str) -> str:
    return f"log-filter-{name}-{st.session_state[_RESETS]}"


def _opening_filter(log: LogResult) -> Array | bool:
    openings = remembered("log-openings", log, lambda: _openings(log))
    if len(openings) < 2:
        return True
    meaning = f"An opening ends after {OPENING_GAP_S // 60} minutes with nothing that may be Es. Times are UTC."
    chosen = st.selectbox("Opening", [_ALL, *openings], help=meaning, key=_key("opening"), persist_state="session")
    if chosen not in openings:
        return True
    (start_s, end_s), records = openings[chosen], counted_once(log).table.report
    return (records.instant_s >= start_s) & (records.instant_s <= end_s)


def _openings(log: LogResult) -> dict[str, tuple[float, float]]:
    """Return the first and last time of each opening, under its label, the latest first."""
    once, table = counted_once(log), log.table
    may_be_es = table.report.has_clock & (table.group != PROBABLY_NOT_ES)
    spans_s, rows = openings_s(table.report.time_s[may_be_es]), once.rows[may_be_es[once.rows]]
    which = np.searchsorted(spans_s[:, 0], table.report.time_s[rows], side="right") - 1
    worked, heard = (
        np.bincount(which[table.report.heard[rows] == kind], minlength=len(spans_s)) for kind in (False, True)
    )
    openings = {}
    for at in np.flatnonzero(worked + heard)[::-1]:
        start, end = (iso_utc(time_s)[:16].replace("T", " ") for time_s in spans_s[at])
        label = f"{start} to {end.removeprefix(start[:11])}: {worked[at]:,} worked, {heard[at]:,} heard"
        openings[label] = tuple(spans_s[at])
    return openings


def _group_filter(log: LogResult) -> Array | bool:
    group = log.table.group
    present = [GROUPS[at] for at in np.unique(group)]
    if len(present) == 1:
        return True
    chosen = st.radio("Contacts", [*present, _ALL], key=_key(f"group-{present}"), persist_state="session")
    return chosen == _ALL or group == GROUPS.index(chosen)


def _choose(label: str, options: list[str], **style: Any) -> list[str]:
    key = _key(label.lower())
    return st.multiselect(label, options, placeholder="All", key=key, persist_state="session", **style)


def _band_filter(log: LogResult) -> Array | bool:
    bands = by_distinct(band_name, log.table.report.freq_mhz)
    chosen = _choose("Band", np.unique(bands).tolist(), format_func=band_label)
    return np.isin(bands, chosen) if chosen else True


def _date_filter(log: LogResult) -> Array | bool:
    days = np.floor(log.table.report.time_s / DAY_S)
    if np.isnan(days).all():
        return True
    first, last = (np.datetime64(int(day), "D").item() for day in (np.nanmin(days), np.nanmax(days)))
    key = _key(f"dates-{first}-{last}")
    span = st.date_input("Dates", (first, last), first, last, key=key, format="YYYY-MM-DD", persist_state="session")
    if not span or tuple(span) == (first, last):
        return True
    start_day, end_day = (np.datetime64(day, "D").astype(int) for day in (span[0], span[-1]))
    return (days >= start_day) & (days <= end_day)


def _ionosonde_filter(log: LogResult) -> Array | bool:
    seen, network = log.table.seen, log.network
    seeing = {network.stations[at].name: network.sites[at] for at in np.unique(seen.station[seen.view != OUT])}
    chosen = _choose("Ionosonde", sorted(seeing))
    if not chosen:
        return True
    return np.isin(network.sites[seen.station], [seeing[name] for name in chosen]) & (seen.view != OUT)


def _verdict_filter(log: LogResult) -> Array | bool:
    present = np.unique(log.table.verdict[~log.table.too_short])
    chosen = st.pills(
        "Verdict",
        [VIEW_WORDS[verdict] for verdict in present],
        wrap=True,
        selection_mode="multi",
        label_visibility="collapsed",
        key=_key("verdict"),
        persist_state="session",
    )
    return not chosen or (np.isin(log.table.verdict, list(map(VIEW_WORDS.index, chosen))) & ~log.table.too_short)


def _readings_filter(log: LogResult) -> Array | bool:
    labels = [*(words or NO_READING for words in CONCLUSIONS), NEARBY.capitalize()]
    kind = np.where(log.table.hint.station >= 0, len(CONCLUSIONS), log.table.conclusion)
    if (kind == NONE).all():
        return True
    chosen = _choose("Readings", [labels[at] for at in np.unique(kind)])
    return np.isin(kind, list(map(labels.index, chosen))) if chosen else True


def _doubt_filter(log: LogResult) -> Array | bool:
    doubts = log.table.doubts
    present = Doubt(int(np.bitwise_or.reduce(doubts)))
    by_label = {LABELS[doubt]: doubt for doubt in present}
    meanings = [f"**{label}**: {MEANINGS[doubt]}." for label, doubt in by_label.items()]
    chosen = _choose("Doubts", [_NO_DOUBT, *by_label], help="\n\n".join(meanings) or None)
    if not chosen:
        return True
    wanted = sum(by_label.get(label, 0) for label in chosen)
    return (doubts & wanted != 0) | ((doubts == 0) & (_NO_DOUBT in chosen))
