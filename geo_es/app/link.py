"""Keeps a page's inputs and its URL in step, so that a link reproduces a result."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import streamlit as st

from geo_es.errors import InputError, quote
from geo_es.model import limits
from geo_es.model.bands import select_band

# These are one input on every page that has them.
_SHARED = ("home",)


class Parameter(NamedTuple):
    default: Any = ""
    parse: Callable[[str], Any] = str


def _parse_switch(text: str) -> bool:
    if text not in ("0", "1"):
        raise InputError(f"a switch must be 0 or 1, not {quote(text)}")
    return text == "1"


TEXT, SWITCH = Parameter(), Parameter(False, _parse_switch)
HEIGHT = Parameter(limits.DEFAULT_HEIGHT_KM, limits.HEIGHT.check)


def band(default: str) -> Parameter:
    return Parameter(default, lambda text: select_band(text).name)


def publish_link() -> None:
    """Put the page's inputs in the URL. That makes the browser redraw, so it is left until last."""
    url = st.session_state["link"][1]
    if st.query_params.to_dict() != url:
        st.query_params.from_dict(url)
    st.session_state["link-published"] = True


class Link:
    """Make one before the page's widgets, and give each widget `**link.widget(name)`."""

    def __init__(self, page: str, parameters: Mapping[str, Parameter], example: Mapping[str, Any]) -> None:
        self._page, self._parameters = page, parameters
        self.faults: list[InputError] = []
        state = st.session_state
        url = {name: st.query_params[name] for name in parameters if name in st.query_params}
        last_page, last_url = state.get("link", ("", {}))
        # A URL that differs from the one published, with no widget changed, is the browser's Back button.
        went_back = state.pop("link-published", False) and url != last_url and self._as_url() == last_url
        if url and (last_page != page or went_back):
            for name, parameter in parameters.items():
                if name in url or (name not in _SHARED and url.keys() - _SHARED):
                    state[self.key(name)] = self._parsed(name, url[name]) if name in url else parameter.default
        for name, parameter in parameters.items():
            if self.key(name) not in state:
                state[self.key(name)] = example.get(name, parameter.default)
        state["link"] = page, self._as_url()

    def __getitem__(self, name: str) -> Any:
        return st.session_state[self.key(name)]

    def key(self, name: str) -> str:
        return name if name in _SHARED else f"{self._page}-{name}"

    def widget(self, name: str) -> dict[str, Any]:
        return {"key": self.key(name), "persist_state": "session"}

    def given(self, name: str) -> Any:
        """Return a text input, or None if it is blank."""
        return self[name].strip() or None

    def _parsed(self, name: str, text: str) -> Any:
        try:
            return self._parameters[name].parse(text)
        except InputError as fault:
            self.faults.append(InputError(f"The link's {name} is not used: {fault}"))
            return self._parameters[name].default

    def _as_url(self) -> dict[str, str]:
        """Defaults are written too, so that a link keeps its meaning; blanks and switches that are off are not."""
        values = {name: st.session_state.get(self.key(name), "") for name in self._parameters}
        return {
            name: value if isinstance(value, str) else f"{value:.10g}"
            for name, value in values.items()
            if value != "" and value is not False
        }
