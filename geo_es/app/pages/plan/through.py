"""The Beacons page's plan from an ionosonde."""

from functools import cache

import streamlit as st

from geo_es.analysis.plan.publishing import find_publishing, publishing_label
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.views.network import catalogue
from geo_es.app.parts.link import Link
from geo_es.app.parts.text import plain
from geo_es.drawing.maps.planning_scenes import NAMED_PAIRS
from geo_es.drawing.tables.pairs import pair_html

_CHOICE = "plan-through-choice"


def through_button(link: Link, plan: PlanResult | None) -> None:
    """Lead to the local ionosonde's paths from a plan that cannot be checked, and back again."""
    if link.given("through"):
        st.button("Back to the plan from home", on_click=link.set, kwargs={"through": ""})
    elif plan and plan.local_ionosonde and not plan.now:
        label, code = f"See what {plan.local_ionosonde.name} can check", plan.local_ionosonde.ionosonde
        st.button(plain(label), on_click=link.set, kwargs={"through": code})


def through_input(link: Link, plan: PlanResult | None) -> None:
    names = _ionosonde_names()
    code = plan.through.ionosonde if plan and plan.through else None
    st.session_state[_CHOICE] = code if code in names else None
    st.selectbox(
        "Ionosonde",
        names,
        None,
        names.__getitem__,
        key=_CHOICE,
        help="Shows from where each beacon's path reflects in its view.",
        on_change=lambda: link.set(through=st.session_state[_CHOICE] or ""),
        placeholder="Type to search",
        filter_mode="contains",
    )


def show_pairs(plan: PlanResult) -> None:
    if plan.pairs:
        st.subheader("Where to listen", anchor=False)
        st.html("".join(pair_html(plan, pair) for pair in plan.pairs[:NAMED_PAIRS]))
        if len(plan.pairs) > NAMED_PAIRS:
            st.caption(f"The table of all the paths has {len(plan.pairs) - NAMED_PAIRS} more.")


@cache
def _ionosonde_names() -> dict[str, str]:
    """Return each site's name by its code, those that publish first."""
    network = catalogue()
    rows = zip(network.stations, find_publishing(network, None), network.chosen(), strict=True)
    sites = sorted(
        (not publishes, s.name, s.code, publishing_label(s, publishes)) for s, publishes, chosen in rows if chosen
    )
    return {code: f"{name} ({status})" if status else name for _, name, code, status in sites}
