"""The filters over the Log page's map, timeline, table and exports."""

from typing import Any

import numpy as np
import streamlit as st

from geo_es.analysis.doubts import MEANINGS, Doubt, doubt_names
from geo_es.analysis.log.result import LogResult
from geo_es.app.parts.uploads import remembered
from geo_es.arrays import Array
from geo_es.drawing.maps.log_scene import verdict_index
from geo_es.drawing.styles import VERDICT_STYLES
from geo_es.model.bands import band_label, band_names
from geo_es.model.view import OUT, VIEWS
from geo_es.readers.values.times import DAY_S

_TOO_SHORT = "Too short for Es"
_NO_DOUBT = "None"


def filtered(log: LogResult) -> LogResult:
    keep = np.ones(len(log), dtype=bool)
    filters = (_band_filter, _date_filter, _ionosonde_filter, _verdict_filter, _doubt_filter)
    for column, show_filter in zip(st.columns(len(filters)), filters, strict=True):
        with column:
            keep &= show_filter(log)
    return remembered("log-filtered", (log, keep.tobytes()), lambda: log if keep.all() else log.select(keep))


def _choose(label: str, options: list[str], **look: Any) -> list[str]:
    key = f"log-filter-{label.lower()}"
    return st.multiselect(label, options, placeholder="All", key=key, persist_state="session", **look)


def _band_filter(log: LogResult) -> Array | bool:
    bands = band_names(log.table.report.freq_mhz)
    chosen = _choose("Band", np.unique(bands).tolist(), format_func=band_label)
    return np.isin(bands, chosen) if chosen else True


def _date_filter(log: LogResult) -> Array | bool:
    days = np.floor(log.table.report.time_s / DAY_S)
    if np.isnan(days).all():
        return True
    first, last = (np.datetime64(int(day), "D").item() for day in (np.nanmin(days), np.nanmax(days)))
    key = f"log-filter-dates-{first}-{last}"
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
    table = log.table
    legends = np.array([style.legend for style in VERDICT_STYLES.values()])
    views = np.array([VERDICT_STYLES[view].legend for view in VIEWS])[table.seen.view]
    verdicts = legends[verdict_index(table)]
    present = [legend for legend in legends.tolist() if legend in views or legend in verdicts]
    if table.too_short.any():
        present.append(_TOO_SHORT)
    chosen = _choose("Verdict", present)
    if not chosen:
        return True
    return np.where(table.too_short, _TOO_SHORT in chosen, np.isin(views, chosen) | np.isin(verdicts, chosen))


def _doubt_filter(log: LogResult) -> Array | bool:
    doubts = log.table.doubts
    present = Doubt(int(np.bitwise_or.reduce(doubts)))
    by_label = {doubt_names(doubt)[0].replace("_", " "): doubt for doubt in present}
    meanings = [f"**{label}**: {MEANINGS[doubt]}." for label, doubt in by_label.items()]
    chosen = _choose("Doubts", [_NO_DOUBT, *by_label], help="\n\n".join(meanings) or None)
    if not chosen:
        return True
    wanted = sum(by_label.get(label, 0) for label in chosen)
    return (doubts & wanted != 0) | ((doubts == 0) & (_NO_DOUBT in chosen))
