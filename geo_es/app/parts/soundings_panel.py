"""The visitor's ionosonde readings, shared by the pages that use them."""

from collections.abc import Callable
from contextlib import suppress
from typing import Literal

import numpy as np
import streamlit as st

from geo_es.analysis.soundings.fetching import Fetch
from geo_es.analysis.soundings.loading import MAX_SOUNDINGS, read_soundings
from geo_es.analysis.soundings.series import GIRO_CREDIT, Soundings
from geo_es.app.parts.show import faults_shown, page_progress, show_error, show_notes
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import example, file_input, kept_files, order_and_zone, remembered, time_inputs
from geo_es.distinct import distinct_rows, distinct_values
from geo_es.errors import InputError
from geo_es.messages import Code, Note
from geo_es.model import limits
from geo_es.records.skips import SkipList

_FETCHED = "soundings-fetched"
_MOST_REASONS = 5
_MADE_UP = Note("The soundings are the example's, and are made up.", code=Code.MADE_UP)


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
    formats = "SAO, SAO-XML, GIRO, NICT or BoM text, kc2g JSON, or a table of station, time, foEs and h'Es. Zips too."
    if file_input("soundings", "Sounding files", formats):
        st.text_input("Ionosonde, if the file names none", key="soundings-ionosonde", persist_state="session")
        time_inputs("soundings")
    with faults_shown():
        _uploaded()
    if (soundings := current_soundings()) is not None:
        st.caption(plain(soundings.summary))
        show_notes(soundings.skipped.summary(_MOST_REASONS))
    if has_fetched():
        st.button("Forget what was fetched", on_click=lambda: st.session_state.pop(_FETCHED, None), type="tertiary")


def max_gap_input() -> None:
    current_max_gap_min()
    lowest, highest = float(limits.MAX_GAP.lowest), float(limits.MAX_GAP.highest)
    label = "Longest gap to a sounding, minutes"
    st.number_input(label, lowest, highest, step=5.0, format="%g", key="max-gap", persist_state="session")


def has_fetched() -> bool:
    return _FETCHED in st.session_state


def fetch_button(
    plan_fetch: Callable[[], Fetch],
    label: str = "Fetch from GIRO",
    style: Literal["primary", "secondary"] = "secondary",
) -> None:
    """Say what a fetch will take, and run it when asked. If it can do nothing, say why."""
    purpose = "GIRO is a public archive of ionosonde readings. This needs the internet."
    try:
        fetch = plan_fetch()
    except InputError as fault:
        st.button(label, help=purpose, disabled=True)
        st.caption(plain(fault))
        return
    pressed = st.button(label, help=purpose, disabled=fetch.is_empty, type=style)
    running_key = f"soundings-fetching-{label}"
    was_stopped = st.session_state.pop(running_key, False)
    stopped = "The fetch was stopped. What had come is kept, so another goes on from there. " if was_stopped else ""
    st.caption(stopped + fetch.forecast())
    if pressed:
        st.session_state[running_key] = True
        # A press of any button makes Streamlit end this run at the next showing of progress.
        st.button("Cancel")
        try:
            with page_progress() as progress:
                fetched = fetch.run(progress)
        except InputError as fault:
            del st.session_state[running_key]
            show_error(fault)
        else:
            st.session_state[_FETCHED] = _joined(st.session_state.get(_FETCHED), fetched)
            del st.session_state[running_key]
            st.rerun()


def _joined(earlier: Soundings | None, fetched: Soundings) -> Soundings:
    """Keep the earlier soundings and their credit, but not the faults of earlier fetches."""
    if not earlier:
        return fetched
    both = (fetched + earlier).columns
    _, kinds = distinct_rows(distinct_values(both.code)[1], both.time_s)
    _, firsts = np.unique(kinds, return_index=True)  # GIRO rescales recent days, so the newer value wins
    kept = both[np.sort(firsts)[:MAX_SOUNDINGS]]
    return Soundings.of_columns(kept, (), fetched.skipped, [*fetched.notes, GIRO_CREDIT])


def _uploaded() -> Soundings | None:
    files, (order, zone) = kept_files("soundings"), order_and_zone("soundings")
    ionosonde = st.session_state.get("soundings-ionosonde", "").strip()

    def read() -> Soundings | None:
        if not files:
            return None
        with page_progress() as progress:
            soundings = read_soundings(files, ionosonde=ionosonde, date_order=order, zone=zone, progress=progress)
        if example("soundings") in files:
            return soundings + Soundings([], SkipList(), [_MADE_UP])
        return soundings

    return remembered("soundings", (files, ionosonde, order, zone), read)
