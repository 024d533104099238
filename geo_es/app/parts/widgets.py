"""Inputs that more than one page has."""

from collections.abc import Callable

import streamlit as st

from geo_es.app.parts.link import Link
from geo_es.model import limits
from geo_es.places.station_names import station_choices

FOES_HELP = "The Es layer's critical frequency: the highest that it returns to an ionosonde straight below."
# The list is put at the end of the page, far from its button for the Tab key. Its box may be drawn after this runs.
_FOCUS_SEARCH = """<script>{
  const focus = (tries) => {
    const search = document.querySelector('[data-testid="stPopoverBody"] input');
    if (search) search.focus();
    if (tries && (!search || document.activeElement !== search)) setTimeout(focus, 50, tries - 1);
  };
  focus(60);
}</script>"""


def place_input(
    link: Link,
    name: str,
    label: str,
    on_change: Callable[[], None] | None = None,
    placeholder: str = "Locator, town or station",
) -> None:
    """A box for any place, with a searchable list of stations beside it. `on_change` follows a change in either."""
    choice_key = f"{link.key(name)}-station"

    def choose() -> None:
        if choice := st.session_state[choice_key]:
            st.session_state[link.key(name)] = station_choices()[choice]
            st.session_state[choice_key], st.session_state[f"{choice_key}-list"] = None, False
            if on_change:
                on_change()

    with st.container(
        horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False, key=f"place-{link.key(name)}"
    ):
        st.text_input(label, placeholder=placeholder, on_change=on_change, **link.widget(name))
        stations = st.popover("List", key=f"{choice_key}-list", on_change="rerun")
    # The list is long, so it is sent only while it is open.
    if stations.open:
        stations.selectbox(
            "Station",
            station_choices(),
            None,
            key=choice_key,
            on_change=choose,
            placeholder="Type to search",
            filter_mode="contains",
            width=340,
        )
        stations.html(_FOCUS_SEARCH, unsafe_allow_javascript=True)


def height_slider(link: Link, on_change: Callable[[], None] | None = None) -> None:
    """The map finds this by its key, and resizes its rings during a drag."""
    st.slider(
        "Es height, km",
        float(limits.HEIGHT.lowest),
        float(limits.HEIGHT.highest),
        step=1.0,
        format="%g",
        help="h'Es, usually 90 to 130 km. An ionosonde sees a circle with this radius.",
        on_change=on_change,
        **link.widget("height"),
    )


def time_input(link: Link, purpose: str | None = None, on_change: Callable[[], None] | None = None) -> None:
    st.text_input("Time, UTC", placeholder="YYYY-MM-DD hh:mm", help=purpose, on_change=on_change, **link.widget("time"))
