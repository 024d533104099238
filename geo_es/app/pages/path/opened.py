"""A kept case on the Path page. Its places, readings and gap stand in for the visitor's, for that contact alone."""

from dataclasses import dataclass

import streamlit as st

from geo_es.analysis.cases.case import Case
from geo_es.analysis.soundings.series import Soundings
from geo_es.app.parts.link import Link
from geo_es.app.parts.soundings_panel import current_max_gap_min, current_soundings
from geo_es.app.parts.to_path import WantedCase
from geo_es.app.parts.uploads import remembered
from geo_es.places import Place, find_place

_OPENED = "path-opened"


@dataclass(frozen=True)
class Opened:
    """The visitor's readings and gap are noted as they were, since a later change to either is meant for this case."""

    case_id: str
    case: Case
    fault: str
    soundings: Soundings | None
    visitor_soundings: Soundings | None
    visitor_gap_min: float


def set_opened(wanted: WantedCase | None) -> None:
    st.session_state[_OPENED] = wanted and Opened(
        *wanted, wanted.case.readings.soundings(), current_soundings(), current_max_gap_min()
    )


def opened_case() -> Opened | None:
    return st.session_state.get(_OPENED)


def path_soundings() -> Soundings | None:
    opened, loaded = opened_case(), current_soundings()
    if not (opened and (kept := opened.soundings)):
        return opened.soundings if opened and loaded is None else loaded
    if loaded is None or loaded is opened.visitor_soundings:
        return kept
    return remembered("path-soundings", (loaded, kept), lambda: loaded + kept)


def path_max_gap_min() -> float:
    opened, gap_min = opened_case(), current_max_gap_min()
    return opened.case.max_gap_min if opened and gap_min == opened.visitor_gap_min else gap_min


def path_place(link: Link, end: str) -> Place:
    """A station may have moved or left the list since its case was kept."""
    kept = {place.text: place for place in (opened.case.a, opened.case.b)} if (opened := opened_case()) else {}
    return kept.get(link[end]) or remembered(f"path-{end}", link[end], lambda: find_place(link[end]))


def is_not_heard() -> bool:
    opened = opened_case()
    return opened is not None and opened.case.heard is False


def opened_remark() -> str:
    if not (opened := opened_case()):
        return ""
    not_heard = "This beacon was not heard. It may have been off the air, so its silence says little of the Es."
    return " ".join(
        filter(None, [not_heard * is_not_heard(), f"In this kept case, {opened.fault}." * bool(opened.fault)])
    )
