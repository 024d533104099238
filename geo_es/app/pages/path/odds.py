"""The Path page's section on when the path is likely to open."""

import streamlit as st

from geo_es.analysis.path.result import PathResult
from geo_es.app.parts.show import show_chart
from geo_es.app.parts.text import plain
from geo_es.drawing.charts.odds import path_odds_chart
from geo_es.messages import Code, as_note
from geo_es.model.odds import ODDS_CHECKED


def show_odds(path: PathResult) -> None:
    if not path.odds:
        reasons = (note for note in path.notes if as_note(note).code == Code.NO_ODDS)
        st.markdown(plain(next(reasons, "No odds are given without a frequency.")))
        return
    st.markdown(plain(path.odds.sentence))
    show_chart(path_odds_chart(path.odds, path.midpoint.lon_deg, path.time_utc))
    st.caption(ODDS_CHECKED)
