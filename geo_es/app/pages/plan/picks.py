"""The beacons that stand beside the map: those that are open, and the watch list."""

from datetime import tzinfo
from functools import partial

import streamlit as st

from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.app.pages.plan.presses import show_with_buttons
from geo_es.app.parts.show import download
from geo_es.drawing.exports.spreadsheet import CHIRP_WARNING, chirp_csv, watch_list_csv
from geo_es.drawing.tables.watch_sheet import pick_html, shack_sheet_html

_MOST_OPEN = 6
_PRINT_BUTTON = (
    '<button type="button" class="print-sheet">Print</button>'
    "<script>document.querySelector('.print-sheet').onclick = () => window.print()</script>"
)


def show_picks(plan: PlanResult, zone: tzinfo, time_text: str | None, *, is_example: bool) -> None:
    """Each beacon is shown once: one that is open leaves the watch list, and stands above it."""
    is_open = [plan.beacon_of(beacon) for beacon in plan.now.open] if plan.now else []
    shown = is_open[:_MOST_OPEN]
    watched = [beacon for _, beacon in plan.picks() if beacon not in shown]
    html = _list_html(plan, "Listen for these", shown)
    if more := len(is_open) - len(shown):
        html += f"<small>The map and the table of all beacons have {more} more.</small>"
    html += _list_html(plan, "Also on the watch list" if shown else "Watch list", watched)
    if html and is_example:
        st.html(html)
    elif html:
        show_with_buttons(html, plan, [*shown, *watched], time_text)
    if plan.watch_list:
        st.html(shack_sheet_html(plan, zone))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.html(_PRINT_BUTTON, width="content", unsafe_allow_javascript=True)
            download("CSV", partial(watch_list_csv, plan), "watch-list.csv")
            download("CHIRP", partial(chirp_csv, plan), "watch-list-chirp.csv", excel=False)
        st.caption(CHIRP_WARNING)


def _list_html(plan: PlanResult, title: str, beacons: list[PlannedBeacon]) -> str:
    picks = "".join(pick_html(plan, beacon) for beacon in beacons)
    return picks and f'<section class="picks"><h3>{title}</h3><div>{picks}</div></section>'
