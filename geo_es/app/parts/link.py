"""Keeps a page's inputs and its URL in step, so that a link reproduces a result."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import streamlit as st

from geo_es.app.parts.browser import stored, this_runs_report
from geo_es.app.parts.resuming import is_resuming, set_unless_shown
from geo_es.errors import InputError, quote
from geo_es.messages import as_note, join_notes
from geo_es.model import limits
from geo_es.readers.values.typed import select_band

# This is one input on every page that has it.
HOME = "home"
_HOME_SETTLED = "home-settled"
_MOST_HOME_CHARS = 200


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
    """Put the page's inputs in the URL, once for each change.

    Each change adds a step to the browser's history, so a URL that already means the same is left alone.
    """
    state = st.session_state
    if (url := state.pop("link-to-publish", None)) is not None:
        st.query_params.from_dict(url)
    state["link-published"] = st.query_params.to_dict()


def settle_home() -> None:
    """Start a visit with the link's home, or else with the remembered one once the browser has told of it."""
    state, remembered = st.session_state, stored(HOME)
    # Set afresh on every run, since Streamlit drops a widget's value on a page that does not show it.
    set_unless_shown(HOME, state.get(HOME, st.query_params.get(HOME, "")))
    is_usable = isinstance(remembered, str) and len(remembered) <= _MOST_HOME_CHARS
    # A resuming tab's empty box would be taken for one that was emptied, and the home be forgotten.
    if is_usable and not state.get(_HOME_SETTLED) and not is_resuming():
        state[HOME], state[_HOME_SETTLED] = state[HOME] or remembered, True


def url_of(page: str, parameters: Mapping[str, Parameter]) -> dict[str, str]:
    """Return a page's inputs. Defaults are written too, so that a link keeps its meaning; blanks are not."""
    values = {name: st.session_state.get(_key(page, name), "") for name in parameters}
    return {
        name: value if isinstance(value, str) else f"{value:.10g}"
        for name, value in values.items()
        if value != "" and value is not False
    }


def _key(page: str, name: str) -> str:
    return name if name == HOME else f"{page}-{name}"


class Link:
    """Make one before the page's widgets, and give each widget `**link.widget(name)`.

    A URL with none of the page's own parameters means its example.
    """

    def __init__(self, page: str, parameters: Mapping[str, Parameter], example: Mapping[str, Any]) -> None:
        self._page, self._parameters = page, parameters
        self.faults: list[InputError] = []
        state = st.session_state
        url = {name: st.query_params[name] for name in parameters if name in st.query_params}
        unsaid = {} if url.keys() - {HOME} else example
        meant = {
            name: self._parsed(name, url[name]) if name in url else unsaid.get(name, parameter.default)
            for name, parameter in parameters.items()
        }
        last_page, last_inputs = state.get("link", ("", {}))
        is_unchanged = page == last_page and url_of(page, parameters) == last_inputs
        # A URL other than the one published, with no widget changed, is the browser's Back button.
        published = {name: text for name, text in state.pop("link-published", url).items() if name in parameters}
        # But a report of the store may have left the browser just before the published URL reached it.
        went_back = published != url and is_unchanged and not this_runs_report()
        arrived = page != last_page
        for name, value in meant.items():
            from_link = name in url or (name != HOME and unsaid is not example)
            if went_back or (arrived and from_link) or self.key(name) not in state:
                set_unless_shown(self.key(name), value)
        self.note_change()
        if all(self[name] == meant[name] for name in meant):
            state["link-to-publish"] = None

    def __getitem__(self, name: str) -> Any:
        return st.session_state[self.key(name)]

    def key(self, name: str) -> str:
        return _key(self._page, name)

    def widget(self, name: str) -> dict[str, Any]:
        return {"key": self.key(name), "persist_state": "session"}

    def note_change(self) -> None:
        """Have the next `publish_link` take in a change that redraws only a fragment, and so makes no new Link."""
        inputs = url_of(self._page, self._parameters)
        st.session_state["link"] = self._page, inputs
        st.session_state["link-to-publish"] = inputs

    def set(self, **values: Any) -> None:
        """Change inputs, from a callback or before their widgets are shown."""
        for name, value in values.items():
            st.session_state[self.key(name)] = value
        self.note_change()

    def reset(self, name: str) -> None:
        st.session_state[self.key(name)] = self._parameters[name].default

    def given(self, name: str) -> Any:
        """Return a text input, or None if it is blank."""
        return self[name].strip() or None

    def _parsed(self, name: str, text: str) -> Any:
        try:
            return self._parameters[name].parse(text)
        except InputError as fault:
            self.faults.append(InputError(join_notes(f"The link's {name} is not used:", as_note(fault))))
            return self._parameters[name].default
