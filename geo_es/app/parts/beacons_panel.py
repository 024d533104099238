"""The visitor's own beacon list, which their browser keeps. The Log page and the planning pages share it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from geo_es.app.parts.browser import has_just_loaded, is_confirmed, show_refusal, stored, update
from geo_es.app.parts.resuming import is_resuming, sent_by
from geo_es.app.parts.show import faults_shown, show_error, show_notes
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import date_order_input, page_source, remembered
from geo_es.errors import InputError
from geo_es.messages import Code, as_note
from geo_es.readers.decoding.source import Source
from geo_es.records.beacons.kept import KeptBeacons
from geo_es.records.beacons.listed import BeaconList, read_beacons, with_own
from geo_es.wording import counted

_NAME = "beacons"
_MOST_REASONS = 30
# A browser's store holds about 5 MB.
_MOST_KEPT = 20_000
_ROUND, _OUTCOME, _PASTED, _REPLACE = "beacons-round", "beacons-outcome", "beacons-pasted", "beacons-replace"
_PANEL, _WAS_EXPANDED = "beacons-panel", "beacons-was-expanded"
_UPLOADER, _UNDATED = "beacons-uploader", "beacons-undated"


def beacons_input(*, expanded: bool = False) -> BeaconList | None:
    """The title says that a list is in use even while the panel is closed."""
    beacons = own_beacons()
    in_use = f": {counted(len(beacons.own), 'beacon')} in use" if beacons else ""
    state = st.session_state
    # Set afresh on every run, since Streamlit takes a panel with a new title for another one, and closes it.
    is_open = state.get(_PANEL, bool(sent_by(_UPLOADER))) or (expanded and not state.get(_WAS_EXPANDED))
    state[_PANEL] = expanded if has_just_loaded() else is_open
    state[_WAS_EXPANDED] = expanded
    with st.expander(f"Your own beacon list{in_use}", key=_PANEL, on_change="rerun") as panel:
        if panel.open:
            beacon_files_input()
    return beacons


def beacon_files_input() -> None:
    # A new key empties the uploader once its files are taken in.
    uploader_key = f"{_UPLOADER}-{st.session_state.get(_ROUND, 0)}"
    layouts = (
        "A saved web page, a spreadsheet or text. Each beacon needs a callsign, a frequency, and a locator or a town."
    )
    st.file_uploader(
        "Beacon files",
        accept_multiple_files=True,
        key=uploader_key,
        help=layouts,
        on_change=_add_files,
        args=(uploader_key,),
    )
    with st.form("beacons-paste", border=False):
        st.text_area("Or paste a list", placeholder="28.205  Q4AAA  Atlanta, GA", key=_PASTED)
        st.form_submit_button("Add", on_click=_add_pasted)
    outcome = st.session_state.get(_OUTCOME, [])
    if isinstance(outcome, InputError):
        show_error(outcome)
    else:
        show_notes(outcome)
    if st.session_state.get(_UNDATED):
        date_order_input(_NAME, on_change=_add_again)
    show_refusal(_NAME, "the change to your list")
    # A resuming tab's switch may be out of date, and would be taken for a choice.
    if stored(_NAME) is not None and not is_resuming():
        _kept_controls()


def own_beacons() -> BeaconList | None:
    """Return the beacons to use if the visitor has a list, without showing the panel."""
    try:
        kept = _kept()
    except InputError:
        return None  # the panel says what is wrong
    if not kept.beacons:
        return None
    called = "Your own beacon list"
    return remembered("own-beacons", kept, lambda: with_own(kept.beacons, replace=kept.replaces_ours, called=called))


def _kept_controls() -> None:
    with faults_shown():
        kept = _kept()
        if kept.damaged_rows:
            st.warning(plain(kept.damage_note()))
        count = counted(len(kept.beacons), "beacon")
        is_kept = is_confirmed(_NAME)
        st.caption(f"This browser keeps your {count} for your next visit." if is_kept else f"Using your {count}.")
        st.session_state[_REPLACE] = kept.replaces_ours
        st.toggle("Use only my list", key=_REPLACE, on_change=_keep_choice)
    st.button("Remove my list", on_click=_remove)


def _kept() -> KeptBeacons:
    content = stored(_NAME)
    return KeptBeacons() if content is None else remembered(_NAME, content, lambda: KeptBeacons.from_dict(content))


def _add_files(uploader_key: str) -> None:
    if files := st.session_state[uploader_key]:
        _add([page_source(file.name, file.getvalue()) for file in files])
        st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def _add_pasted() -> None:
    if _add([page_source("Pasted text", st.session_state[_PASTED].encode(errors="replace"))]):
        st.session_state[_PASTED] = ""


def _add_again() -> None:
    _add(st.session_state[_UNDATED])


def _add(sources: list[Source]) -> bool:
    """Keep the beacons in these files, and say whether every row was used."""
    date_order = st.session_state.get(f"{_NAME}-date-order")
    try:
        listed = read_beacons(sources, date_order=date_order)
        if listed.own:
            _change(lambda kept: kept.adding(listed.own))
    except InputError as fault:
        st.session_state[_OUTCOME] = fault
        return False
    st.session_state[_OUTCOME] = [*listed.notes, *listed.skipped.summary(_MOST_REASONS)]
    asks_order = date_order or any(as_note(note).code == Code.DATE_ORDER for note in listed.notes)
    st.session_state[_UNDATED] = sources if asks_order else []
    return not listed.skipped


def _change(change: Callable[[KeptBeacons], KeptBeacons]) -> None:
    """Change the list as the browser holds it, with whatever another tab has added."""

    def changed(content: object) -> object:
        kept = change(KeptBeacons() if content is None else KeptBeacons.from_dict(content))
        if len(kept.beacons) > _MOST_KEPT:
            raise InputError(f"a browser can keep no more than {_MOST_KEPT:,} beacons")
        return kept.to_dict()

    update(_NAME, changed)


def _keep_choice() -> None:
    only_mine = st.session_state[_REPLACE]
    with suppress(InputError):  # the panel says what is wrong with the list
        _change(lambda kept: replace(kept, replaces_ours=only_mine))


def _remove() -> None:
    update(_NAME, lambda _: None)
    st.session_state[_OUTCOME], st.session_state[_UNDATED] = ["Your list is removed."], []
