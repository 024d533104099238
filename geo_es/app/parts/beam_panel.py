"""The beam-heading view on the page."""

import streamlit as st

from geo_es.drawing.maps.beam_marks import BeamView
from geo_es.drawing.maps.beam_view import beam_view_html


def show_beam_view(view: BeamView) -> None:
    # st.html strips SVG. Markdown leaves a block of HTML alone as long as it has no blank line, so it is made one line.
    st.markdown(" ".join(beam_view_html(view).split()), unsafe_allow_html=True)
