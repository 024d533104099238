"""A page of the shared parts, for test_map.py."""

import numpy as np
import streamlit as st

from geo_es import find_place
from geo_es.app.parts.map_view import show_beam_view, show_map
from geo_es.drawing.maps.beam.marks import BeamMark, BeamView
from geo_es.drawing.maps.scene import Scene


@st.fragment
def cloud_map():
    scene = Scene("", "a cloud", 0)
    scene.frame([[-10, 40], [20, 55]])
    scene.point("home", 50, 0, "Home")
    scene.point("cloud", 48, 5, "A cloud", opacity=0.4 if st.toggle("Fade") else 1, rows=np.array([3, 5]))
    show_map(scene, "map", on_pick=lambda rows: st.session_state.update(rows=rows.tolist()))
    st.text(f"picked {st.session_state.get('rows')}")


cloud_map()
show_beam_view(BeamView(find_place("IO91"), [BeamMark("cloud", 48, 5, "**a** <i>:red[b]", "one\n\n# two")]))
