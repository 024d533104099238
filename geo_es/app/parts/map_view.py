"""The map on the page."""

import time
from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from geo_es.drawing.maps.leaflet import ASSET_FOLDERS, base_map, scene_layer
from geo_es.drawing.maps.scene import Scene

_HEAD_START_S = 0.1
_HEIGHT_PX, _PHONE_HEIGHT_PX = 540, 400


@st.cache_resource(show_spinner=False)
def _asset_addresses() -> dict[str, str]:
    """Have Streamlit serve the map's files, so that the browser fetches them once and not with each redrawing."""
    return {folder: f"../{declare_component(folder, path=path).name}" for folder, path in ASSET_FOLDERS.items()}


def show_map(scene: Scene | None, key: str, on_click: Callable[[float, float], None] | None = None) -> None:
    """With no scene the map is an empty world, which can still be clicked."""
    addresses = _asset_addresses()
    base = base_map(lambda folder, name: f"{addresses[folder]}/{name}")
    is_phone = "Mobi" in st.context.headers.get("User-Agent", "")
    st_folium(
        base,
        key=key,
        height=_PHONE_HEIGHT_PX if is_phone else _HEIGHT_PX,
        use_container_width=True,
        feature_group_to_add=scene_layer(scene or Scene("", "", 0), base),
        returned_objects=["last_clicked"] if on_click else [],
        on_change=partial(_clicked, key, on_click) if on_click else None,
        wrap_longitude=True,
        render=False,
    )
    # Building what follows would hold the interpreter, and keep the map from being sent and drawn.
    time.sleep(_HEAD_START_S)


def _clicked(key: str, on_click: Callable[[float, float], None]) -> None:
    if click := (st.session_state.get(key) or {}).get("last_clicked"):
        on_click(click["lat"], click["lng"])
