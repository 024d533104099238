"""The Beacons page."""

from datetime import UTC, datetime, tzinfo
from functools import partial
from pathlib import Path

import streamlit as st

from geo_es.analysis.plan.planner import plan_beacons
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.wording import plan_verdict
from geo_es.app.pages.plan.details import show_details, show_panels
from geo_es.app.pages.plan.heard import heard_input, show_heard
from geo_es.app.pages.plan.inputs import band_and_month, plan_options, reach_inputs, readings_inputs, visitors_zone
from geo_es.app.pages.plan.now import now_button, show_fetch
from geo_es.app.pages.plan.picks import show_picks
from geo_es.app.pages.plan.through import show_pairs, through_button, through_input
from geo_es.app.parts.beacons_panel import beacons_input
from geo_es.app.parts.home import home_input
from geo_es.app.parts.link import HEIGHT, SWITCH, TEXT, Link, Parameter, band
from geo_es.app.parts.map_view import show_map
from geo_es.app.parts.show import answer_or_fault, page_layout
from geo_es.app.parts.uploads import remembered
from geo_es.drawing.maps.planning_scenes import plan_scene
from geo_es.model import limits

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
    "through": TEXT,
}
_EXAMPLE_HOME = "IO91wm"
_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text(encoding='utf-8')}</style>"


def show() -> None:
    link = Link("plan", PARAMETERS, {})
    layout = page_layout(link)
    with layout.question:
        home_input(link)
        band_and_month(link)
        now_button(link)
    st.html(_STYLE)
    is_example = not (link.given("home") or link.given("through"))
    home, zone = _EXAMPLE_HOME if is_example else link.given("home"), visitors_zone()
    with layout.answer:
        options = plan_options(link, home or _EXAMPLE_HOME)

    def plan_for(band_name: str) -> PlanResult:
        return remembered(
            f"plan-{band_name == 'all'}",
            (home, band_name, options, datetime.now(UTC).month),
            lambda: plan_beacons(home, band=band_name, **options),
        )

    plan = answer_or_fault(layout, lambda: plan_for(link["band"]), partial(plan_verdict, zone=zone))
    with layout.answer:
        through_button(link, plan)
        if is_example:
            st.caption(f"{_EXAMPLE_HOME} is only an example. Type your own home, or click it on the map.")
    with layout.map:
        show_map(plan_scene(plan) if plan else None, "plan-map", offers_home=True)
    with layout.inputs:
        _beside_the_map(link, plan, zone, is_example)
    with st.container(key="plan-heard"):
        fetch_for_heard = show_heard(plan) if plan else None
    details, settings = st.columns([5, 2], gap="medium")
    with settings:
        show_panels(
            {
                "What you heard": partial(heard_input, home or _EXAMPLE_HOME),
                "Plan from an ionosonde": partial(through_input, link, plan),
                "Reach and size": partial(reach_inputs, link),
                "Ionosonde readings": partial(readings_inputs, link),
            }
        )
    if plan:
        with details:
            show_details(plan, partial(plan_for, "all"), zone)
    with layout.answer:
        show_fetch(link, plan)
    if fetch_for_heard:
        fetch_for_heard()


def _beside_the_map(link: Link, plan: PlanResult | None, zone: tzinfo, is_example: bool) -> None:
    """The beacons, and then the way to add some, which is open if that is the next step."""
    needs_a_list = False
    with st.container(gap="xsmall"):
        if plan and plan.through:
            show_pairs(plan)
            needs_a_list = not plan.pairs
        elif plan:
            show_picks(plan, zone, link.given("time"), is_example=is_example)
            needs_a_list = plan.list_gap.needs_a_list if plan.list_gap else not (plan.beacons or plan.below_horizon)
    beacons_input(expanded=needs_a_list)
