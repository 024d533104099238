"""Values that belong to one path, and go when an end is changed: its calls, the example's readings, a tried layer."""

import streamlit as st

from geo_es.app.parts.link import Link

CASE_STUDY = {"a": "VK7RAE", "b": "VK4CZ", "height": 92.0, "freq": "50.057", "foes": "9.4", "time": "2009-01-02 23:04"}
LABELS = ("call_a", "call_b", "report")
_READINGS = ("foes", "height", "time")
_IN_USE, _TYPED = "path-example-in-use", "path-example-typed"
_TRIED, _ENDS_SHOWN = "path-tried", "path-ends-shown"


def example_caption(link: Link) -> str:
    """Say so if any reading is the example's, and remember which for `drop_values_of_path`."""
    typed = st.session_state.get(_TYPED, set())
    names = [name for name in _READINGS if link[name] == CASE_STUDY[name] and name not in typed]
    st.session_state[_IN_USE] = names if _has_example_ends(link) else []
    if not st.session_state[_IN_USE]:
        return ""
    return "This is an example, from Roger Harrison VK2ZRH's article. Type your own places, or paste a cluster spot."


def is_case_study(link: Link) -> bool:
    return _has_example_ends(link) and link["time"] == CASE_STUDY["time"]


def own_value(name: str) -> None:
    """Note that the user set an input, so that it stays even if it equals the example's."""
    st.session_state.setdefault(_TYPED, set()).add(name)


def time_typed(link: Link) -> None:
    """The example's foEs was read at the example's time."""
    own_value("time")
    if "foes" in st.session_state.get(_IN_USE, []) and link["foes"] == CASE_STUDY["foes"]:
        link.reset("foes")


def try_values(link: Link, **values: object) -> None:
    """Set inputs for this path alone."""
    tried = st.session_state.setdefault(_TRIED, {})
    for name, value in values.items():
        tried[name] = tried[name][0] if name in tried else link[name], value
    link.set(**values)


def remember_ends(link: Link) -> None:
    st.session_state[_ENDS_SHOWN] = {end: link[end] for end in "ab"}


def drop_values_of_path(link: Link) -> None:
    # To give the place that a report lacked is not to change the path.
    if any(shown not in ("", link[end]) for end, shown in st.session_state.get(_ENDS_SHOWN, {}).items()):
        link.set(doubts="", **dict.fromkeys(LABELS, ""))
    for name, (before, tried) in st.session_state.pop(_TRIED, {}).items():
        if link[name] == tried:
            link.set(**{name: before})
    if _has_example_ends(link):
        return
    for name in st.session_state.pop(_IN_USE, []):
        if link[name] == CASE_STUDY[name]:
            link.reset(name)


def _has_example_ends(link: Link) -> bool:
    return all(has_example_end(link, end) for end in "ab")


def has_example_end(link: Link, end: str) -> bool:
    return link[end].strip().upper() in (CASE_STUDY["a"], CASE_STUDY["b"])
