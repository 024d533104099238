"""The map and the beam-heading view, on the page."""

from collections.abc import Callable

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from geo_es.app.parts.home import set_home
from geo_es.app.parts.to_path import open_path
from geo_es.arrays import Array
from geo_es.drawing.maps.beam.marks import BeamView
from geo_es.drawing.maps.beam.view import beam_view_html
from geo_es.drawing.maps.leaflet import ASSET_FOLDERS, page_map
from geo_es.drawing.maps.scene import Scene

# page.css fits this to the window.
_HEIGHT_PX = 540
_BEAM_JS = 'export default ({ data, parentElement }) => { parentElement.querySelector("div").innerHTML = data; };'


@st.cache_resource(show_spinner=False)
def _asset_addresses() -> dict[str, str]:
    """Have Streamlit serve the map's files, so that the browser fetches them once and not with each redrawing."""
    return {folder: f"../{declare_component(folder, path=path).name}" for folder, path in ASSET_FOLDERS.items()}


def show_map(
    scene: Scene | None,
    key: str,
    *,
    on_end: Callable[[str, str], None] | None = None,
    on_pick: Callable[[Array], None] | None = None,
    offers_home: bool = False,
) -> None:
    """Show a scene. The callbacks run before the page is redrawn, as a widget's do.

    Args:
        scene: What to draw. With None the map is an empty world.
        key: The map's name. A map keeps its pan and zoom while its key and its place on the page stay the same.
        on_end: Gets "a" or "b" and a place, when an end is dragged or a card's From here or To here is pressed. With
            it, any point of the map has a card. Without it, those buttons go to the Path page.
        on_pick: Gets the rows that a clicked point or area stands for.
        offers_home: Whether a click on bare land or sea offers that place as the home.
    """
    scene = scene or Scene("", "", 0)
    gestures = [name for name, on in {"card": True, "end": on_end, "pick": on_pick, "home": offers_home}.items() if on]

    def respond() -> None:
        event = st.session_state[key]  # as assets/page.js reports it
        gesture = event.get("gesture")
        if gesture == "end" and on_end:
            on_end(event["end"], event["place"])
        elif gesture == "end":
            open_path({event["end"]: event["place"]})
        elif gesture == "home":
            set_home(event["place"])
        elif gesture == "path":
            open_path(event["query"])
        elif gesture == "pick" and on_pick and event["pick"] < len(scene.picks):
            on_pick(scene.picks[event["pick"]])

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


def show_beam_view(view: BeamView) -> None:
    # st.html strips SVG, and Markdown's parser is slow enough with so much of it to hold up the map.
    picture = st.components.v2.component("geo_es_beam_view", html="<div></div>", js=_BEAM_JS, isolate_styles=False)
    picture(data=beam_view_html(view))
