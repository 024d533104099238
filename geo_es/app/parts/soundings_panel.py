"""The visitor's ionosonde readings, shared by the pages that use them."""

from collections.abc import Callable
from contextlib import suppress
from typing import Literal

import numpy as np
import streamlit as st

from geo_es.analysis.soundings.fetching import Fetch
from geo_es.analysis.soundings.loading import MAX_SOUNDINGS, read_soundings
from geo_es.analysis.soundings.outcome import FetchResult, outcome_text
from geo_es.analysis.soundings.series import Soundings
from geo_es.app.parts.show import faults_shown, page_progress, show_notes
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import example, file_input, kept_files, order_and_zone, remembered, time_inputs
from geo_es.distinct import distinct_rows, distinct_values
from geo_es.errors import InputError
from geo_es.messages import Code, Note, as_note
from geo_es.model import limits
from geo_es.radio.stations import FetchState
from geo_es.records.skips import SkipList

_FETCHED = "soundings-fetched"
_FETCHES = "soundings-fetches"
_MOST_REASONS, _MOST_FETCHES = 5, 20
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
        st.button("Forget what was fetched", on_click=_forget_fetched, type="tertiary")


def max_gap_input() -> None:
    current_max_gap_min()
    lowest, highest = float(limits.MAX_GAP.lowest), float(limits.MAX_GAP.highest)
    label = "Longest gap to a sounding, minutes"
    st.number_input(label, lowest, highest, step=5.0, format="%g", key="max-gap", persist_state="session")


def has_fetched() -> bool:
    return _FETCHED in st.session_state


def _forget_fetched() -> None:
    for key in (_FETCHED, _FETCHES):
        st.session_state.pop(key, None)


def fetch_results(fetch: Fetch) -> list[FetchResult]:
    """Return what came of this fetch when the visitor last ran it; nothing if they have not."""
    return next((results for done, results in st.session_state.get(_FETCHES, []) if done.covers(fetch)), [])


def is_worth_offering(fetch: Fetch) -> bool:
    """Say whether to show a fetch's button: it has yet to be run, or has a failure or a lack of data to show."""
    results = fetch_results(fetch)
    return not fetch.is_empty and (not results or any(each.state != FetchState.OK for each in results))


def run_fetch(fetch: Fetch) -> None:
    """Keep the outcome, and the soundings only if some are for the time wanted: they would overrule a typed foEs."""
    with page_progress() as progress:
        fetched = fetch.run(progress)
    st.session_state[_FETCHES] = [(fetch, fetched.fetches), *st.session_state.get(_FETCHES, [])][:_MOST_FETCHES]
    if any(each.has_soundings for each in fetched.fetches):
        st.session_state[_FETCHED] = _joined(st.session_state.get(_FETCHED), fetched)


def fetch_button(
    plan_fetch: Callable[[], Fetch],
    label: str = "Fetch the readings",
    style: Literal["primary", "secondary"] = "secondary",
) -> None:
    """Say what a fetch will take, run it when asked, and say what came of it. If it can do nothing, say why."""
    purpose = "GIRO, NICT and BoM are public archives of ionosonde readings. This needs the internet."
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
    results = [] if was_stopped or pressed else fetch_results(fetch)
    if any(each.state == FetchState.FAILED for each in results):
        st.warning(plain(outcome_text(results)))
    else:
        st.caption(plain(outcome_text(results) or stopped + fetch.forecast()))
    if pressed:
        st.session_state[running_key] = True
        # A press of any button makes Streamlit end this run at the next showing of progress.
        st.button("Cancel")
        run_fetch(fetch)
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
    credits = [note for note in earlier.notes if as_note(note).code == Code.CREDIT]
    return Soundings.of_columns(kept, (), fetched.skipped, [*fetched.notes, *credits]).with_fetches(fetched.fetches)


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
