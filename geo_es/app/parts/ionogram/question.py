"""Asks whether the Es trace is flat or spread, beside a sketch of each."""

import base64
from typing import Any

import streamlit as st

from geo_es.drawing.ionograms.sketches import trace_icon

_WORDS = {"flat": "Flat: a thin line", "spread": "Spread: thick, fuzzy"}


def ask_flat_or_spread(key: str, **widget: Any) -> str | None:
    """Return "flat", "spread" or None, which is also `st.session_state[key]`. A second click takes the answer back."""
    with st.container(key=f"{key}-sketches"):
        st.html(f"<style>{''.join(_sketch_rule(key, at, trace) for at, trace in enumerate(_WORDS, 1))}</style>")
        return st.pills(
            "Is the Es trace flat or spread?", list(_WORDS), format_func=_WORDS.__getitem__, key=key, **widget
        )


def _sketch_rule(key: str, place: int, trace: str) -> str:
    """Streamlit would shrink a picture in a label to the height of its text."""
    sketch = base64.b64encode(trace_icon(is_spread=trace == "spread").encode()).decode()
    return (
        f".st-key-{key}-sketches button:nth-of-type({place}) {{ height: 44px; max-height: none; border-radius: 8px; "
        f"padding-left: 72px; background-image: url(data:image/svg+xml;base64,{sketch}); "
        "background-position: 8px center; background-size: 58px; background-repeat: no-repeat; }"
    )
