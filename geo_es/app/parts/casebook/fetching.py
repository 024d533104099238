"""The one button that fetches the readings for every Heard and Not heard that lacks them."""

from dataclasses import dataclass
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.fetching import days_for, with_fetched
from geo_es.analysis.cases.wording import lacking_sentence
from geo_es.analysis.soundings.fetching import Fetch
from geo_es.analysis.soundings.outcome import outcome_text
from geo_es.app.parts.casebook import book
from geo_es.app.parts.show import page_progress
from geo_es.app.parts.text import plain
from geo_es.errors import InputError
from geo_es.radio.stations import FetchState
from geo_es.wording import counted

_GETTING = "cases-getting-readings"


@dataclass
class _Getting:
    """One press: the cases are loaded, their readings are fetched, and `storing` then puts those in them."""

    ids: list[str]
    storing: book.Keeping | None = None
    was_stopped: bool = False
    fault: str = ""

    @property
    def is_fetching(self) -> bool:
        return not (self.storing or self.was_stopped or self.fault)


def offer_readings(listing: book.Listing) -> None:
    """Call this last: a fetch holds up the rest of the page."""
    getting: _Getting | None = st.session_state.get(_GETTING)
    if getting and getting.is_fetching:
        _fetch(getting)
        return
    if getting and getting.storing and (not getting.storing.is_done or listing.is_old):
        st.caption("Storing the readings...")
        return
    if not (lacking := {case_id: row for case_id, row in listing.rows.items() if row.wants_readings}):
        return
    is_new = any(row.fetch_state is None for row in lacking.values())
    label = f"{'Get the readings' if is_new else 'Ask again'} for {counted(len(lacking), 'case')}"
    purpose = "Asks the ionosondes' public archives about each Heard and Not heard. This needs the internet."
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(label, key="cases-readings", help=purpose, type="primary" if is_new else "secondary"):
            st.session_state[_GETTING] = _Getting(list(lacking))
            st.rerun()
        if any(row.fetch_state for row in lacking.values()):
            st.caption(lacking_sentence(list(lacking.values())))
    if getting and getting.storing and getting.storing.fault:
        st.error(plain(f"The readings were not stored. {getting.storing.fault}"))
    elif getting and getting.fault:
        st.warning(plain(getting.fault))
    elif getting and getting.was_stopped:
        st.caption("The fetch was stopped. Another goes on from there.")


def _fetch(getting: _Getting) -> None:
    row = st.container(horizontal=True, vertical_alignment="center")
    # A press of any button makes Streamlit end this run at the next showing of progress.
    row.button("Cancel", key="cases-readings-cancel", on_click=partial(setattr, getting, "was_stopped", True))
    loading = book.loaded(getting.ids, "cases-lacking")
    if not loading.is_done:
        row.caption("Reading your cases from this browser.")
        return
    try:
        if loading.fault:
            raise InputError(loading.fault)
        _fetch_and_store(getting, loading.cases, row)
    except InputError as fault:
        getting.fault = f"Nothing was fetched: {fault}"
    st.rerun()


def _fetch_and_store(getting: _Getting, cases: dict[str, Case], row: DeltaGenerator) -> None:
    fetch = Fetch((day for case in cases.values() for day in days_for(case)), controls=True, shares_recent=True)
    row.caption(fetch.forecast(), width="stretch")
    with page_progress() as progress:
        fetched = fetch.run(progress)
    getting.storing = book.update(list(cases), partial(with_fetched, fetched=fetched))
    getting.fault = outcome_text([each for each in fetched.fetches if each.state == FetchState.FAILED])
