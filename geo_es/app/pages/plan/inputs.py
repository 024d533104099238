"""The Beacons page's inputs, and the arguments that they give the planner."""

from datetime import timedelta, timezone, tzinfo
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

import streamlit as st

from geo_es.app.pages.plan.heard import OWN_CALL, current_receptions
from geo_es.app.pages.plan.now import readings_and_time
from geo_es.app.parts.beacons_panel import own_beacons
from geo_es.app.parts.link import Link
from geo_es.app.parts.soundings_panel import soundings_input
from geo_es.app.parts.widgets import height_slider, time_input
from geo_es.model import limits
from geo_es.model.bands import band_label
from geo_es.wording import MONTH_NAMES

_MONTHS = {"": "This month"} | {str(number): name for number, name in enumerate(MONTH_NAMES, 1)}
_BANDS = ("10m", "8m", "6m", "4m", "2m", "all")


def band_and_month(link: Link) -> None:
    """Neither is a select box, whose code would hold up a first visit's map by a third of a second."""
    bands = list(dict.fromkeys([*_BANDS, link["band"]]))
    st.segmented_control("Band", bands, format_func=band_label, required=True, **link.widget("band"))
    months = st.popover(_MONTHS[link["month"]], key="plan-months", on_change="rerun")
    if months.open:
        close = partial(st.session_state.update, {"plan-months": False})
        months.radio("Month", _MONTHS, format_func=_MONTHS.__getitem__, on_change=close, **link.widget("month"))


def reach_inputs(link: Link) -> None:
    height_slider(link)
    horizon = "The lowest elevation that you can work. Beacons that arrive lower are left out."
    st.text_input("Horizon, degrees", placeholder="0", help=horizon, **link.widget("horizon"))
    reach = {1: "One hop", 2: "Two hops"}
    st.radio("Reach", reach, format_func=reach.__getitem__, horizontal=True, **link.widget("hops"))
    st.toggle("Include beacons listed as off", **link.widget("off"))
    fewest, most = int(limits.WATCH_COUNT.lowest), int(limits.WATCH_COUNT.highest)
    st.number_input("Watch list size", fewest, most, **link.widget("watch"))


def readings_inputs(link: Link) -> None:
    soundings_input()
    time_input(link, "Says which beacons were open at this time, by the files or by a fetch.")


def plan_options(link: Link, home: str) -> dict[str, Any]:
    soundings, time_utc = readings_and_time(link)
    through = link.given("through")
    return {
        "height_km": link["height"],
        "max_hops": link["hops"],
        "include_off": link["off"],
        "watch_count": link["watch"],
        "month": link.given("month"),
        "horizon_deg": link.given("horizon") or 0,
        "beacons": own_beacons(),
        "soundings": soundings,
        "time_utc": None if through else time_utc,
        "through": through,
        "heard": current_receptions(home),
        "call": st.session_state.get(OWN_CALL),
    }


def visitors_zone() -> tzinfo:
    try:
        return ZoneInfo(st.context.timezone or "")
    except (KeyError, ValueError, OSError):
        return timezone(-timedelta(minutes=st.context.timezone_offset or 0))
