"""The filters over the Log page's map, timeline, table and exports."""

import numpy as np
import streamlit as st

from geo_es.analysis.log_check import LogResult
from geo_es.app.uploads import remembered
from geo_es.drawing.log_scene import verdict_index
from geo_es.drawing.styles import VERDICT_STYLES
from geo_es.model.bands import band_label, band_names
from geo_es.model.view import OUT, VIEWS
from geo_es.readers.times import DAY_S

_TOO_SHORT = "Too short for Es"


def filtered(log: LogResult) -> LogResult:
    table, stations = log.table, log.network.stations
    legends = np.array([style.legend for style in VERDICT_STYLES.values()])
    views = np.array([VERDICT_STYLES[view].legend for view in VIEWS])[table.seen.view]
    bands, verdicts = band_names(table.report.freq_mhz), legends[verdict_index(table)]
    days = np.floor(table.report.time_s / DAY_S)
    keep = np.ones(len(table), dtype=bool)
    band_column, date_column, station_column, verdict_column = st.columns(4)
    if chosen := band_column.multiselect(
        "Band",
        np.unique(bands).tolist(),
        format_func=band_label,
        placeholder="All",
        key="log-filter-band",
        persist_state="session",
    ):
        keep &= np.isin(bands, chosen)
    if not np.isnan(days).all():
        first, last = (np.datetime64(int(day), "D").item() for day in (np.nanmin(days), np.nanmax(days)))
        span = date_column.date_input(
            "Dates",
            (first, last),
            first,
            last,
            key=f"log-filter-dates-{first}-{last}",
            format="YYYY-MM-DD",
            persist_state="session",
        )
        if span and tuple(span) != (first, last):
            keep &= (days >= np.datetime64(span[0], "D").astype(int)) & (
                days <= np.datetime64(span[-1], "D").astype(int)
            )
    seeing = {
        f"{stations[at].name} ({stations[at].code})": at for at in np.unique(table.seen.station[table.seen.view != OUT])
    }
    if chosen := station_column.multiselect(
        "Ionosonde", sorted(seeing), placeholder="All", key="log-filter-ionosonde", persist_state="session"
    ):
        keep &= np.isin(table.seen.station, [seeing[name] for name in chosen]) & (table.seen.view != OUT)
    present = [legend for legend in legends.tolist() if legend in views or legend in verdicts] + [_TOO_SHORT] * bool(
        table.too_short.any()
    )
    if chosen := verdict_column.multiselect(
        "Verdict", present, placeholder="All", key="log-filter-verdict", persist_state="session"
    ):
        keep &= np.where(table.too_short, _TOO_SHORT in chosen, np.isin(views, chosen) | np.isin(verdicts, chosen))
    return remembered("log-filtered", (log, keep.tobytes()), lambda: log if keep.all() else log.select(keep))
