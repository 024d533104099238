"""Lets a place box take a whole spot, decode line, log record or sentence."""

from dataclasses import replace
from functools import partial

import streamlit as st

from geo_es.app.parts.link import HOME, Link
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import remembered
from geo_es.errors import InputError
from geo_es.messages import as_note, join_notes
from geo_es.records.pasted import PastedContact, read_pasted

PASTE_HINT = "Locator, town, or paste a report"
_LAST, _REPORTED = "pasted-contact", "pasted-places"
_BOXES = {"freq": "Type the frequency.", "time": "Type the time in UTC."}


def take_pasted(link: Link, own_place: str = "") -> PastedContact | None:
    """If end A or B holds a record, fill the ends and the frequency from it. Call this before the boxes are shown.

    `own_place` stands for the owner of a record that is pasted into B, if there is no home. It never does if
    it came from an earlier report.
    """
    for end in "ab":
        home = st.session_state[HOME].strip() or (
            own_place if end == "b" and own_place not in st.session_state.get(_REPORTED, ()) else ""
        )
        try:
            contact = remembered(f"pasted-{link.key(end)}", (link[end], home), partial(read_pasted, link[end], home))
        except InputError as fault:
            link.faults.append(fault)
            continue
        if contact:
            kept_freq = "" if "freq" in contact.unclear else link["freq"]
            link.set(a=contact.a, b=contact.b, freq=contact.freq or kept_freq)
            note_reported_places({contact.a, contact.b} - {home})
            st.session_state[_LAST] = contact
            return contact
    return None


def note_reported_places(places: set[str]) -> None:
    """Remember that these are other people's places."""
    st.session_state.setdefault(_REPORTED, set()).update(places)


def show_understood(link: Link, *, has_time: bool = True) -> None:
    """Say how the last report was read, and ask for what was unclear, for as long as it is the subject."""
    contact = st.session_state.get(_LAST)
    if not contact or any(getattr(contact, end) not in ("", link[end]) for end in "ab"):
        return
    if contact.missing and link.given("a") and link.given("b"):
        typed = {end: " in ".join(filter(None, (getattr(contact, f"call_{end}"), link[end]))) for end in "ab"}
        contact = replace(contact, shown=contact.shown | {end: typed[end] for end in "ab" if not getattr(contact, end)})
    used = {"freq": link["freq"], "time": link["time"] if has_time else contact.time}
    notes = [note for note in contact.notes if as_note(note).option != "--time"]  # the line marks the date
    st.caption(plain(join_notes(contact.understood(used["freq"], used["time"]), *notes)))
    for name, cause in contact.unclear.items():
        if not used[name] and (has_time or name != "time"):
            st.warning(plain(f"{cause[0].upper()}{cause[1:]}. {_BOXES[name]}"))


def check_ends(link: Link, labels: dict[str, str]) -> None:
    """Refuse an empty box by its name, with the reason if a record left it empty."""
    empty = [label for end, label in labels.items() if not link.given(end)]
    if empty:
        contact = st.session_state.get(_LAST)
        reason = (
            f"{contact.missing}. "
            if contact and contact.missing and (contact.a, contact.b) == (link["a"], link["b"])
            else ""
        )
        raise InputError(f"{reason}Type a locator or a town under {' and '.join(empty)}.")
