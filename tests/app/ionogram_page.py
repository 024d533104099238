"""A page of the ionogram's parts, in a column as narrow as the one beside a verdict. For test_ionogram_parts.py."""

import streamlit as st

from geo_es.app.parts.browser import connect_browser
from geo_es.app.parts.ionogram.chooser import choose_ionogram
from geo_es.app.parts.ionogram.figure import show_figure
from geo_es.app.parts.ionogram.question import ask_flat_or_spread
from geo_es.app.parts.ionogram.viewer import show_ionogram
from geo_es.drawing.ionograms.sketches import case_study_sketch
from geo_es.readers.ionograms.sao import SaoFile

connect_browser()
with st.container(width=560):
    chosen = choose_ionogram("own")
    if chosen is None:
        show_figure(case_study_sketch(8.72), "sketch")
    else:
        show_ionogram(
            chosen.nearest(None) if isinstance(chosen, SaoFile) else chosen,
            "viewer",
            station="XX000",
            needed_foes_mhz=8.72,
            gyro_mhz=1.2,
            on_read=lambda reading: st.session_state.update(read=f"{reading.ftes_mhz} {reading.height_km}"),
        )
    st.text(f"trace: {ask_flat_or_spread('trace')}")
    st.text_input("Read", key="read")
