"""The Path page's section on when the path is likely to open."""

import streamlit as st

from geo_es.analysis.path.odds import NO_ODDS
from geo_es.analysis.path.result import PathResult
from geo_es.app.parts.show import show_chart
from geo_es.app.parts.text import plain
from geo_es.drawing.charts.odds import path_odds_chart
from geo_es.model.odds import ODDS_CHECKED


def show_odds(path: PathResult) -> None:
    if not path.odds:
        st.markdown(plain(next(note for note in path.notes if note.startswith(NO_ODDS))))
        return
    st.markdown(plain(path.odds.sentence))
    show_chart(path_odds_chart(path.odds, path.midpoint.lon_deg, path.time_utc))
    st.caption(ODDS_CHECKED)
