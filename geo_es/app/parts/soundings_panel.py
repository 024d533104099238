"""The visitor's ionosonde readings, shared by the pages that use them."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from geo_es.analysis.progress import Progress
from geo_es.analysis.skips import SkipList
from geo_es.analysis.soundings.loading import MAX_SOUNDINGS, read_soundings
from geo_es.analysis.soundings.series import GIRO_CREDIT, Soundings
from geo_es.app.parts.show import page_progress, plain, show_error, show_notes
from geo_es.app.parts.uploads import date_order_input, example, file_input, kept_files, remembered
from geo_es.errors import InputError
from geo_es.model import limits

_FETCHED = "soundings-fetched"
_MOST_REASONS = 5


def current_soundings() -> Soundings | None:
    """Return what is loaded and fetched; None if nothing is. It shows no input, so it can come before them."""
    parts = [st.session_state.get(_FETCHED)]
    with suppress(InputError):  # soundings_input shows it, beside the file
        parts.append(_uploaded())
    present = [part for part in parts if part is not None]
    return remembered("all-soundings", present, lambda: sum(present[1:], present[0]) if present else None)


def current_max_gap_min() -> float:
    return st.session_state.setdefault("max-gap", limits.DEFAULT_MAX_GAP_MIN)


def soundings_input() -> None:
    formats = "SAO, SAO-XML, GIRO text, kc2g JSON, or a table of station, time, foEs and h'Es. Zips are fine."
    if file_input("soundings", "Sounding files", formats):
        st.text_input("Ionosonde, if the file names none", key="soundings-ionosonde", persist_state="session")
        date_order_input("soundings")
    try:
        _uploaded()
    except InputError as fault:
        show_error(fault)
    if (soundings := current_soundings()) is not None:
        st.caption(plain(soundings.summary))
        show_notes(soundings.skipped.summary(_MOST_REASONS))
    if _FETCHED in st.session_state:
        st.button("Forget what was fetched", on_click=lambda: st.session_state.pop(_FETCHED, None), type="tertiary")


def max_gap_input() -> None:
    current_max_gap_min()
    lowest, highest = float(limits.MAX_GAP.lowest), float(limits.MAX_GAP.highest)
    label = "Longest gap to a sounding, minutes"
    st.number_input(label, lowest, highest, step=5.0, format="%g", key="max-gap", persist_state="session")


def fetch_button(fetch: Callable[[Progress], Soundings], *, disabled: bool = False) -> None:
    purpose = "Needs the internet. Asks only for the ionosondes and days that are needed."
    if st.button("Fetch from GIRO", help=purpose, disabled=disabled):
        try:
            with page_progress() as progress:
                fetched = fetch(progress)
        except InputError as fault:
            show_error(fault)
        else:
            st.session_state[_FETCHED] = _joined(st.session_state.get(_FETCHED), fetched)
            st.rerun()


def _joined(earlier: Soundings | None, fetched: Soundings) -> Soundings:
    """Keep the earlier soundings and their credit, but not the faults of earlier fetches."""
    if not earlier:
        return fetched
    distinct = {sounding[:2]: sounding for sounding in earlier.soundings + fetched.soundings}
    return Soundings(list(distinct.values())[-MAX_SOUNDINGS:], fetched.skipped, [*fetched.notes, GIRO_CREDIT])


def _uploaded() -> Soundings | None:
    files, order = kept_files("soundings"), st.session_state.get("soundings-date-order")
    ionosonde = st.session_state.get("soundings-ionosonde", "").strip()

    def read() -> Soundings | None:
        if not files:
            return None
        with page_progress() as progress:
            soundings = read_soundings(files, ionosonde=ionosonde, date_order=order, progress=progress)
        if example("soundings") in files:
            return soundings + Soundings([], SkipList(), ["The soundings are the example's, and are made up."])
        return soundings

    return remembered("soundings", (files, ionosonde, order), read)
