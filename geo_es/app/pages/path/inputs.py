"""The Path page's inputs."""

from functools import partial

import streamlit as st

from geo_es.app.pages.path.example import (
    CASE_STUDY,
    LABELS,
    drop_values_of_path,
    has_example_end,
    own_value,
    remember_ends,
    time_typed,
)
from geo_es.app.parts.frequency import take_beacon_frequency
from geo_es.app.parts.link import Link
from geo_es.app.parts.pasting import PASTE_HINT, note_reported_places, take_pasted
from geo_es.app.parts.show import folded
from geo_es.app.parts.soundings_panel import max_gap_input, soundings_input
from geo_es.app.parts.widgets import FOES_HELP, place_input, time_input

ENDS = {"a": "From", "b": "To"}
_HAS_RUN = "path-has-run"


def take_pasted_contact(link: Link) -> None:
    """A record is another contact, so the readings and the hop count of the last one go."""
    if contact := take_pasted(link, own_place="" if has_example_end(link, "a") else link["a"]):
        link.set(time=contact.time, foes="", ftes="", trace="", hops="", doubts=" ".join(contact.doubts))
        link.set(**{name: getattr(contact, name) for name in LABELS})
    elif link["call_a"] and not st.session_state.get(_HAS_RUN):
        note_reported_places({link["a"], link["b"]})  # a link to a report that was pasted on an earlier visit
    st.session_state[_HAS_RUN] = True
    remember_ends(link)


def contact_inputs(link: Link) -> None:
    place_input(link, "a", ENDS["a"], partial(_end_changed, link, "a"), PASTE_HINT)
    st.button("Swap", icon=":material/swap_horiz:", on_click=_swap_ends, args=(link,), type="tertiary", key="swap")
    place_input(link, "b", ENDS["b"], partial(_end_changed, link, "b"), PASTE_HINT)
    st.text_input("Frequency, MHz", placeholder="Such as 50.313", **link.widget("freq"))
    time_input(link, on_change=partial(time_typed, link))


def layer_inputs(link: Link) -> None:
    st.text_input(
        "foEs, MHz",
        placeholder="From the ionogram, if you have it",
        help=FOES_HELP,
        on_change=_foes_typed,
        args=(link,),
        **link.widget("foes"),
    )
    folded("Ionosonde readings", "path-readings", _sounding_inputs)
    folded("More settings", "path-more", partial(_rare_inputs, link))


def place_end(link: Link, name: str, place: str) -> None:
    link.set(**{name: place})
    _end_changed(link, name)
    st.rerun()  # the inputs too


def _end_changed(link: Link, end: str) -> None:
    drop_values_of_path(link)
    take_beacon_frequency(link, end, str(CASE_STUDY["freq"]))


def _rare_inputs(link: Link) -> None:
    st.text_input("Hops", placeholder="The fewest", **link.widget("hops"))
    top = "The top frequency of the Es trace, in place of foEs."
    st.text_input("ftEs, MHz", help=top, on_change=partial(link.set, foes=""), **link.widget("ftes"))
    gyro = "Half of it is taken from ftEs to give foEs."
    st.text_input("Gyrofrequency, MHz", placeholder="The nearest ionosonde's", help=gyro, **link.widget("gyro"))
    chord = "The distance between the two facets of a chordal hop. 0 gives the upper bound."
    st.text_input("Chord, km", placeholder="0", help=chord, **link.widget("chord"))


def _sounding_inputs() -> None:
    soundings_input()
    max_gap_input()


def _foes_typed(link: Link) -> None:
    own_value("foes")
    link.set(ftes="")


def _swap_ends(link: Link) -> None:
    link.set(a=link["b"], b=link["a"], call_a=link["call_b"], call_b=link["call_a"])
