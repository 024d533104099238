"""The button beside the verdict, which fetches a contact's readings and its ionogram, and says what came of each."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_es.analysis.path.ionogram import evidence_station
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import is_future
from geo_es.analysis.soundings.fetching import Fetch, fetch_for_path
from geo_es.analysis.soundings.needed import giro_code
from geo_es.analysis.soundings.outcome import outcome_text
from geo_es.app.pages.path.evidence import Evidence, Ionograms, contact_s
from geo_es.app.pages.path.opened import opened_case, path_max_gap_min
from geo_es.app.parts.link import Link
from geo_es.app.parts.soundings_panel import fetch_results, is_worth_offering, run_fetch
from geo_es.app.parts.text import plain
from geo_es.errors import InputError
from geo_es.radio.stations import FetchState, Ionosonde
from geo_es.readers.ionograms.picture import read_picture
from geo_es.services.giro.ionograms import fetch_picture, list_ionograms

_LISTED_HOURS = 2


def evidence_button(link: Link, path: PathResult, evidence: Evidence) -> DeltaGenerator | None:
    """Show the button and the outcome. While a request is under way, return the place for its progress."""
    station, time_s = evidence_station(path), contact_s(path)
    if station and time_s is None:
        st.caption("To fetch the ionogram, give the date and the time of day.")
    if not station or time_s is None or is_future(time_s):
        evidence.to_fetch.clear()
        return None
    if evidence.to_fetch:
        st.button("Cancel", on_click=evidence.to_fetch.clear, width="stretch")
        return st.container()
    fetch, ionograms = _fetch(link, path), evidence.ionograms_for(path)
    wants_readings = is_worth_offering(fetch) and not (opened_case() and path.readings())
    wants_picture = bool(giro_code(station.code, time_s)) and not (ionograms and ionograms.picture)
    if wants_readings or wants_picture:
        wanted = " and ".join(["ionogram"] * wants_picture + ["readings"] * wants_readings)
        ask = partial(_ask, evidence, wants_readings, wants_picture)
        purpose = "Asks the ionosonde's public archive: GIRO, NICT or BoM. This needs the internet."
        st.button(f"Get the {wanted}", help=purpose, type="primary", on_click=ask, width="stretch", key="get-evidence")
    results = fetch_results(fetch)
    if outcome := f"{outcome_text(results)} {_picture_outcome(ionograms)}".strip():
        has_failed = any(each.state == FetchState.FAILED for each in results) or (ionograms and ionograms.fault)
        (st.warning if has_failed else st.caption)(plain(outcome))
    return None


def fetch_next(link: Link, path: PathResult, evidence: Evidence) -> None:
    """Do one part of the request and redraw, so that the conclusion need not wait for the picture."""
    part, station, earlier = evidence.to_fetch[0], evidence_station(path), evidence.ionograms_for(path)
    if part == "readings":
        with st.spinner("Fetching the readings"):
            run_fetch(_fetch(link, path))
    elif station and ((earlier and earlier.listed) or giro_code(station.code, path.time_s())):
        with st.spinner("Fetching the ionogram"):
            ionograms = _with_picture(station, path.time_s(), earlier)
        evidence.ionograms = ionograms  # only now: a run that was cancelled ends as its spinner goes
    evidence.to_fetch[:] = [each for each in evidence.to_fetch if each != part]
    evidence.is_open = True
    st.rerun()


def _ask(evidence: Evidence, wants_readings: bool, wants_picture: bool) -> None:
    evidence.to_fetch.clear()
    if wants_readings:
        evidence.to_fetch.append("readings")
    if wants_picture:
        evidence.to_fetch.append("picture")


def _fetch(link: Link, path: PathResult) -> Fetch:
    return fetch_for_path(path.a, path.b, path.time_utc, link["height"], path_max_gap_min(), path.hops)


def _with_picture(station: Ionosonde, time_s: float, earlier: Ionograms | None) -> Ionograms:
    """Fetch the picture that was last asked for, or else the one nearest the contact."""
    ionograms = replace(earlier, fault="") if earlier and earlier.listed else Ionograms(station)
    try:
        if not ionograms.listed:
            listed = ionograms.listed = list_ionograms(giro_code(station.code, time_s), time_s, _LISTED_HOURS * 3600)
            ionograms.at = min(range(len(listed)), key=lambda at: abs(listed[at].time_s - time_s), default=0)
        if ionograms.listed:
            ionograms.picture = read_picture(fetch_picture(ionograms.listed[ionograms.at]))
    except InputError as fault:
        ionograms.fault = str(fault)
    return ionograms


def _picture_outcome(ionograms: Ionograms | None) -> str:
    if ionograms and ionograms.fault:
        return f"The ionogram could not be fetched ({ionograms.fault})."
    if ionograms and not ionograms.listed:
        return f"GIRO has no ionogram from {ionograms.station.name} within {_LISTED_HOURS} hours."
    return ""
