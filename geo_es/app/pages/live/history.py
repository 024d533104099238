"""Past openings on the Live page, from the journal of this computer's own listener."""

import time
from functools import partial

import streamlit as st

from geo_es.analysis.live.history import OpeningCache, past_openings
from geo_es.app.parts.show import download, faults_shown
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import remembered
from geo_es.drawing.tables.live import opening_csv, opening_file_name, past_opening_lines
from geo_es.services.journal.writer import default_journal_path

_AT_FIRST, _MORE_AT_ONCE = 5, 20
_READ_EVERY_S = 60
_COUNT = "live-past-openings"


def show_past_openings(latest_alert_utc: str = "") -> None:
    """The journal is read again each minute, and when there is a new alert."""
    count = st.session_state.get(_COUNT, _AT_FIRST)
    inputs = (count, latest_alert_utc, time.time() // _READ_EVERY_S)
    cache = st.session_state.setdefault("live-opening-cache", OpeningCache())
    read = partial(past_openings, default_journal_path(), count + 1, cache)
    openings = []
    with faults_shown():
        openings = remembered("past-openings", inputs, read)
    if not openings:
        return
    st.subheader("Past openings", anchor=False)
    st.caption("To check one against an ionosonde, download its spots and give them to the Log page.")
    for opening in openings[:count]:
        title, details = past_opening_lines(opening)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{plain(title)}**  \n{plain(details)}", width="stretch")
            download("Spots", partial(opening_csv, opening), opening_file_name(opening))
    if len(openings) > count:
        st.button("Earlier openings", on_click=st.session_state.update, args=({_COUNT: count + _MORE_AT_ONCE},))
