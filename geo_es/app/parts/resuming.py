"""Saves what a visitor does in an open tab whose session is gone, after a restart or a long loss of connection.

The new session knows none of the tab's widgets, so it runs no callback, and takes its inputs from the URL. We hold what
the tab sent until the page has been drawn once, and then give it to Streamlit again. That has no public interface.
"""

from typing import Any

import streamlit as st
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.common import user_key_from_element_id

_HELD = "early-input"
_BUTTON, _COMPONENT_EVENT = "trigger_value", "json_trigger_value"
_PLAIN_VALUES = ("string_value", "string_array_value", "bool_value", "int_value", "double_value", "double_array_value")


def is_resuming() -> bool:
    return st.session_state.get(_HELD) is not None


def sent_by(key_start: str) -> list[WidgetState]:
    """Return the widgets that the tab was showing whose keys start so, in the first run of a session that resumes."""
    held = st.session_state.get(_HELD) or {}
    return [sent for sent in held.values() if (user_key_from_element_id(sent.id) or "").startswith(key_start)]


def hold_early_input() -> None:
    """Call this at the start of every run."""
    state = _session_state()._state
    widgets = state._new_widget_state
    # A newly opened tab sends no widgets.
    held: dict[str, WidgetState] | None = st.session_state.setdefault(_HELD, {} if widgets.states else None)
    if held is None:
        return
    for widget_id in list(widgets.states):
        if widget_id in widgets.widget_metadata:
            sent = widgets.get_serialized(widget_id)
            # Streamlit has dealt with a newer value, or else the page has the held one already.
            if state._widget_changed(widget_id) or sent == held.get(widget_id):
                held.pop(widget_id, None)
                _send_back(sent)
        elif isinstance(sent := widgets.states[widget_id].value, WidgetState):
            held[widget_id] = sent
            if sent.WhichOneof("value") == _BUTTON:
                del widgets.states[widget_id]  # or it would count twice


def replay_early_input() -> None:
    """Take what is held as the visitor's next step. Call this before any widget is shown."""
    if not is_resuming():
        return
    held, st.session_state[_HELD] = st.session_state[_HELD], None
    known = _session_state()._state._new_widget_state.widget_metadata
    if steps := [sent for sent in held.values() if sent.id in known and sent.WhichOneof("value") != _COMPONENT_EVENT]:
        _session_state().on_script_will_rerun(WidgetStates(widgets=steps))
    for sent in steps:
        _send_back(sent)


def _send_back(sent: WidgetState | None) -> None:
    """Have the tab show a changed value again, since the first run has sent it the URL's."""
    is_changed = sent and sent.WhichOneof("value") in _PLAIN_VALUES and _session_state()._state._widget_changed(sent.id)
    if sent and is_changed and (key := user_key_from_element_id(sent.id)):
        st.session_state[key] = st.session_state[key]


def _session_state() -> Any:
    context: Any = get_script_run_ctx()
    return context.session_state
