"""Has the browser say "Not listening" by itself, since a listener that ends takes its page's server with it."""

from pathlib import Path

import streamlit as st

from geo_es.app.pages.live.alarm import tab_title
from geo_es.messages import Tone, Verdict

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_LOST = Verdict(
    "Not listening",
    Tone.NO,
    "geo-es has stopped, or this page cannot reach it. So the state of the band is not known, and all below is old.",
    "Start geo-es again. This page will then go on.",
)


def watch_connection() -> None:
    script = st.components.v2.component("geo_es_connection", js=_SCRIPT)
    texts = {"title": tab_title(_LOST), "words": _LOST.words, "sentence": _LOST.sentence, "step": _LOST.next_step}
    script(key="live-connection", data=texts, width="content")
