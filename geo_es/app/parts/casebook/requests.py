"""Runs jobs that need the browser's database. A job is a generator: it yields a request, and is sent the answer."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from pathlib import Path
from threading import RLock
from typing import Any, TypeVar
from uuid import uuid4

import streamlit as st

from geo_es.app.parts.ionogram.wording import fault_words
from geo_es.errors import InputError

_SCRIPT = Path(__file__).with_name("database.js").read_text(encoding="utf-8")
_KEY, _SESSION = "casebook-database", "casebook-session"
_CAUSES = {
    "QuotaExceededError": "this browser's storage is full. Free some space, or remove some cases, and try again",
    "VersionError": "this browser's casebook was made by a newer geo-es, and only that can open it",
}
_FORBIDDEN = "this browser does not let geo-es use its storage. Allow site data for this address, and try again"

Steps = Generator[dict[str, Any], Any, None]


@dataclass
class Job:
    """A job adds its results to these as it goes. It has succeeded if it is done and has no fault.

    `is_old` says that the casebook has changed since this was read, and that a new answer is on its way.
    """

    is_done: bool = False
    is_old: bool = False
    fault: str = ""


SomeJob = TypeVar("SomeJob", bound=Job)


@dataclass
class _Session:
    """`changes` counts the times that what has been read may have gone out of date."""

    waiting: dict[str, tuple[Job, Steps, dict[str, Any]]] = field(default_factory=dict)
    reads: dict[str, "_Read"] = field(default_factory=dict)
    changes: int = 0
    is_read: bool = False
    # Streamlit starts a new run without waiting for the last to end.
    lock: Any = field(default_factory=RLock)

    def advance(self, job: Job, steps: Steps, answer: dict[str, Any]) -> None:
        try:
            if "error" in answer:
                request = steps.throw(InputError(_CAUSES.get(answer["error"], _FORBIDDEN)))
            else:
                request = steps.send(answer.get("result"))
            self.waiting[uuid4().hex] = job, steps, request
        except StopIteration:
            job.is_done = True
        except InputError as fault:
            job.is_done, job.fault = True, fault_words(fault)


@dataclass
class _Read:
    asked: object
    changes: int
    job: Any
    earlier: Any = None


def start_change(job: SomeJob, steps: Steps) -> SomeJob:
    session = _session()

    def then_read_again() -> Steps:
        try:
            yield from steps
        finally:
            session.changes += 1

    with session.lock:
        session.advance(job, then_read_again(), {})
    return job


def read(name: str, asked: object, job: SomeJob, steps_of: Callable[[SomeJob], Steps]) -> SomeJob:
    """Read once, and again after each change. Meanwhile the last answer to the same question stands."""
    session = _session()
    with session.lock:
        session.is_read, last = True, session.reads.get(name)
        if last is None or last.asked != asked or (last.job.is_done and last.changes != session.changes):
            earlier = last.job if last and last.asked == asked else None
            last = session.reads[name] = _Read(asked, session.changes, job, earlier)
            session.advance(job, steps_of(job), {})
        return last.job if last.job.is_done or not last.earlier else replace(last.earlier, is_old=True)


def connect_casebook() -> None:
    """Call this after the page. It sends nothing unless the page has used the casebook."""
    session = _session()
    with session.lock:
        is_read, session.is_read = session.is_read, False
        requests = {name: request for name, (_, _, request) in session.waiting.items()}
        if not is_read:  # no word of other tabs' changes will come
            session.reads.clear()
    if is_read or requests:
        database = st.components.v2.component("geo_es_casebook", js=_SCRIPT)
        data = {"requests": requests, "run": uuid4().hex if requests else ""}
        database(key=_KEY, data=data, on_answers_change=_take_answers, on_changed_change=_note_change)


def _session() -> _Session:
    return st.session_state.setdefault(_SESSION, _Session())


def _take_answers() -> None:
    session, answers = _session(), st.session_state[_KEY].get("answers") or {}
    with session.lock:
        for name, answer in answers.items():
            if waiting := session.waiting.pop(name, None):
                session.advance(*waiting[:2], answer)


def _note_change() -> None:
    _session().changes += 1
