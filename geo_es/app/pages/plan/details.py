"""The Beacons page's folded details."""

from collections.abc import Callable, Mapping
from datetime import tzinfo
from functools import partial

import streamlit as st

from geo_es.analysis.plan.planner import ladder_rungs
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.wording import hours_ahead, in_range_words
from geo_es.app.parts.map_view import show_beam_view
from geo_es.app.parts.show import download, folded, map_footer, show_chart, show_table
from geo_es.app.parts.text import plain
from geo_es.drawing.charts.ladder import ladder
from geo_es.drawing.charts.odds import listening_chart
from geo_es.drawing.exports.spreadsheet import beacons_csv
from geo_es.drawing.maps.beam.marks import plan_beam_view
from geo_es.drawing.tables.now import reading_rows
from geo_es.drawing.tables.pairs import pair_rows
from geo_es.drawing.tables.planning import beacon_rows, site_rows
from geo_es.model.bands import BANDS
from geo_es.model.odds import ODDS_CHECKED
from geo_es.wording import counted, month_name


def show_panels(panels: Mapping[str, Callable[[], object]]) -> None:
    with st.container(gap="xsmall"):
        for title, show_content in panels.items():
            folded(title, f"plan-{title}", show_content)


def show_details(plan: PlanResult, plan_every_band: Callable[[], PlanResult], zone: tzinfo) -> None:
    panels: dict[str, Callable[[], object]] = {}
    if plan.through:
        st.caption(ODDS_CHECKED)
        if plan.pairs:
            panels["All the paths"] = partial(show_table, pair_rows(plan.pairs), "pairs")
    else:
        st.caption(plain(f"{in_range_words(plan)} {ODDS_CHECKED}"))
        if plan.now and plan.now.ionosondes:
            panels["Each ionosonde's reading"] = partial(show_table, reading_rows(plan.now), None)
        panels |= {
            "When and where to listen": partial(_when_and_where, plan, zone),
            "All beacons in range": partial(_all_beacons, plan),
            "Ideal sites": partial(_ideal_sites, plan),
            "foEs needed": partial(_ladder, plan, plan_every_band),
        }
    show_panels(panels | {"Notes and map files": partial(map_footer, plan, "geo-es-plan")})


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


def _ladder(plan: PlanResult, plan_every_band: Callable[[], PlanResult]) -> None:
    st.caption(
        "A flat Es layer can carry a beacon once foEs reaches its figure. A name is the ionosonde that can check it."
    )
    switches = st.container(horizontal=True)
    if plan.band in BANDS and switches.toggle("Add the other bands"):
        plan = plan_every_band()
    if not plan.beacons:
        st.caption("No beacon is in range.")
        return
    everything = switches.toggle(f"Show all {len(plan.beacons)} beacons")
    show_chart(ladder(plan.beacons if everything else ladder_rungs(plan.beacons), plan.now))
