"""The Live page. It only reads what a listener has written: a visitor can start none, and name no address."""

import time
from pathlib import Path

import streamlit as st

from geo_es.analysis.live.headline import headline
from geo_es.analysis.live.snapshot import ago, is_current
from geo_es.app.pages.live.alarm import set_tab_title, show_alarm
from geo_es.app.pages.live.connection import watch_connection
from geo_es.app.pages.live.history import show_past_openings
from geo_es.app.pages.live.replay import HOW_TO_START, show_replay
from geo_es.app.pages.live.snapshot import show_details, show_snapshot_map
from geo_es.app.parts.link import TEXT, Link
from geo_es.app.parts.show import show_table
from geo_es.app.parts.text import plain
from geo_es.app.parts.verdict import show_verdict
from geo_es.drawing.tables.live import minute_text, source_rows
from geo_es.messages import Tone, Verdict
from geo_es.radio.times import iso_utc
from geo_es.services.journal.writer import default_journal_path
from geo_es.services.snapshot_file import read_snapshot

PARAMETERS = {"home": TEXT}
_REFRESH_S = 5
_LAST_SEEN = "live-last-seen-s"
_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text(encoding='utf-8')}</style>"


def show() -> None:
    link = Link("live", PARAMETERS, {})
    st.html(_STYLE)
    snapshot = read_snapshot(default_journal_path())
    if is_current(snapshot):
        _show_listener()
        return
    # A listener that ends in good order takes its snapshot away.
    last_seen_s = snapshot["time_s"] if snapshot else st.session_state.get(_LAST_SEEN)
    stopped = _stopped(last_seen_s) if last_seen_s else None
    if stopped:
        set_tab_title(stopped)
    show_replay(link, stopped)
    show_past_openings()
    _wait_for_listener()


def _stopped(last_seen_s: float) -> Verdict:
    last = f"The listener was last heard from {ago(max(0.0, time.time() - last_seen_s))}"
    return Verdict("Not listening", Tone.NO, f"{last}, so the state of the band is not known.", HOW_TO_START)


@st.fragment(run_every=_REFRESH_S)
def _show_listener() -> None:
    snapshot = read_snapshot(default_journal_path())
    if not is_current(snapshot):
        st.rerun()
    st.session_state[_LAST_SEEN] = snapshot["time_s"]
    verdict = headline(snapshot)
    set_tab_title(verdict)
    with st.container(key="live-verdict"):
        show_verdict(verdict)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        now = minute_text(iso_utc(snapshot["time_s"]))
        st.caption(plain(f"Live from {snapshot['home']['name']}, at {now}."), width="stretch")
        show_alarm(snapshot)
        watch_connection()
    show_snapshot_map(snapshot)
    st.subheader("Sources", anchor=False)
    with st.container():
        show_table(source_rows(snapshot), None)
        if snapshot["last_fetch"]:
            st.caption(plain(f"Last asked of GIRO: {snapshot['last_fetch']}."))
    show_details(snapshot)
    show_past_openings(snapshot["alerts"][-1]["time_utc"] if snapshot["alerts"] else "")


@st.fragment(run_every=_REFRESH_S)
def _wait_for_listener() -> None:
    if is_current(read_snapshot(default_journal_path())):
        st.rerun()
