"""What can be done with the case that is chosen in the list."""

from functools import partial

import streamlit as st

from geo_es.analysis.cases.case import Case
from geo_es.app.pages.cases.case_list import CHOSEN
from geo_es.app.parts.casebook import book
from geo_es.app.parts.ionogram.wording import fault_words
from geo_es.app.parts.text import plain
from geo_es.app.parts.to_path import open_case
from geo_es.app.parts.write_up import write_up_controls
from geo_es.errors import InputError
from geo_es.radio.times import to_the_minute

_OPENING, _REMOVED, _PUT_BACK = "cases-opening", "cases-removed", "cases-put-back"
_LONG_NOTES_CHARS, _LONG_NOTES_PX = 600, 160


def show_chosen(case_id: str, listing: book.Listing) -> None:
    row = listing.rows.get(case_id)
    title = ", ".join(filter(None, (row.title(), to_the_minute(row.time_utc)))) if row else "the unreadable case"
    with st.container(horizontal=True, vertical_alignment="center"):
        if row:
            st.markdown(f"**{plain(title)}**", width="content")
            st.button("Open on the Path page", type="primary", on_click=_ask_to_open, args=(case_id,))
            sharing = st.popover("Share it", key="cases-share", on_change="rerun")
        st.button("Remove", icon=":material/delete:", on_click=partial(_remove, case_id, title), type="tertiary")
    if not row:
        st.warning(plain(fault_words(InputError(listing.damaged[case_id]))))
        return
    if st.session_state.get(_OPENING) == case_id:
        _open(case_id)
    elif row.notes and (case := book.loaded([case_id], "cases-notes").cases.get(case_id)):
        is_long = len(case.notes) + 80 * case.notes.count("\n") > _LONG_NOTES_CHARS
        st.container(height=_LONG_NOTES_PX if is_long else "content").text(case.notes)
    if sharing.open:
        with sharing:
            if case := _whole(case_id)[1]:
                write_up_controls(case, "cases-write-up")


def _ask_to_open(case_id: str) -> None:
    st.session_state[_OPENING] = case_id


def _open(case_id: str) -> None:
    loading, case = _whole(case_id)
    if loading.is_done:
        del st.session_state[_OPENING]
    if case:
        open_case(case_id, case, loading.damaged.get(case_id, ""))


def _whole(case_id: str) -> tuple[book.Loading, Case | None]:
    """Only this fetches a picture."""
    loading = book.loaded([case_id], "cases-whole", with_pictures=True)
    if fault := loading.fault or loading.damaged.get(case_id):
        st.warning(plain(fault_words(InputError(fault.removesuffix(".")))))
    return loading, loading.cases.get(case_id)


def offer_undo() -> None:
    """Offer to put back the last case that was removed, and then the one before."""
    removed, putting_back = st.session_state.get(_REMOVED, []), st.session_state.get(_PUT_BACK)
    if putting_back and putting_back.is_done:
        del st.session_state[_PUT_BACK]
        if putting_back.fault:
            st.error(plain(f"Not put back. {putting_back.fault}"))
        else:
            st.session_state[CHOSEN] = removed.pop()[0]
    if not removed or not removed[-1][2].is_done:
        return
    _, title, removal = removed[-1]
    if removal.fault:
        st.error(plain(f"Not removed. {removed.pop()[2].fault}"))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(plain(f"Removed {title}."), width="content")
        st.button("Undo", icon=":material/undo:", on_click=_put_back, args=(removal,))


def _remove(case_id: str, title: str) -> None:
    st.session_state.setdefault(_REMOVED, []).append((case_id, title, book.remove(case_id)))


def _put_back(removal: book.Removal) -> None:
    st.session_state[_PUT_BACK] = book.put_back(removal)
