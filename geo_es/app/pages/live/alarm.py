"""Makes an opening noticed by someone who is not looking at the page: its tab, a sound and a notification."""

from pathlib import Path

import streamlit as st

from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.engine.wording import alert_title, is_everyday
from geo_es.analysis.live.snapshot import Snapshot, age_s
from geo_es.messages import Tone, Verdict

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_BOXES = """
    <span>When a band opens:</span>
    <label><input type="checkbox" name="sound"> Sound</label>
    <label><input type="checkbox" name="notification"> Notification</label>
    <small role="status"></small>
"""
_STYLE = (
    "span, label { margin-right: 0.7rem; font-size: 0.875rem; white-space: nowrap; } input { vertical-align: -2px; }"
)
_USUAL_TITLE = "Live · geo-es"
_TITLE_SIGNS = {Tone.ALERT: "\N{LARGE RED CIRCLE}", Tone.UNLIKELY: "\N{LARGE YELLOW CIRCLE}", Tone.NO: "✕"}


def tab_title(verdict: Verdict) -> str:
    sign = _TITLE_SIGNS.get(verdict.tone)
    return f"{sign} {verdict.words} · geo-es" if sign else _USUAL_TITLE


def set_tab_title(verdict: Verdict) -> None:
    st.set_page_config(page_title=tab_title(verdict))


def show_alarm(snapshot: Snapshot) -> None:
    """Show the two boxes, and ring for each alert that is new since the last call. F2 on 10 m does not ring."""
    alerts = [
        {"id": alert["time_utc"] + alert["text"], "title": alert_title(alert), "text": alert["text"]}
        for alert in snapshot["alerts"]
        if age_s(snapshot, alert["time_utc"]) < WINDOW_S and not is_everyday(alert["band"], alert["doubts"])
    ]
    alarm = st.components.v2.component("geo_es_alarm", html=_BOXES, css=_STYLE, js=_SCRIPT)
    alarm(key="live-alarm", data={"alerts": alerts}, width="content")
