"""Lends the listener's home to every page, for a visitor who has given none."""

import streamlit as st

from geo_es.analysis.live.snapshot import is_current
from geo_es.app.parts.browser import stored
from geo_es.app.parts.link import HOME
from geo_es.services.journal.writer import default_journal_path
from geo_es.services.snapshot_file import read_snapshot

_LENT = "listeners-home"


def lend_listeners_home() -> None:
    """Call this after `settle_home`. It is lent once in a visit, and is not remembered."""
    state, remembered = st.session_state, stored(HOME)
    if isinstance(remembered, str):
        # The browser tells what it remembers only after a visit's first run.
        if state[HOME] == state.get(_LENT):
            state[HOME] = remembered
        state[_LENT] = None
    elif not state[HOME] and _LENT not in state and is_current(snapshot := read_snapshot(default_journal_path())):
        state[HOME] = state[_LENT] = snapshot["home"]["text"]
