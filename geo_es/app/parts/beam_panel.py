"""The beam-heading view on the page."""

import streamlit as st

from geo_es.drawing.maps.beam.marks import BeamView
from geo_es.drawing.maps.beam.view import beam_view_html

_SCRIPT = 'export default ({ data, parentElement }) => { parentElement.querySelector("div").innerHTML = data; };'


def show_beam_view(view: BeamView) -> None:
    # st.html strips SVG, and Markdown's parser is slow enough with so much of it to hold up the map.
    picture = st.components.v2.component("geo_es_beam_view", html="<div></div>", js=_SCRIPT, isolate_styles=False)
    picture(data=beam_view_html(view))
