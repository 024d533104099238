"""The Log page's table of contacts, and the contacts that are picked in it or on the map."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from geo_es.analysis.cases.from_log import cases_from_log
from geo_es.analysis.log.reading_words import conclusion_or_hint, readings_either_side
from geo_es.analysis.log.result import LogResult, counted_once, path_query
from geo_es.app.parts.casebook import book
from geo_es.app.parts.casebook.outcome import show_outcome
from geo_es.app.parts.soundings_panel import current_max_gap_min
from geo_es.app.parts.to_path import open_path
from geo_es.app.parts.uploads import remembered
from geo_es.arrays import Array, or_none
from geo_es.drawing.maps.log_scene import MOST_PATHS
from geo_es.drawing.tables.rows import RUNNING_SUFFIXES, chance_words, view_words
from geo_es.radio.times import to_the_minute
from geo_es.records.doubts import doubt_words
from geo_es.wording import counted

_PICKED, _TABLE_COUNT, _KEEPING = "log-picked", "log-table-count", "log-keeping"
_MOST_OFFERED = 200
_TABLE_HEIGHT_PX = 250
# Heading and number format of each column shown.
_COLUMNS = {
    "view": ("Verdict", None),
    "ionosonde": ("Ionosonde", None),
    "call_b": ("Call", None),
    "time_utc": ("Time, UTC", None),
    "heard": ("Worked or heard", None),
    "receptions": ("Times heard", "%d"),
    "report": ("Best report", None),
    "ionogram_url": ("Ionograms", None),
    "locator_a": ("From", None),
    "locator_b": ("To", None),
    "freq_mhz": ("MHz", "%.3f"),
    "distance_km": ("km", "%.0f"),
    "hops": ("Hops", "%d"),
    "elevation_deg": ("Elevation", "%.1f"),
    "required_foes_mhz": ("foEs needed", "%.1f"),
    "offset_km": ("km from ionosonde", "%.0f"),
    "doubts": ("Doubts", None),
}
_SOUNDING_COLUMNS = {
    "conclusion": ("Readings say", None),
    "by_chance": ("By chance", None),
    "loss_db": ("Loss if flat, dB", "%.0f"),
    "foes_mhz": ("foEs", "%.2f"),
    "before": ("Reading before", None),
    "after": ("Reading after", None),
    "height_km": ("h'Es km", "%.0f"),
    "margin_mhz": ("Margin MHz", "%.1f"),
    "gap_min": ("Gap min", "%.0f"),
}


def picked_rows(log: LogResult) -> tuple[int, ...]:
    """A pick belongs to the contacts that it was made among, so it ends when the log or a filter changes."""
    among, rows = st.session_state.get(_PICKED, (None, ()))
    if among is not None and among is not log:
        pick(None, ())
    return rows if among is log else ()


def pick(log: LogResult | None, rows: Array | tuple[int, ...]) -> None:
    """Pick from outside the table. A new key for the table is the only way to clear its tick."""
    st.session_state[_PICKED] = log, tuple(map(int, rows))
    st.session_state[_TABLE_COUNT] = st.session_state.get(_TABLE_COUNT, 0) + 1


def show_picked(log: LogResult) -> None:
    rows = picked_rows(log)
    if not rows:
        return
    once = counted_once(log)
    offered = replace(log, table=once.table[once.which[list(rows[:_MOST_OFFERED])]])
    contacts = list(offered.contacts())
    label = f"{counted(len(rows), 'contact')} picked" + (f"; {MOST_PATHS} are drawn" if len(rows) > MOST_PATHS else "")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        at = st.selectbox(label, range(len(contacts)), format_func=lambda at: _contact_words(contacts[at]))
        st.button("Open this path", on_click=open_path, args=(path_query(offered, at),))
        first = "the first " * (len(rows) > len(contacts))
        st.button(f"Keep {first}{counted(len(contacts), 'case')}", on_click=_keep, args=(offered,))
        st.button("Clear", on_click=pick, args=(None, ()), type="tertiary")
    picked, keeping = st.session_state.get(_KEEPING, (None, None))
    show_outcome(keeping if picked is st.session_state[_PICKED] else None)


def _keep(contacts: LogResult) -> None:
    st.session_state[_KEEPING] = st.session_state[_PICKED], book.keep(cases_from_log(contacts, current_max_gap_min()))


def show_contacts(log: LogResult) -> None:
    once, columns = counted_once(log), _COLUMNS
    if log.soundings:  # what the readings say then comes second
        columns = (
            {"view": _COLUMNS["view"], "conclusion": _SOUNDING_COLUMNS["conclusion"]} | _COLUMNS | _SOUNDING_COLUMNS
        )
    records = once.table.report
    is_telling = {"heard": records.heard, "receptions": records.receptions > 1, "report": records.report.is_given}
    columns = {name: column for name, column in columns.items() if np.any(is_telling.get(name, True))}
    config: dict[str, Any] = {
        name: st.column_config.NumberColumn(heading, format=number) if number else heading
        for name, (heading, number) in columns.items()
    }
    config["ionogram_url"] = st.column_config.LinkColumn("Ionograms", display_text="open")
    key = f"log-contacts-{st.session_state.get(_TABLE_COUNT, 0)}"
    st.dataframe(
        remembered("log-frame", log, lambda: _frame(replace(log, table=once.table), list(config))),
        key=key,
        hide_index=True,
        height=_TABLE_HEIGHT_PX,
        column_config=config,
        on_select=partial(_pick_ticked, log, key),
        selection_mode="multi-row",
        placeholder="",
    )


def _pick_ticked(log: LogResult, key: str) -> None:
    st.session_state[_PICKED] = log, tuple(counted_once(log).rows[st.session_state[key]["selection"]["rows"]].tolist())


def _contact_words(contact: dict[str, Any]) -> str:
    when = to_the_minute(contact["time_utc"])
    words = (contact["call_b"], contact["locator_b"], when, f"{contact['distance_km']:,.0f} km")
    return ", ".join(filter(None, words))


def _frame(log: LogResult, names: list[str]) -> pd.DataFrame:
    columns, seen = log.columns(), log.table.seen
    station_names = np.array([station.name for station in log.network.stations], dtype=object)
    columns["ionosonde"] = station_names[seen.station] + np.array(RUNNING_SUFFIXES, dtype=object)[seen.running]
    columns["view"] = np.where(columns["too_short"], "Too short for Es", _each(view_words, columns["view"], seen.share))
    columns["heard"] = np.where(columns["heard"], "Heard", "Worked")
    columns["receptions"] = log.table.report.receptions
    columns["doubts"] = _each(cache(doubt_words), log.table.doubts)
    if log.soundings:
        chances = or_none(log.table.chance.plane), or_none(log.table.chance.chordal)
        columns["by_chance"] = _each(chance_words, columns["mode"], *chances)
        columns["loss_db"] = np.where(columns["mode"] == "chordal", columns["loss_db"], np.nan)
        columns["conclusion"] = conclusion_or_hint(log.table, log.network)
        columns["before"], columns["after"] = readings_either_side(log.table, log.soundings)
    columns["height_km"] = np.where(columns["height_measured"], columns["height_km"], np.nan)
    frame = pd.DataFrame({name: columns[name] for name in names})
    return frame.assign(time_utc=frame["time_utc"].astype("string").str[:16].str.replace("T", " "))


def _each(words_for: Callable[..., str], *columns: Array) -> Array:
    return np.array(list(map(words_for, *(column.tolist() for column in columns))), dtype=object)
