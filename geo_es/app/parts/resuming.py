"""Saves what a visitor does in an open tab whose session is gone, after a restart or a long loss of connection.

The new session knows none of the tab's widgets, so it runs no callback. It first draws the page from the URL, without
sending those values to the tab. frame.js then asks for another run, in which whatever the tab shows differently is an
ordinary change, and a button that was pressed meanwhile is pressed again. Streamlit has no public interface for this.
"""

from typing import Any

import streamlit as st
from streamlit.proto.WidgetStates_pb2 import WidgetState
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.common import user_key_from_element_id

_HELD = "early-input"


def is_resuming() -> bool:
    return st.session_state.get(_HELD) is not None


def sent_by(key_start: str) -> list[WidgetState]:
    """Return the widgets that a resuming tab was showing, whose keys start so."""
    held = st.session_state.get(_HELD) or {}
    return [sent for sent in held.values() if (user_key_from_element_id(sent.id) or "").startswith(key_start)]


def set_unless_shown(key: str, value: Any) -> None:
    """Set a widget's value. A resuming tab keeps what it shows, which the visitor may just have typed."""
    if shown := [sent for sent in sent_by(key) if user_key_from_element_id(sent.id) == key]:
        state = _session_state()
        state._old_state[key] = value
        state._new_widget_state.set_from_value(shown[0].id, value)
    else:
        st.session_state[key] = value


def hold_early_input() -> None:
    """Call this at the start of every run."""
    state = _session_state()
    widgets = state._new_widget_state
    # A newly opened tab sends no widgets.
    held: dict[str, WidgetState] | None = st.session_state.setdefault(_HELD, {} if widgets.states else None)
    if held is None:
        return
    for widget_id in widgets.states.keys() - widgets.widget_metadata.keys():
        if isinstance(sent := widgets.states[widget_id].value, WidgetState):
            held[widget_id] = sent
            if sent.trigger_value:
                del widgets.states[widget_id]  # or the press would count twice
            elif (key := user_key_from_element_id(widget_id)) in state._old_state:  # the first run was cut short
                widgets.set_from_value(widget_id, state._old_state[key])


def finish_resuming() -> None:
    """Press the buttons that were pressed too early. Call this before any widget is shown."""
    if not is_resuming():
        return
    held, st.session_state[_HELD] = st.session_state[_HELD], None
    widgets = _session_state()._new_widget_state
    for sent in held.values():
        if sent.trigger_value and sent.id in widgets.widget_metadata:
            widgets.set_from_value(sent.id, True)
            widgets.call_callback(sent.id)


def _session_state() -> Any:
    context: Any = get_script_run_ctx()
    return context.session_state._state
