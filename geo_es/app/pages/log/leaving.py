"""A log lives only in its session, so the browser asks before a reload loses it, whichever page is shown."""

import streamlit as st

from geo_es.app.parts.uploads import example, kept_files

RELOAD_LOSES_LOG = "A reload loses the log. Tick rows to keep them as cases."
_SCRIPT = """const ask = (event) => event.preventDefault();
export default () => {
  addEventListener("beforeunload", ask);
  return () => removeEventListener("beforeunload", ask);
};"""


def has_own_log() -> bool:
    return bool(st.session_state.get("log-text", "").strip()) or kept_files("log") not in ([], [example("log")])


def warn_before_leaving() -> None:
    if has_own_log():
        st.components.v2.component("geo_es_leaving", js=_SCRIPT)(key="log-leaving")
