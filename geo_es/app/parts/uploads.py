"""A visitor's files and what is worked out from them. All of it lives in that visitor's session alone."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import chain, count
from pathlib import Path
from typing import TypeVar

import streamlit as st

from geo_es.app.parts.resuming import sent_by
from geo_es.app.parts.text import plain
from geo_es.errors import InputError
from geo_es.messages import as_note
from geo_es.readers.decoding.source import Source

MAX_PAGE_UNPACKED_BYTES = 2 * 2**30
Value = TypeVar("Value")


def page_source(name: str, content: bytes) -> Source:
    return replace(Source.from_bytes(name, content), max_unpacked_bytes=MAX_PAGE_UNPACKED_BYTES)


def kept_files(name: str) -> list[Source]:
    return st.session_state.get(f"{name}-files", [])


def keep_files(name: str, files: list[Source]) -> None:
    st.session_state[f"{name}-files"] = files


def with_distinct_names(files: list[Source]) -> list[Source]:
    """Number the files that share a name, as "log (2).csv", so that each can be told of and corrected by itself."""
    by_name: dict[str, Source] = {}
    for file in files:
        stem, dot, suffix = file.name.partition(".")
        names = chain([file.name], (f"{stem} ({number}){dot}{suffix}" for number in count(2)))
        name = next(name for name in names if name not in by_name)
        by_name[name] = replace(file, name=name)
    return list(by_name.values())


@cache
def example(name: str) -> Source:
    """Return the made-up "log" or "soundings"."""
    path = Path(__file__).parents[2] / "examples" / f"made_up_{name}.csv"
    return page_source(path.name, path.read_bytes())


def file_input(name: str, label: str, help_text: str | None = None) -> list[Source]:
    """An uploader whose files outlast a change of page, which Streamlit's own do not."""
    key, earlier_key = f"{name}-uploader", f"{name}-earlier"
    # The tab would go on showing the files of a session that is gone. A new key empties it.
    if any(sent.file_uploader_state_value.uploaded_file_info for sent in sent_by(key)):
        st.session_state.setdefault(f"{name}-lost", f"-{secrets.token_hex(4)}")
    key += st.session_state.get(f"{name}-lost", "")

    def keep() -> None:
        earlier = [file for file in st.session_state.get(earlier_key, []) if file in kept_files(name)]
        keep_files(name, earlier + [page_source(file.name, file.getvalue()) for file in st.session_state[key]])

    in_widget = st.file_uploader(label, accept_multiple_files=True, key=key, on_change=keep, help=help_text)
    files = kept_files(name)
    if f"{name}-lost" in st.session_state and f"{name}-files" not in st.session_state:
        st.warning("geo-es was restarted, or the connection was lost. Upload your files again.")
    if earlier := files[: max(0, len(files) - len(in_widget))]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.caption(plain("Loaded: " + (earlier[0].name if len(earlier) == 1 else f"{len(earlier)} files")))
            rest = files[len(earlier) :]
            st.button("Remove", key=f"{name}-remove", on_click=keep_files, args=(name, rest), type="tertiary")
    # A new upload joins the earlier ones, but takes the place of an example.
    st.session_state[earlier_key] = [file for file in earlier if file not in (example("log"), example("soundings"))]
    return files


def remembered(name: str, inputs: object, compute: Callable[[], Value]) -> Value:
    """Keep one result, or one refusal, under each name, until its inputs change."""
    key = f"remembered-{name}"
    if key not in st.session_state or st.session_state[key][0] != inputs:
        st.session_state.pop(key, None)  # frees the old result before the new one is made
        outcome: Value | InputError
        try:
            outcome = compute()
        except InputError as fault:
            outcome = type(fault)(as_note(fault))
        st.session_state[key] = inputs, outcome
    outcome = st.session_state[key][1]
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome


def remembered_fault(name: str) -> InputError | None:
    _, outcome = st.session_state.get(f"remembered-{name}", (None, None))
    return outcome if isinstance(outcome, InputError) else None


def date_order_input(name: str, on_change: Callable[[], None] | None = None) -> None:
    orders = {
        None: "Work it out, or ask",
        "dmy": "Day first: 03/04 is 3 April",
        "mdy": "Month first: 03/04 is 4 March",
        "ymd": "Year first: 24/03/04",
    }
    st.selectbox(
        "Date order",
        list(orders),
        format_func=orders.__getitem__,
        key=f"{name}-date-order",
        persist_state="session",
        placeholder=orders[None],
        on_change=on_change,
    )


def time_inputs(name: str) -> None:
    """Ask how to read the dates and times in the files of this name."""
    date_order_input(name)
    purpose = "For tables kept in local time that do not say so: an offset such as +09:00, or a name like Asia/Tokyo."
    st.text_input("Time zone", placeholder="UTC", help=purpose, key=f"{name}-zone", persist_state="session")


def forget_order_and_zone(name: str) -> None:
    st.session_state[f"{name}-date-order"], st.session_state[f"{name}-zone"] = None, ""


def order_and_zone(name: str) -> tuple[str | None, str | None]:
    """Return the answers to `time_inputs`, whether or not those are shown."""
    return st.session_state.get(f"{name}-date-order"), st.session_state.get(f"{name}-zone", "").strip() or None
