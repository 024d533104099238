"""Heard and Not heard. One component serves the whole list, and each press becomes a case.

A press holds all that its case needs, and the browser sends it until it is answered. So a server that has just
restarted can keep it too.
"""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from geo_es.analysis.cases.case import Case, make_case
from geo_es.analysis.cases.fetching import with_loaded
from geo_es.analysis.cases.merging import report_id
from geo_es.analysis.path.wording import is_future
from geo_es.analysis.plan.paths import path_query
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.app.parts.casebook import book
from geo_es.app.parts.casebook.requests import Job
from geo_es.app.parts.ionogram.wording import fault_words
from geo_es.app.parts.soundings_panel import current_soundings
from geo_es.errors import InputError
from geo_es.places import find_home
from geo_es.radio.times import iso_utc
from geo_es.readers.values.times import parse_instant_s

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY, _TAKEN = "plan-presses", "plan-presses-taken"
_MOST_ANSWERS = 100


class _Taken(NamedTuple):
    job: Job
    case_id: str = ""

    def answer(self) -> dict[str, Any]:
        is_new = isinstance(self.job, book.Keeping) and bool(self.job.added)
        return {"fault": self.job.fault, "case_id": self.case_id, "is_new": is_new}


def show_with_buttons(html: str, plan: PlanResult, beacons: list[PlannedBeacon], time_text: str | None) -> None:
    """`html` has a pick for each of `beacons`, in order. A press is for `time_text`, if that is a time in the past."""
    taken: dict[str, _Taken] = st.session_state.setdefault(_TAKEN, {})
    data = {
        "html": html,
        "paths": [path_query(plan, beacon) for beacon in beacons],
        "time": _past_time(time_text),
        "answers": {name: each.answer() for name, each in list(taken.items())[-_MOST_ANSWERS:] if each.job.is_done},
    }
    picks = st.components.v2.component("geo_es_picks", js=_SCRIPT, isolate_styles=False)
    # The presses are not taken in a callback, since a server that has just restarted knows of none.
    sent = picks(key=_KEY, data=data, on_presses_change=_nothing, on_has_casebook_change=_nothing)
    new = {name: _take(press) for name, press in (sent.get("presses") or {}).items() if name not in taken}
    taken |= new
    if any(each.job.is_done for each in new.values()):
        st.rerun()  # to tell of a refusal


def may_have_cases() -> bool:
    """The browser says so only once the map is drawn, so that the map need not wait for the casebook."""
    picks = st.session_state.get(_KEY)
    return picks is not None and bool(picks.get("has_casebook") or st.session_state.get(_TAKEN))


def _nothing() -> None:
    """Streamlit passes on only the values that have a callback."""


def _past_time(text: str | None) -> str:
    with suppress(InputError):
        if text and not is_future(time_s := parse_instant_s(text)):
            return iso_utc(time_s)
    return ""


def _take(press: dict[str, Any]) -> _Taken:
    try:
        if press.get("undo"):
            return _Taken(book.remove(str(press["undo"])))
        case = with_loaded(_case_of(press), current_soundings())
        shown = Case(case.a, case.b, report=press.get("report_before") or None)
        return _Taken(book.keep([case], shown=shown), report_id(case))
    except InputError as fault:
        return _Taken(Job(is_done=True, fault=fault_words(fault)))
    except (KeyError, TypeError, AttributeError):
        return _Taken(Job(is_done=True, fault="This press is damaged. Please press again."))


def _case_of(press: dict[str, Any]) -> Case:
    path = press["path"]
    case = make_case(
        a=find_home(path["a"]),
        b=path["b"],
        call_b=path["call_b"],
        freq_mhz=path["freq"],
        height_km=path["height"],
        time_utc=press["time"],
        report=press["report"],
    )
    return replace(case, heard=bool(press["heard"]))
