"""The Live page with no listener: the way to the beacons that are open, the command that starts one, and a replay."""

from functools import cache
from html import escape

import streamlit as st

from geo_es.analysis.live.headline import headline
from geo_es.analysis.live.replay import Replay, replay_log
from geo_es.app.pages.live.snapshot import show_details, show_snapshot_map
from geo_es.app.pages.plan import page as plan
from geo_es.app.pages.plan.now import request_readings
from geo_es.app.parts.home import home_input
from geo_es.app.parts.link import Link
from geo_es.app.parts.show import page_progress, show_error, show_notes
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import example, file_input, kept_files, order_and_zone, remembered, time_inputs
from geo_es.app.parts.verdict import show_verdict
from geo_es.drawing.tables.live import minute_text
from geo_es.errors import InputError
from geo_es.messages import Tone, Verdict
from geo_es.places import find_home
from geo_es.radio.times import iso_utc
from geo_es.readers.logs.tables.columns import HEADINGS
from geo_es.readers.tables.schema import TableOptions

HOW_TO_START = "To watch your own band, double-click geo-es-live.cmd (Windows), or run geo-es live."
_EXAMPLE_HOME, _EXAMPLE_TOWN = "IO91wm", "London"
_FILES = "replay"
_FILES_HELP = "ALL.TXT, a journal, or any log that the Log page reads. Add CALL3.TXT to place more calls."


def show_replay(link: Link, stopped: Verdict | None) -> None:
    """The example has a home of its own, so the visitor's is not asked for beside it."""
    is_example = not kept_files(_FILES)
    offers_es_now = is_example and not link["example"]
    # The verdict lies where the listener's does, or both would show while one gives way to the other.
    with st.container():
        if stopped:
            show_verdict(stopped)
        verdict = st.container()
        if offers_es_now:
            with verdict:
                _offer_es_now(link, stopped)
        elif not is_example:
            home_input(link)
    timeline, shown = st.container(), st.container()
    command_column, file_column = st.columns(2, gap="medium")
    with file_column:
        st.subheader("Replay your own file", anchor=False)
        file_input(_FILES, "Log or journal", _FILES_HELP)
        if not is_example:
            time_inputs(_FILES)
        else:
            st.toggle("Show a made-up opening", **link.widget("example"))
    with command_column:
        _show_command(link)
    if offers_es_now:
        return
    with verdict:
        try:
            replay = _example_replay() if is_example else _own_replay(link)
        except InputError as fault:
            show_error(fault)
            return
        if not replay.moments_s:
            show_verdict(Verdict("", sentence=replay.verdict))
            show_notes(replay.notes)
            return
    with timeline:
        snapshot = replay.snapshot_at(_time_input(replay))
    what = f"a made-up opening, as seen from {_EXAMPLE_TOWN}" if is_example else "your file"
    with verdict:
        then = headline(snapshot)
        # Only a live opening is red.
        tone = Tone.YES if then.tone == Tone.ALERT and not is_example else Tone.PLAIN
        if not (stopped and is_example):
            show_verdict(Verdict(f"{'Example' if is_example else 'Replay'}: {then.words}", tone, then.sentence))
        st.caption(plain(f"The map shows {what}. {'' if stopped else HOW_TO_START}"))
    with shown:
        show_snapshot_map(snapshot)
        show_details(snapshot)
        if not is_example:
            st.caption(plain(replay.verdict))
            show_notes(replay.notes)


def _offer_es_now(link: Link, stopped: Verdict | None) -> None:
    if not stopped:
        sentence = "No listener is running, but the ionosondes' latest readings can say which beacons should be open."
        show_verdict(Verdict("Is there Es now?", Tone.PLAIN, sentence))
    with st.container(horizontal=True, vertical_alignment="bottom", key="question"):
        home_input(link)
        is_pressed = st.button("Es now", type="primary")
    if is_pressed and link.given("home"):
        request_readings()
        st.switch_page(st.Page(plan.show, title="Beacons", url_path="plan"), query_params={"home": link["home"]})
    elif is_pressed:
        show_error(InputError("give your home first"))


def _show_command(link: Link) -> None:
    st.subheader("Watch the band live", anchor=False)
    st.markdown(
        "On the computer that runs WSJT-X, JTDX or MSHV, double-click **geo-es-live.cmd** (Windows), or run this "
        "command. It opens this page, live."
    )
    try:
        locator = find_home(link["home"]).locator
    except InputError:
        locator = ""
    command = f"geo-es live --home {locator}" if locator else "geo-es live"
    # Not st.code, whose highlighter is a larger download than the map.
    st.html(f'<p class="command">{escape(command)}</p>')
    if not locator:
        st.caption(plain(f"It takes your locator from that program. Or give it: geo-es live --home {_EXAMPLE_HOME}"))


@cache
def _example_replay() -> Replay:
    """It is the same for every visitor, and holds nothing of theirs."""
    return replay_log([example("opening")], _EXAMPLE_HOME)


def _own_replay(link: Link) -> Replay:
    files, home = kept_files(_FILES), link.given("home")
    date_order, zone = order_and_zone(_FILES)
    if not home:
        raise InputError("give your home, below, to replay this file")

    def work_out() -> Replay:
        with page_progress() as progress:
            tables = TableOptions.checked(date_order, zone, None, HEADINGS)
            return replay_log(files, home, tables=tables, progress=progress)

    return remembered("replay", (files, home, date_order, zone), work_out)


def _time_input(replay: Replay) -> float:
    if len(replay.moments_s) == 1:
        return replay.moments_s[0]
    return st.select_slider(
        "Time of the replay",
        replay.moments_s,
        replay.best_moment_s,
        format_func=lambda time_s: minute_text(iso_utc(time_s)),
        label_visibility="collapsed",
    )
