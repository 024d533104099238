"""Takes the visitor from any page to a path."""

from collections.abc import Mapping
from typing import NamedTuple

import streamlit as st

from geo_es.analysis.cases.case import Case
from geo_es.app.parts.link import HOME

AT_LEAST = "≥"
_WANTED, _WANTED_CASE = "path-wanted", "path-wanted-case"


class WantedCase(NamedTuple):
    """`fault` says why its ionogram was left out, if it was."""

    case_id: str
    case: Case
    fault: str


def open_path(query: Mapping[str, object]) -> None:
    """Go to the Path page with these URL parameters. An end that is left out is the home. This may be a callback."""
    given = {name: str(value) for name, value in query.items() if value}
    home = st.session_state.get(HOME, "")
    st.session_state[_WANTED] = {end: home for end in "ab" if home not in given.values()} | given
    st.rerun()


def open_case(case_id: str, case: Case, fault: str = "") -> None:
    """Go to the Path page with a kept case's inputs, and with its evidence, which no URL can hold."""
    st.session_state[_WANTED_CASE] = WantedCase(case_id, case, fault)
    open_path(case_query(case))


def case_query(case: Case) -> dict[str, str | None]:
    numbers = {"freq": case.freq_mhz, "height": case.height_km, "chord": case.chord_km, "hops": case.hops}
    numbers |= {"foes": case.foes_mhz, "ftes": case.ftes_mhz, "gyro": case.gyro_mhz}
    query = {
        name: f"{AT_LEAST * (case.is_lower_bound and name in ('foes', 'ftes'))}{value:.10g}"
        for name, value in numbers.items()
        if value
    }
    time = (case.time_utc or "").removesuffix(":00Z").removesuffix("Z").replace("T", " ")
    labels = {name: getattr(case, name) for name in ("call_a", "call_b", "report", "trace")}
    return {"a": case.a.text, "b": case.b.text, "time": time, "doubts": " ".join(case.doubts), **query, **labels}


def wanted_case() -> WantedCase | None:
    return st.session_state.pop(_WANTED_CASE, None)


def wanted_path() -> dict[str, str] | None:
    return st.session_state.pop(_WANTED, None)
