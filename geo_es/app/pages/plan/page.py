"""The Beacons page."""

from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import partial
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import streamlit as st

from geo_es.analysis.plan.planner import ladder_rungs, plan_beacons
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.wording import hours_ahead, in_range_words, plan_verdict
from geo_es.app.pages.plan.heard import OWN_CALL, current_receptions, heard_input, show_heard
from geo_es.app.parts.beacons_panel import beacons_input, own_beacons
from geo_es.app.parts.home import home_input
from geo_es.app.parts.link import HEIGHT, SWITCH, TEXT, Link, Parameter, band
from geo_es.app.parts.map_view import show_beam_view, show_map
from geo_es.app.parts.show import answer_or_fault, download, folded, map_footer, page_layout, show_chart, show_table
from geo_es.app.parts.soundings_panel import current_soundings, soundings_input
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import remembered
from geo_es.app.parts.widgets import height_slider, time_input
from geo_es.drawing.charts.ladder import ladder
from geo_es.drawing.charts.odds import listening_chart
from geo_es.drawing.exports.spreadsheet import CHIRP_WARNING, beacons_csv, chirp_csv, watch_list_csv
from geo_es.drawing.maps.beam.marks import plan_beam_view
from geo_es.drawing.maps.planning_scenes import plan_scene
from geo_es.drawing.tables.planning import beacon_rows, site_rows
from geo_es.drawing.tables.watch_sheet import shack_sheet_html, watch_list_html
from geo_es.model import limits
from geo_es.model.bands import band_label
from geo_es.model.odds import ODDS_CHECKED
from geo_es.wording import MONTH_NAMES, counted, month_name

PARAMETERS = {
    "home": TEXT,
    "band": band("6m"),
    "height": HEIGHT,
    "hops": Parameter(1, limits.PLAN_HOPS.whole),
    "off": SWITCH,
    "watch": Parameter(limits.DEFAULT_WATCH_COUNT, limits.WATCH_COUNT.whole),
    "time": TEXT,
    "month": Parameter("", lambda text: str(limits.MONTH.whole(text))),
    "horizon": TEXT,
}
_EXAMPLE_HOME = "IO91wm"
_MONTHS = {"": "This month"} | {str(number): name for number, name in enumerate(MONTH_NAMES, 1)}
_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text(encoding='utf-8')}</style>"
_BANDS = ("10m", "8m", "6m", "4m", "2m", "all")
_PRINT_BUTTON = (
    '<button type="button" class="print-sheet">Print</button>'
    "<script>document.querySelector('.print-sheet').onclick = () => window.print()</script>"
)


def show() -> None:
    link = Link("plan", PARAMETERS, {})
    layout = page_layout(link)
    with layout.question:
        home_input(link)
        _band_and_month(link)
    st.html(_STYLE)
    with layout.answer:
        options = _options(link)
    home, zone = link.given("home") or _EXAMPLE_HOME, _visitors_zone()

    def plan_for(band_name: str) -> PlanResult:
        return remembered(
            f"plan-{band_name == 'all'}",
            (home, band_name, options, datetime.now(UTC).month),
            lambda: plan_beacons(home, band=band_name, **options),
        )

    plan = answer_or_fault(layout, lambda: plan_for(link["band"]), partial(plan_verdict, zone=zone))
    if not link.given("home"):
        layout.answer.caption(f"{_EXAMPLE_HOME} is only an example. Type your own home, or click it on the map.")
    with layout.map:
        show_map(plan_scene(plan) if plan else None, "plan-map", offers_home=True)
    with layout.inputs:
        _beside_the_map(plan, zone)
    with st.container():
        if plan and plan.receptions is not None:
            show_heard(plan)
    details, settings = st.columns([5, 2], gap="medium")
    with settings:
        _folded(
            {
                "What you heard": partial(heard_input, home),
                "Reach and size": partial(_reach_inputs, link),
                "Ionosonde readings": partial(_readings_inputs, link),
            }
        )
    if plan:
        with details:
            _folded_details(plan, partial(plan_for, "all"), zone)


def _band_and_month(link: Link) -> None:
    """Neither is a select box, whose code would hold up a first visit's map by a third of a second."""
    bands = list(dict.fromkeys([*_BANDS, link["band"]]))
    st.segmented_control("Band", bands, format_func=band_label, required=True, **link.widget("band"))
    months = st.popover(_MONTHS[link["month"]], key="plan-months", on_change="rerun")
    if months.open:
        close = partial(st.session_state.update, {"plan-months": False})
        months.radio("Month", _MONTHS, format_func=_MONTHS.__getitem__, on_change=close, **link.widget("month"))


def _folded(panels: Mapping[str, Callable[[], object]]) -> None:
    with st.container(gap="xsmall"):
        for title, show_content in panels.items():
            folded(title, f"plan-{title}", show_content)


def _reach_inputs(link: Link) -> None:
    height_slider(link)
    horizon = "The lowest elevation that you can work. Beacons that arrive lower are left out."
    st.text_input("Horizon, degrees", placeholder="0", help=horizon, **link.widget("horizon"))
    reach = {1: "One hop", 2: "Two hops"}
    st.radio("Reach", reach, format_func=reach.__getitem__, horizontal=True, **link.widget("hops"))
    st.toggle("Include beacons listed as off", **link.widget("off"))
    fewest, most = int(limits.WATCH_COUNT.lowest), int(limits.WATCH_COUNT.highest)
    st.number_input("Watch list size", fewest, most, **link.widget("watch"))


def _readings_inputs(link: Link) -> None:
    soundings_input()
    time_input(link, "With soundings loaded, marks the beacons that should be open at this time.")


def _options(link: Link) -> dict[str, Any]:
    soundings = current_soundings()
    return {
        "height_km": link["height"],
        "max_hops": link["hops"],
        "include_off": link["off"],
        "watch_count": link["watch"],
        "month": link.given("month"),
        "horizon_deg": link.given("horizon") or 0,
        "beacons": own_beacons(),
        "soundings": soundings,
        "time_utc": link.given("time") if soundings else None,
        "heard": current_receptions(link.given("home") or _EXAMPLE_HOME),
        "call": st.session_state.get(OWN_CALL),
    }


def _visitors_zone() -> tzinfo:
    try:
        return ZoneInfo(st.context.timezone or "")
    except (KeyError, ValueError, OSError):
        return timezone(-timedelta(minutes=st.context.timezone_offset or 0))


def _beside_the_map(plan: PlanResult | None, zone: tzinfo) -> None:
    """The watch list, and then the way to add beacons, which is open if that is the next step."""
    with st.container(gap="xsmall"):
        if plan and plan.watch_list:
            st.subheader("Watch list", anchor=False)
            st.html(watch_list_html(plan))
            st.html(shack_sheet_html(plan, zone))
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.html(_PRINT_BUTTON, width="content", unsafe_allow_javascript=True)
                download("CSV", partial(watch_list_csv, plan), "watch-list.csv")
                download("CHIRP", partial(chirp_csv, plan), "watch-list-chirp.csv", excel=False)
            st.caption(CHIRP_WARNING)
    beacons_input(expanded=bool(plan and (not plan.watch_list or (plan.list_gap and plan.list_gap.is_certain))))


def _folded_details(plan: PlanResult, plan_every_band: Callable[[], PlanResult], zone: tzinfo) -> None:
    st.caption(plain(f"{in_range_words(plan)} {ODDS_CHECKED}"))
    _folded(
        {
            "When and where to listen": partial(_when_and_where, plan, zone),
            "All beacons in range": partial(_all_beacons, plan),
            "Ideal sites": partial(_ideal_sites, plan),
            "foEs needed, on all bands": lambda: _ladder(plan_every_band()),
            "Notes and map files": partial(map_footer, plan, "geo-es-plan"),
        }
    )


def _when_and_where(plan: PlanResult, zone: tzinfo) -> None:
    headings, hours = st.columns(2, gap="large")
    with headings:
        show_beam_view(plan_beam_view(plan))
    if chart := listening_chart(plan.watch_list, hours_ahead(zone, plan.season.month)):
        with hours:
            st.caption(f"The odds by hour, in {month_name(plan.season.month)}.")
            show_chart(chart)


def _all_beacons(plan: PlanResult) -> None:
    st.caption(f"{counted(len(plan.beacons), 'beacon')}, best first.")
    show_table(beacon_rows(plan), None)
    download("CSV", partial(beacons_csv, plan), "beacons.csv", type="tertiary")


def _ideal_sites(plan: PlanResult) -> None:
    purpose = "A partner or a receiver in these areas gives a one-hop path that reflects in the ionosonde's view."
    st.caption(purpose if plan.ideal_sites else "No ionosonde sees the middle of one hop from home to a town.")
    show_table(site_rows(plan), "ideal-sites")


def _ladder(every_band: PlanResult) -> None:
    if not every_band.beacons:
        st.caption("No beacon on any band is in range.")
        return
    st.caption(
        "A flat Es layer can carry a beacon once foEs reaches its figure. A name is the ionosonde that can check it."
    )
    everything = st.toggle(f"Show all {len(every_band.beacons)} beacons")
    show_chart(ladder(every_band.beacons if everything else ladder_rungs(every_band.beacons)))
