"""The visitor's home: one input on every page, asked for once and remembered by their browser."""

from contextlib import suppress

import streamlit as st

from geo_es.app.parts.browser import show_refusal, store
from geo_es.app.parts.link import HOME, Link
from geo_es.app.parts.widgets import place_input
from geo_es.errors import InputError
from geo_es.places import find_home


def home_input(link: Link, label: str = "Home") -> None:
    """A home that is typed here is remembered, and an emptied box forgets it. One that came in a link is not."""
    place_input(link, HOME, label, on_change=_remember, placeholder="Your locator or town")
    show_refusal(HOME, "your home")


def set_home(place: str) -> None:
    """Take a home from elsewhere than its box. Call this from a callback."""
    st.session_state[HOME] = place
    _remember()
    st.rerun()  # the whole page, from a fragment too


def _remember() -> None:
    home = st.session_state[HOME].strip()
    with suppress(InputError):  # the page says what is wrong, and the last good home stays
        store(HOME, home if home and find_home(home) else None)
