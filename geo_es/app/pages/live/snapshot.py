"""The parts of the Live page that a listener and a replay share."""

import streamlit as st

from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.headline import HOW_LONG
from geo_es.analysis.live.snapshot import Snapshot
from geo_es.analysis.soundings.series import GIRO_CREDIT
from geo_es.app.parts.map_view import show_beam_view, show_map
from geo_es.app.parts.show import show_notes, show_table
from geo_es.app.parts.text import plain
from geo_es.drawing.maps.live_scene import live_beam_view, live_scene
from geo_es.drawing.tables.live import alert_line, cloud_rows, heard_links_html, watched_rows

_MOST_LINKS, _ALERTS_IN_SIGHT = 40, 3
_CLOUDS_HELP = (
    f"Reflection points of the last {WINDOW_S / 60:.0f} minutes that lie together. A cloud is shown only if it would "
    "stand without any one station and any one minute. It fades as its last spot ages."
)


def show_snapshot_map(snapshot: Snapshot) -> None:
    map_column, beam_column = st.columns([3, 2], gap="medium")
    with map_column:
        show_map(live_scene(snapshot), "live-map")
    with beam_column:
        show_beam_view(live_beam_view(snapshot))
    with st.container():
        if heard := snapshot["heard"]:
            st.subheader(f"Heard in the last {WINDOW_S / 60:.0f} minutes", anchor=False)
            st.html(heard_links_html(heard[:_MOST_LINKS]))
            more = f" The map has {len(heard) - _MOST_LINKS:,} more." if len(heard) > _MOST_LINKS else ""
            st.caption(f"The latest is first. Click one to open its path.{more}")


def show_details(snapshot: Snapshot) -> None:
    watch_column, alert_column = st.columns([2, 3], gap="medium")
    with watch_column:
        st.subheader("Watch list", anchor=False, help="As on the Beacons page. Heard means here, or by a neighbour.")
        show_table(watched_rows(snapshot), None)
        if not snapshot["watch_list"]:
            st.caption("No listed beacon is in range.")
    with alert_column:
        st.subheader("Alerts", anchor=False)
        st.caption(HOW_LONG if snapshot["alerts"] else f"None yet. {HOW_LONG}")
        lines = [alert_line(alert) for alert in reversed(snapshot["alerts"])]
        show_notes(lines[:_ALERTS_IN_SIGHT])
        if earlier := lines[_ALERTS_IN_SIGHT:]:
            with st.expander("Earlier alerts"):
                show_notes(earlier)
    with st.container():
        if clouds := cloud_rows(snapshot):
            st.subheader("Clouds", anchor=False, help=_CLOUDS_HELP)
            show_table(clouds, None)
        if snapshot["readings"]:
            st.caption(plain(GIRO_CREDIT))
