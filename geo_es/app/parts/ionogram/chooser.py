"""Takes the user's own ionogram: a file that is chosen or dropped, or a picture that is pasted."""

import base64
from pathlib import Path

import streamlit as st

from geo_es.app.parts.show import show_error, show_notes
from geo_es.errors import InputError
from geo_es.readers.ionograms.files import read_ionogram_file
from geo_es.readers.ionograms.picture import MAX_IONOGRAM_BYTES, MAX_PIXELS, TOO_MANY_BYTES, Picture
from geo_es.readers.ionograms.sao import SaoFile

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_STYLE = Path(__file__).with_name("controls.css").read_text(encoding="utf-8")
_CONTROLS = f"""<div class="row">
    <button name="open">Open an ionogram</button><button name="remove">Remove</button><input type="file" hidden>
    <small>or paste one. PNG, JPEG, GIF or SAO, up to {MAX_IONOGRAM_BYTES // 2**20} MB and
    {MAX_PIXELS // 10**6} megapixels.</small>
</div>"""


def choose_ionogram(key: str) -> Picture | SaoFile | None:
    """Show the control, with any refusal under it, and return what it holds. A refused file changes nothing."""

    def take() -> None:
        given = st.session_state[key].get("file")
        if not isinstance(given, dict):
            return
        try:
            if given.get("is_too_large"):
                raise InputError(TOO_MANY_BYTES)
            kept = read_ionogram_file(base64.b64decode(given["base64"])) if "base64" in given else None
            st.session_state[f"{key}-chosen"] = kept
        except InputError as fault:
            st.session_state[f"{key}-fault"] = fault

    chosen = chosen_ionogram(key)
    chooser = st.components.v2.component("geo_es_ionogram_chooser", html=_CONTROLS, css=_STYLE, js=_SCRIPT)
    chooser(key=key, data={"max_bytes": MAX_IONOGRAM_BYTES, "has_file": chosen is not None}, on_file_change=take)
    if fault := st.session_state.pop(f"{key}-fault", None):
        show_error(fault)
    if isinstance(chosen, SaoFile) and (skipped := chosen.skipped):
        first = f"The first is record {skipped[0].record}: {skipped[0].reason}."
        show_notes([f"{len(skipped)} of {len(skipped) + len(chosen.ionograms)} records cannot be drawn. {first}"])
    return chosen


def chosen_ionogram(key: str) -> Picture | SaoFile | None:
    """Return what the control holds, whether or not it is shown."""
    return st.session_state.get(f"{key}-chosen")


def set_ionogram(key: str, ionogram: Picture | SaoFile) -> None:
    st.session_state[f"{key}-chosen"] = ionogram


def forget_ionogram(key: str) -> None:
    st.session_state.pop(f"{key}-chosen", None)
