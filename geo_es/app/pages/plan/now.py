"""The Beacons page's "Es now": its button, its fetch, and the switch that repeats it."""

import time
from dataclasses import dataclass

import streamlit as st

from geo_es.analysis.plan.latest import Stage, fetch_latest, latest_needed, with_latest
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.soundings.series import Soundings
from geo_es.app.parts.link import Link
from geo_es.app.parts.show import faults_shown, page_progress
from geo_es.app.parts.soundings_panel import current_soundings
from geo_es.app.parts.uploads import remembered
from geo_es.radio.times import iso_utc
from geo_es.readers.values.times import parse_instant_s

_REQUESTED, _ASKING, _REPEATS = "now-requested", "now-asking", "now-repeats"
_REPEAT_S = 15 * 60
_CHECK_EVERY_S = 30
# What was fetched serves only the plan that it was fetched for.
_QUESTION = ("home", "band", "hops", "time")


@dataclass
class _Asking:
    """One press of the button. The page is drawn again after each stage, so the watch list's answer comes early.

    `fetched` has each stage's readings, and until it is done, those of the press before.
    """

    question: tuple[object, ...]
    asked_s: float
    stages: list[Stage]
    fetched: list[Soundings]
    stages_done: int = 0
    was_stopped: bool = False

    @property
    def is_fetching(self) -> bool:
        return self.stages_done < len(self.stages) and not self.was_stopped


def request_readings() -> None:
    """Have the page fetch, the next time that it is drawn."""
    st.session_state[_REQUESTED] = True


def now_button(link: Link) -> None:
    def press() -> None:
        link.set(through="")
        request_readings()

    purpose = "Fetches the ionosondes' readings, and says which beacons they open. This needs the internet."
    label = "Es at that time" if link.given("time") else "Es now"
    st.button(label, key="plan-now", help=purpose, type="primary", on_click=press)


def readings_and_time(link: Link) -> tuple[Soundings | None, str | None]:
    """Return the readings to plan with, and the time at which to judge them, if there is one."""
    asking, loaded = _current(link), current_soundings()
    if asking and (asking.fetched or not asking.stages):
        soundings = remembered("now", (loaded, *asking.fetched), lambda: with_latest(loaded, asking.fetched))
        # Readings age while the page stays open, so they are judged by the clock, to the minute.
        return soundings, link.given("time") or iso_utc(time.time() // 60 * 60)
    if loaded and link.given("time"):
        return remembered("now", (loaded,), lambda: with_latest(loaded, [])), link.given("time")
    return loaded, None


def show_fetch(link: Link, plan: PlanResult | None) -> None:
    """Go on with the fetch, or show what can follow it. Call this last: a fetch holds up the rest of the page."""
    is_requested = st.session_state.pop(_REQUESTED, False)
    if plan is None or plan.through:
        return
    asking = _current(link)
    with faults_shown():
        if is_requested:
            stages = latest_needed(plan, parse_instant_s(link["time"]) if link.given("time") else None)
            earlier = asking.fetched[: len(stages)] if asking else []
            asking = st.session_state[_ASKING] = _Asking(_question(link), time.time(), stages, earlier)
            if not stages:
                st.rerun()
        if asking and asking.is_fetching:
            _fetch_a_stage(asking)
        elif asking or plan.now:
            _after_the_fetch(link, asking)


def _fetch_a_stage(asking: _Asking) -> None:
    def stop() -> None:
        asking.was_stopped = True

    fetch = fetch_latest(asking.stages[asking.stages_done])
    whose = "the other beacons" if asking.stages_done else "the watch list"
    with st.container(horizontal=True, vertical_alignment="center"):
        # A press of any button makes Streamlit end this run at the next showing of progress.
        st.button("Cancel", on_click=stop)
        st.caption(f"Getting the readings for {whose}. {fetch.forecast()}", width="stretch")
    with page_progress() as progress:
        fetched = fetch.run(progress)
    asking.fetched[asking.stages_done : asking.stages_done + 1] = [fetched]
    asking.stages_done += 1
    st.rerun()


def _after_the_fetch(link: Link, asking: _Asking | None) -> None:
    if asking and asking.was_stopped:
        st.caption("The fetch was stopped before every ionosonde was asked. Another goes on from there.")
    with st.container(horizontal=True, vertical_alignment="center"):
        repeats = not link.given("time") and st.toggle("Repeat every 15 minutes", key=_REPEATS, persist_state="session")
        st.button("Back to the plan", on_click=_leave, args=(link,), type="tertiary")
    if asking and repeats:
        _repeat_when_due(asking)


@st.fragment(run_every=_CHECK_EVERY_S)
def _repeat_when_due(asking: _Asking) -> None:
    if time.time() - asking.asked_s >= _REPEAT_S:
        request_readings()
        st.rerun()


def _leave(link: Link) -> None:
    st.session_state.pop(_ASKING, None)
    link.set(time="")


def _current(link: Link) -> _Asking | None:
    asking: _Asking | None = st.session_state.get(_ASKING)
    return asking if asking and asking.question == _question(link) else None


def _question(link: Link) -> tuple[object, ...]:
    return tuple(link[name] for name in _QUESTION)
