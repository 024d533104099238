"""The map on the page."""

from collections.abc import Callable

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from geo_es.arrays import Array
from geo_es.drawing.maps.leaflet import ASSET_FOLDERS, page_map
from geo_es.drawing.maps.scene import Scene

# page.css fits this to the window.
_HEIGHT_PX = 540


@st.cache_resource(show_spinner=False)
def _asset_addresses() -> dict[str, str]:
    """Have Streamlit serve the map's files, so that the browser fetches them once and not with each redrawing."""
    return {folder: f"../{declare_component(folder, path=path).name}" for folder, path in ASSET_FOLDERS.items()}


def show_map(
    scene: Scene | None,
    key: str,
    on_click: Callable[[float, float], None] | None = None,
    *,
    on_drag: Callable[[str, float, float], None] | None = None,
    on_pick: Callable[[Array], None] | None = None,
) -> None:
    """Show a scene. The callbacks run before the page is redrawn, as a widget's do.

    Args:
        scene: What to draw. With None the map is an empty world, which can still be clicked.
        key: The map's name. A map keeps its pan and zoom while its key and its place on the page stay the same.
        on_click: Gets the latitude and longitude of a click, in degrees.
        on_drag: Gets the name of a place that was dragged, and its new latitude and longitude.
        on_pick: Gets the rows that a clicked point or area stands for.
    """
    scene = scene or Scene("", "", 0)
    callbacks = {"click": on_click, "drag": on_drag, "pick": on_pick}
    gestures = [gesture for gesture, callback in callbacks.items() if callback]

    def respond() -> None:
        event = st.session_state[key]  # as assets/page.js reports it
        gesture = event.get("gesture")
        if gesture == "click" and on_click:
            on_click(event["lat_deg"], event["lon_deg"])
        elif gesture == "drag" and on_drag:
            on_drag(event["handle"], event["lat_deg"], event["lon_deg"])
        elif gesture == "pick" and on_pick and event["handle"] < len(scene.picks):
            on_pick(scene.picks[event["handle"]])

    addresses = _asset_addresses()
    base, layer = page_map(scene, lambda folder, name: f"{addresses[folder]}/{name}", gestures)
    st_folium(
        base,
        key=key,
        height=_HEIGHT_PX,
        use_container_width=True,
        feature_group_to_add=layer,
        returned_objects=[],
        on_change=respond,
        render=False,
    )
