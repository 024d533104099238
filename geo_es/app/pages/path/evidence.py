"""What the visitor has fetched, opened and read for one contact. It all goes when the contact changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import streamlit as st

from geo_es.analysis.cases.case import Case
from geo_es.analysis.path.result import NearbyIonosonde, PathResult
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, NO_RIPPLES, RIPPLED, SEE_TRACE
from geo_es.analysis.soundings.nearby import HINT_REACH_KM
from geo_es.analysis.views.network import catalogue
from geo_es.app.pages.path.opened import set_opened
from geo_es.app.parts.ionogram.chooser import chosen_ionogram, forget_ionogram, set_ionogram
from geo_es.app.parts.ionogram.question import ask_flat_or_spread
from geo_es.app.parts.ionogram.viewer import forget_marks, set_marks
from geo_es.app.parts.link import Link
from geo_es.app.parts.to_path import AT_LEAST, wanted_case
from geo_es.earth.geodesic import inverse
from geo_es.model.ionogram import TraceReading
from geo_es.places import Point
from geo_es.radio.stations import Ionosonde
from geo_es.readers.ionograms.picture import Picture
from geo_es.readers.ionograms.sao import SaoFile
from geo_es.readers.soundings.reading import Site
from geo_es.readers.values.times import parse_utc
from geo_es.services.giro.ionograms import IONOGRAM_CREDIT, ListedIonogram

OWN_IONOGRAM, VIEWER = "path-own-ionogram", "path-viewer"
_EVIDENCE, _TRACE = "path-evidence", "path-trace-answer"
_SAME_SITE_KM = 30.0
# The ends in either order, and the time.
Contact = tuple[frozenset[str], str]


@dataclass
class Ionograms:
    """One ionosonde's ionograms at GIRO. `picture` is that of `listed[at]`, and is None until it has come."""

    station: Ionosonde
    listed: list[ListedIonogram] = field(default_factory=list)
    at: int = 0
    picture: Picture | None = None
    fault: str = ""
    credit: str = str(IONOGRAM_CREDIT)


@dataclass
class Evidence:
    """`to_fetch` is what is left of a request. `read` has the old and new value of each input that a click set."""

    contact: Contact
    is_open: bool = False
    to_fetch: list[Literal["readings", "picture"]] = field(default_factory=list)
    ionograms: Ionograms | None = None
    read: dict[str, tuple[Any, Any]] = field(default_factory=dict)

    def ionograms_for(self, path: PathResult) -> Ionograms | None:
        """Another number of hops moves the reflection points, perhaps away from the ionosonde that was asked."""
        station = self.ionograms.station if self.ionograms else None
        is_near = station and (sees(path, station) or offset_km(path, station) <= HINT_REACH_KM)
        return self.ionograms if is_near else None

    def has_picture(self, path: PathResult) -> bool:
        fetched = self.ionograms_for(path)
        return bool(chosen_ionogram(OWN_IONOGRAM) or (fetched and fetched.picture))


def current_evidence(link: Link) -> Evidence:
    """Call this before the inputs are shown: it empties those that came from another contact's ionogram."""
    contact = _contact_of({name: link[name] for name in ("a", "b", "time")})
    evidence: Evidence = st.session_state.setdefault(_EVIDENCE, Evidence(contact))
    if evidence.contact == (contact[0], ""):  # to give the time that was lacking is not to change the contact
        evidence.contact = contact
    if (wanted := wanted_case()) or evidence.contact != contact:
        # A case, a link or the Back button brings values of its own.
        if not wanted and contact != _contact_of(st.query_params):
            forget_reading(link, evidence)
        forget_ionogram(OWN_IONOGRAM)
        forget_marks(VIEWER)
        set_opened(wanted)
        evidence = st.session_state[_EVIDENCE] = Evidence(contact)
        if wanted:
            _restore(link, evidence, wanted.case)
    return evidence


def _restore(link: Link, evidence: Evidence, case: Case) -> None:
    """Show a case's ionogram as fetched if it names its ionosonde and time, and else as the visitor's own."""
    evidence.read = {name: ("", link[name]) for name in ("foes", "ftes")}
    if not (kept := case.ionogram):
        return
    ionogram, network, evidence.is_open = kept.read(), catalogue(), True
    set_marks(ionogram, VIEWER, kept.axes, kept.clicks)
    if not isinstance(ionogram, Picture):
        set_ionogram(OWN_IONOGRAM, SaoFile((ionogram,), ()))
    elif kept.time_utc and kept.ionosonde in network.index:
        listed = [ListedIonogram(kept.ionosonde, parse_utc(kept.time_utc).time_s, 0)]
        evidence.ionograms = Ionograms(network.station(kept.ionosonde), listed, picture=ionogram, credit=kept.credit)
    else:
        set_ionogram(OWN_IONOGRAM, ionogram)


def take_reading(link: Link, evidence: Evidence, reading: TraceReading) -> None:
    name, mhz = ("ftes", reading.ftes_mhz) if reading.foes_mhz is None else ("foes", reading.foes_mhz)
    values: dict[str, Any] = {"foes": "", "ftes": ""} | {name: f"{AT_LEAST * reading.is_lower_bound}{mhz:.1f}"}
    values["height"] = float(round(reading.height_km))
    for name, value in values.items():
        before = evidence.read.get(name, (link[name],))[0] if name == "height" else ""
        evidence.read[name] = before, value
    link.set(**values)


def forget_reading(link: Link, evidence: Evidence) -> None:
    link.set(trace="", **{name: before for name, (before, read) in evidence.read.items() if link[name] == read})


def ask_trace(link: Link) -> None:
    """The buttons have a key of their own, as they hold None where a link has nothing."""
    st.session_state[_TRACE] = link["trace"] or None
    ask_flat_or_spread(_TRACE, on_change=lambda: link.set(trace=st.session_state[_TRACE] or ""))


def turns_on_trace(path: PathResult | None) -> bool:
    return path is not None and path.conclusion in (CONCLUSIONS[each] for each in (SEE_TRACE, RIPPLED, NO_RIPPLES))


def offset_km(path: PathResult, site: Ionosonde | Site) -> float:
    """Return the distance from the nearest reflection point."""
    return min(_apart_km(point, site) for point in path.reflections)


def sees(path: PathResult, site: Ionosonde | Site) -> bool:
    """Say whether an ionosonde may see a reflection point. It is known by its position, as a site has several codes."""
    seeing = (each for point in path.reflections for each in point.ionosondes if each.view != "out")
    return any(_apart_km(each, site) <= _SAME_SITE_KM for each in seeing)


def _apart_km(place: Point | NearbyIonosonde, site: Ionosonde | Site) -> float:
    return float(inverse(place.lat_deg, place.lon_deg, site.lat_deg, site.lon_deg).distance_km)


def contact_s(path: PathResult) -> float | None:
    """Return None unless the path has a time of day."""
    moment = parse_utc(path.time_utc) if path.time_utc else None
    return moment.time_s if moment and moment.has_clock else None


def _contact_of(inputs: Mapping[str, str]) -> Contact:
    return frozenset(inputs.get(end, "").strip().upper() for end in "ab"), inputs.get("time", "").strip()
