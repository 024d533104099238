"""Lets a place box take a whole spot, decode line or log record."""

from functools import partial

import streamlit as st

from geo_es.app.parts.link import HOME, Link
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import remembered
from geo_es.errors import InputError
from geo_es.messages import join_notes
from geo_es.records.pasted import PastedContact, read_pasted

PASTE_HINT = "Locator, town, or paste a spot"
_LAST = "pasted-contact"


def take_pasted(link: Link, own_place: str = "") -> PastedContact | None:
    """If end A or B holds a record, fill the ends and the frequency from it. Call this before the boxes are shown.

    `own_place` stands for the owner of a record that is pasted into B, if there is no home.
    """
    for end in "ab":
        home = st.session_state[HOME].strip() or (own_place if end == "b" else "")
        try:
            contact = remembered(f"pasted-{link.key(end)}", (link[end], home), partial(read_pasted, link[end], home))
        except InputError as fault:
            link.faults.append(fault)
            continue
        if contact:
            link.set(a=contact.a, b=contact.b, freq=contact.freq)
            st.session_state[_LAST] = contact
            return contact
    return None


def show_pasted_notes(link: Link) -> None:
    """Say what was assumed of the last record, for as long as it is the subject."""
    contact = st.session_state.get(_LAST)
    if contact and contact.notes and (contact.b or link["b"], contact.time) == (link["b"], link["time"]):
        st.caption(plain(join_notes(*contact.notes)))


def check_ends(link: Link, labels: dict[str, str]) -> None:
    """Refuse an empty box by its name, with the reason if a record left it empty."""
    empty = [label for end, label in labels.items() if not link.given(end)]
    if empty:
        contact = st.session_state.get(_LAST)
        reason = f"{contact.missing}. " if contact and (contact.a, contact.b) == (link["a"], link["b"]) else ""
        raise InputError(f"{reason}Type a locator or a town under {' and '.join(empty)}.")
