"""The ionogram beside the map: the visitor's own, or else the one that was fetched."""

import math
from functools import partial

import streamlit as st

from geo_es.analysis.path.ionogram import evidence_station
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.soundings.nearby import HINT_REACH_KM
from geo_es.analysis.views.archives import ionogram_links, ionogram_local_time
from geo_es.analysis.views.network import catalogue
from geo_es.app.pages.path.evidence import (
    OWN_IONOGRAM,
    VIEWER,
    Evidence,
    Ionograms,
    ask_trace,
    contact_s,
    offset_km,
    sees,
    take_reading,
)
from geo_es.app.pages.path.example import own_value
from geo_es.app.pages.path.opened import path_max_gap_min
from geo_es.app.parts.ionogram.chooser import choose_ionogram, chosen_ionogram
from geo_es.app.parts.ionogram.viewer import show_ionogram
from geo_es.app.parts.link import Link
from geo_es.app.parts.text import plain
from geo_es.errors import InputError
from geo_es.model import limits
from geo_es.model.ionogram import TraceReading
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import moment_text
from geo_es.readers.ionograms.picture import Picture
from geo_es.readers.ionograms.sao import SaoFile, ScaledIonogram
from geo_es.readers.soundings.reading import Site

_HEIGHT_PX = 300
_ONLY_A_HINT = "What you read here is not used for this path."


def show_panel(link: Link, path: PathResult, evidence: Evidence) -> None:
    own, fetched = chosen_ionogram(OWN_IONOGRAM), evidence.ionograms_for(path)
    # Each part keeps its place, so that the viewer and the chooser are not made afresh as the others come and go.
    heading, picture, question, foot = (st.container(gap="xxsmall") for _ in range(4))
    shown: Picture | ScaledIonogram | None = None
    station, counts = evidence_station(path), True
    with heading:
        if isinstance(own, SaoFile):
            shown = own.nearest(contact_s(path))
            counts = _say_whose(path, _site_of(shown), shown.reading.time_s)
        elif own:
            shown = own
            st.markdown("**Your ionogram.** Check its station and time: geo-es cannot read them.")
        elif fetched and fetched.listed:
            shown, station = fetched.picture, fetched.station
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                counts = _say_whose(path, fetched.station, fetched.listed[fetched.at].time_s)
                _step_buttons(evidence, fetched)
        if not (shown or evidence.to_fetch):
            _where_to_look(path, station)
    if shown:
        with picture:
            show_ionogram(
                shown,
                VIEWER,
                station=station.code if station else "",
                needed_foes_mhz=path.required_foes_mhz,
                gyro_mhz=_gyro_mhz(link, station),
                on_read=partial(_read, link, evidence) if counts else None,
                height_px=_HEIGHT_PX,
            )
            if fetched and not own:
                st.caption(plain(fetched.credit))
    if counts and path.could_be_measured():
        with question:
            ask_trace(link)
    with foot:
        choose_ionogram(OWN_IONOGRAM)


def _read(link: Link, evidence: Evidence, reading: TraceReading) -> None:
    own_value("height")
    take_reading(link, evidence, reading)


def _say_whose(path: PathResult, site: Ionosonde | Site, time_s: float) -> bool:
    """Name an ionogram's station and time, and return whether it is evidence for this contact."""
    at_s, away_km = contact_s(path), offset_km(path, site)
    gap_min = 0 if at_s is None else (time_s - at_s) / 60
    if math.isnan(away_km):
        place = "Its place is not known."
    elif sees(path, site):
        place = ""
    else:
        place = f"{'Nearby, not' if away_km <= HINT_REACH_KM else 'Not'} in view: {away_km:,.0f} km away."
    is_timely = abs(gap_min) <= path_max_gap_min()
    if at_s is None and path.time_utc:
        is_timely = moment_text(time_s, False) == path.time_utc
    counts = is_timely and not place
    title = f"{site.name or site.code or 'Your ionogram'}, {moment_text(time_s)} UTC"
    words = [_gap_words(gap_min) if at_s is not None else "", place, "" if counts else _ONLY_A_HINT]
    st.markdown(f"**{plain(title)}**  \n:small[{plain(' '.join(filter(None, words)))}]", width="stretch")
    return counts


def _gap_words(gap_min: float) -> str:
    minutes = round(abs(gap_min))
    if not minutes:
        return "At the time of the contact."
    gap = f"{minutes} min" if minutes < 180 else f"{minutes / 60:.0f} hours" if minutes < 2880 else "Days"
    return f"{gap} {'before' if gap_min < 0 else 'after'} the contact."


def _step_buttons(evidence: Evidence, ionograms: Ionograms) -> None:
    def step(to: int) -> None:
        ionograms.at, ionograms.picture, ionograms.fault = to, None, ""
        evidence.to_fetch[:] = ["picture"]

    for label, to in (("Earlier", ionograms.at - 1), ("Later", ionograms.at + 1)):
        st.button(label, on_click=step, args=(to,), disabled=not 0 <= to < len(ionograms.listed))


def _where_to_look(path: PathResult, station: Ionosonde | None) -> None:
    at_s, time_s = contact_s(path), path.time_s()
    if not (station and (links := ionogram_links(station, time_s))):
        return
    name = station.name if sees(path, station) else f"{station.name} (nearby, not in view)"
    local = ionogram_local_time(station, time_s)
    when = "" if at_s is None else f" for {moment_text(time_s)} UTC" + f", which is {local}," * bool(local)
    pages = " or ".join(f"[{service}]({url})" for service, url in links.items())
    st.markdown(f"{plain(f'Find the ionogram of {name}{when}')} at {pages}. Copy the picture, and paste it here.")


def _site_of(ionogram: ScaledIonogram) -> Ionosonde | Site:
    site, network = ionogram.reading.site, catalogue()
    return network.station(site.code) if site.code in network.index else site


def _gyro_mhz(link: Link, station: Ionosonde | None) -> float | None:
    """A typed one wins, as it does when the path takes foEs from ftEs."""
    try:
        return limits.GYRO.optional(link.given("gyro")) or (station.gyro_mhz if station else None)
    except InputError:
        return None
