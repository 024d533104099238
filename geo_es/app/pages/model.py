"""The Model page."""

import streamlit as st

from geo_es.analysis.hop.tables import common_paths_table, limiting_case_table
from geo_es.app.parts.ionogram.figure import show_figure
from geo_es.app.parts.link import Link, Parameter
from geo_es.app.parts.show import show_chart, show_table
from geo_es.app.parts.verdict import show_verdict
from geo_es.app.parts.widgets import FOES_HELP
from geo_es.drawing.charts.path import m_factor_curves
from geo_es.drawing.ionograms.sketches import teaching_sketch
from geo_es.drawing.tables.rows import Rows
from geo_es.messages import Verdict
from geo_es.model import limits

PARAMETERS = {"foes": Parameter("9")}
_EXPLANATION = """
The model is from Roger Harrison VK2ZRH, *On sporadic E VHF propagation and solving a mystery about maximum
usable frequencies*, Part 1.

- **Flat (plane) layer.** Sporadic E is a thin sheet of ions 90 to 130 km up. Straight overhead it returns frequencies
  up to **foEs**. A ray that meets it at an incidence *i* is returned up to the **MUF**, foEs / cos *i*. That multiplier
  is the **M factor**. The Earth's curve limits it to about 6, and a straight hop to about 2,250 km. The air bends a hop
  about 150 km further.
- **View.** An ionosonde's 90° beam lights a circle whose radius is the layer's height. Only a reflection point in that
  circle can be checked against its ionogram.
- **Petit chordal hop.** In a rippled layer, two tilted facets can share the bending, which nearly doubles the MUF.
- **Layer trapping.** Still higher frequencies would need three or more reflections inside the layer.

Part 1 names those two modes but gives no equations, so the chordal figures and the trapping bound are **our own
geometry**. They say what is possible, not what happened.
"""
_READING_AN_IONOGRAM = """
An ionosonde sends pulses straight up, and plots each echo's height against its frequency. Es is the low, level trace.

- **h'Es** is the lowest height of that trace.
- **foEs** is where the trace of the ordinary wave ends. The MUF comes from it.
- **fxEs** is where the extraordinary wave's ends. It is higher by half the gyrofrequency: 0.3 to 0.8 MHz.
- **ftEs** is the very end, of either wave. If you cannot tell the two apart, take it as fxEs, and subtract.
- **fbEs**: below this frequency, Es hides the layers above it.
- **Multiples** lie at two or three times h'Es. The pulse has bounced between the ground and the same layer.
- **Spread Es** is a thick, fuzzy trace. Echoes come from the sides too, so the layer is probably rippled.

**The trace's end tends to overstate foEs.** At Pruhonice, 90% of 282 values of 6 MHz or more were above the overhead
ordinary wave's, by about 1 MHz on average (Laštovička and others 2012, *J. Atmos. Solar-Terr. Phys.* 74, 51–54).
"""
# Heading and decimals of each column.
_COLUMNS = {
    "height_km": ("h'Es km", 0),
    "elevation_deg": ("Elevation", 0),
    "incidence_deg": ("Incidence", 2),
    "distance_km": ("Distance km", 1),
    "m_factor": ("M factor", 2),
    "muf_mhz": ("MUF MHz", 2),
    "foes_for_6m_mhz": ("foEs for 50.5", 2),
    "foes_for_fm_mhz": ("foEs for 98", 2),
    "foes_for_2m_mhz": ("foEs for 144.5", 2),
    "approximate_distance_km": ("Longest hop km, eq. 1.2", 1),
    "approximate_muf_mhz": ("Its MUF, eq. 1.3", 1),
    "exact_distance_km": ("Exact km", 1),
    "exact_muf_mhz": ("Exact MUF", 1),
}


def show() -> None:
    link = Link("model", PARAMETERS, {})
    sentence = "A path's MUF is foEs times the M factor, and the M factor is highest for a low layer and a low ray."
    show_verdict(Verdict("", sentence=sentence))
    chart, words = st.columns(2, gap="medium")
    with chart:
        st.subheader("M factor, as in Figure 6", anchor=False)
        show_chart(m_factor_curves())
    words.markdown(_EXPLANATION)
    st.subheader("How to read an ionogram", anchor=False)
    sketch, terms = st.columns(2, gap="medium")
    with sketch:
        show_figure(teaching_sketch(), "model-ionogram")
        show_figure(teaching_sketch(is_spread=True), "model-spread-ionogram")
    terms.markdown(_READING_AN_IONOGRAM)
    foes_mhz = limits.FOES.check(
        st.text_input("foEs for the tables, MHz", help=FOES_HELP, width=240, **link.widget("foes"))
    )
    st.subheader("Table 1: the longest hop", anchor=False)
    st.caption("The article prints it from two approximations. geo-es decides everything with the exact figures.")
    _table(limiting_case_table(foes_mhz), "table-1")
    st.subheader("Table 2: common paths", anchor=False)
    st.caption("The article rounds the foEs columns up to 0.1 MHz, and takes its distances from rounded angles.")
    _table(common_paths_table(foes_mhz), "table-2")


def _table(rows: Rows, stem: str) -> None:
    show_table(
        [{_COLUMNS[name][0]: round(value, _COLUMNS[name][1]) for name, value in row.items()} for row in rows], stem
    )
