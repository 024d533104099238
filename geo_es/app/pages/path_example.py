"""The example that the Path page opens on. Its readings belong to its path, and go when an end is changed."""

import streamlit as st

from geo_es.app.parts.link import Link

CASE_STUDY = {"a": "VK7RAE", "b": "VK4CZ", "height": 92.0, "freq": "50.057", "foes": "9.4", "time": "2009-01-02 23:04"}
_READINGS = {"foes": "foEs (9.4 MHz)", "height": "height (92 km)", "time": "date (2 January 2009)"}
_IN_USE, _TYPED = "path-example-in-use", "path-example-typed"


def example_caption(link: Link) -> str:
    """Say which inputs are the example's, if any, and remember them for `drop_example_values`."""
    typed = st.session_state.get(_TYPED, set())
    names = [name for name in _READINGS if link[name] == CASE_STUDY[name] and name not in typed]
    st.session_state[_IN_USE] = names if _has_example_ends(link) else []
    if not st.session_state[_IN_USE]:
        return ""
    readings = ", ".join(_READINGS[name] for name in names)
    return f"From the article's case study, until you change an end: {readings}."


def own_value(name: str) -> None:
    """Note that the user set an input, so that it stays even if it equals the example's."""
    st.session_state.setdefault(_TYPED, set()).add(name)


def drop_example_values(link: Link) -> None:
    if _has_example_ends(link):
        return
    for name in st.session_state.pop(_IN_USE, []):
        if link[name] == CASE_STUDY[name]:
            link.reset(name)


def _has_example_ends(link: Link) -> bool:
    return {link[end].strip().upper() for end in "ab"} == {CASE_STUDY["a"], CASE_STUDY["b"]}
