"""The visitor's ionosonde readings, shared by the pages that use them."""

from collections.abc import Callable

import streamlit as st

from geo_es.analysis.progress import Progress
from geo_es.analysis.soundings import Soundings, read_soundings
from geo_es.app.show import page_progress, plain, show_error, show_notes
from geo_es.app.uploads import date_order_input, file_input, remembered
from geo_es.errors import InputError
from geo_es.model import limits

_FETCHED = "soundings-fetched"
_MOST_REASONS = 5


def soundings_input() -> Soundings | None:
    """Show the upload, and return what is loaded or fetched; None if nothing is."""
    files = file_input(
        "soundings",
        "Sounding files",
        "SAO, SAO-XML, GIRO text, kc2g JSON, or a table of station, time, foEs and h'Es. Zips are fine.",
    )
    loaded = None
    if files:
        ionosonde = st.text_input(
            "Ionosonde, if the file names none", key="soundings-ionosonde", persist_state="session"
        ).strip()
        order = date_order_input("soundings")
        try:
            with page_progress(st.container()) as progress:
                loaded = remembered(
                    "soundings",
                    (files, ionosonde, order),
                    lambda: read_soundings(files, ionosonde=ionosonde, date_order=order, progress=progress),
                )
        except InputError as fault:
            show_error(fault)
    fetched = st.session_state.get(_FETCHED)
    parts = [part for part in (loaded, fetched) if part is not None]
    if not parts:
        return None
    soundings = remembered("all-soundings", parts, lambda: sum(parts[1:], parts[0]))
    st.caption(plain(remembered("soundings-summary", soundings, lambda: soundings.summary)))
    show_notes(soundings.skipped.kinds()[:_MOST_REASONS])
    if fetched is not None:
        st.button("Forget what was fetched", on_click=lambda: st.session_state.pop(_FETCHED, None), type="tertiary")
    return soundings


def max_gap_input() -> float:
    return st.number_input(
        "Longest gap to a sounding, minutes",
        float(limits.MAX_GAP.lowest),
        float(limits.MAX_GAP.highest),
        limits.DEFAULT_MAX_GAP_MIN,
        5.0,
        "%g",
        key="max-gap",
        persist_state="session",
    )


def fetch_button(fetch: Callable[[Progress], Soundings], *, disabled: bool = False) -> None:
    if st.button(
        "Fetch from GIRO",
        help="Needs the internet. Asks only for the ionosondes and days that are needed.",
        disabled=disabled,
    ):
        try:
            with page_progress(st.container()) as progress:
                st.session_state[_FETCHED] = fetch(progress)
        except InputError as fault:
            show_error(fault)
        else:
            st.rerun()
