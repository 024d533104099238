"""What the visitor's own browser keeps from visit to visit, in its local storage.

The browser's store is the truth, and a session has only a copy. frame.js reports the store whenever it differs from
that copy, with the outcome of each write. A write serves the session at once, whether or not the browser can keep it.
"""

import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from geo_es.app.parts.resuming import finish_resuming, hold_early_input, is_resuming
from geo_es.errors import InputError

STORE_VERSION = 1
_SCRIPT = (Path(__file__).parents[1] / "frame.js").read_text(encoding="utf-8")
_KEY, _COPY = "browser", "browser-copy"
_MOST_LEVELS = 20
_REFUSALS = {
    "full": "This browser's storage is full",
    "forbidden": "This browser does not let the page store anything",
    "newer": "This browser holds what a newer geo-es stored, which we leave alone",
}


class _Write(NamedTuple):
    number: int
    change: Callable[[Any], Any]
    is_update: bool


@dataclass
class _Entry:
    """`text` is the JSON that the browser last reported, and `value` is that after the writes it has yet to make."""

    text: str = "null"
    value: Any = None
    writes: list[_Write] = field(default_factory=list)
    tried_number: int = 0
    refusal: str = ""

    def take(self, text: str, tried_number: int, refusal: str) -> None:
        if (text, tried_number, refusal) == (self.text, self.tried_number, self.refusal):
            return
        writes = [write for write in self.writes if refusal or write.number > tried_number]
        value = _parsed(text)
        for write in writes:
            with suppress(InputError):  # it no longer applies, and the entry stays as the other tab left it
                value = write.change(value)
        self.text, self.value, self.writes, self.tried_number, self.refusal = text, value, writes, tried_number, refusal


@dataclass
class _Copy:
    session: str = field(default_factory=secrets.token_hex)
    report_number: int = 0
    write_count: int = 0
    entries: dict[str, _Entry] = field(default_factory=dict)


def stored(name: str) -> Any:
    """Return what is kept under a name, or None. A visit's first run gets None, and is run again if anything is kept.

    The visitor can edit their storage, so check the value as you would any input.
    """
    return _entry(name).value


def store(name: str, value: Any) -> None:
    """Keep any JSON value under a name, or with None forget it. Call this from a callback, to take effect at once."""
    _write(name, lambda _: value, is_update=False)


def update(name: str, change: Callable[[Any], Any]) -> None:
    """Keep `change(value)` in place of the value, from a callback. `change` may refuse, with an InputError.

    If another tab has changed the value meanwhile, `change` is called again with that, so that neither is lost.
    """
    _write(name, change, is_update=True)


def is_confirmed(name: str) -> bool:
    """Say whether the browser has confirmed every `update` of this name."""
    return not _entry(name).writes


def this_runs_report() -> dict[str, Any]:
    """Return the report of frame.js that started this run. It is empty if the visitor did."""
    return st.session_state.get(_KEY, {}).get("report") or {}


def has_just_loaded() -> bool:
    """Say whether this is a returning visitor's second run, which is the first to know what they keep."""
    return bool(this_runs_report().get("is_on_load"))


def show_refusal(name: str, what: str) -> None:
    """Say so if the browser could not keep an entry. `what` names it, as "your home"."""
    if refusal := _entry(name).refusal:
        st.warning(f"{_REFUSALS[refusal]}, so {what} will last for this visit only.")


def connect_browser() -> None:
    """Run frame.js. Call this before any widget is shown."""
    hold_early_input()
    copy = _copy()
    if copy.report_number:
        finish_resuming()
    writes = [_order(name, entry) for name, entry in copy.entries.items() if entry.writes]
    data = {"version": STORE_VERSION, "session": copy.session, "report": copy.report_number, "writes": writes}
    script = st.components.v2.component("geo_es_frame", js=_SCRIPT)
    script(key=_KEY, data=data | {"is_resuming": is_resuming()}, on_report_change=_take_report)
    if is_resuming():  # a session's first run has no callbacks
        _take_report()


def _copy() -> _Copy:
    copy: _Copy = st.session_state.setdefault(_COPY, _Copy())
    return copy


def _entry(name: str) -> _Entry:
    return _copy().entries.setdefault(name, _Entry())


def _write(name: str, change: Callable[[Any], Any], *, is_update: bool) -> None:
    copy, entry = _copy(), _entry(name)
    entry.value = change(entry.value)
    copy.write_count += 1
    entry.writes = [*(entry.writes if is_update else []), _Write(copy.write_count, change, is_update)]


def _order(name: str, entry: _Entry) -> dict[str, Any]:
    """Return an entry's writes as one, for frame.js."""
    last, kept = entry.writes[-1], {"version": STORE_VERSION, "value": entry.value}
    text = None if entry.value is None else json.dumps(kept, ensure_ascii=False, separators=(",", ":"))
    return {"name": name, "number": last.number, "is_update": last.is_update, "text": text}


def _take_report() -> None:
    if not (report := this_runs_report()):
        return
    copy, texts = _copy(), dict(report["entries"])
    # The first report after a lost connection is addressed to the old session. Its entries are true all the same.
    is_ours = report["session"] == copy.session
    for name in texts.keys() | copy.entries.keys():
        outcome = report["outcomes"].get(name, {}) if is_ours else {}
        entry = copy.entries.setdefault(name, _Entry())
        entry.take(texts.get(name, "null"), outcome.get("number", 0), outcome.get("refusal", ""))
    if is_ours:
        copy.report_number = report["number"]


def _parsed(text: str) -> Any:
    try:
        return _harmless(json.loads(text), _MOST_LEVELS)
    except (ValueError, RecursionError):
        return None


def _harmless(value: Any, levels: int) -> Any:
    """Return a JSON value without what would break its reader: lone surrogates, and nesting past `levels`."""
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    if isinstance(value, list):
        return [_harmless(each, levels - 1) for each in value] if levels else None
    if isinstance(value, dict):
        return {_harmless(key, 0): _harmless(each, levels - 1) for key, each in value.items()} if levels else None
    return value
