"""A path's verdict and notes, in plain sentences."""

import math
import time
from dataclasses import replace

from geo_es.analysis.hop.figures import HopResult
from geo_es.analysis.path.ionogram import evidence_station
from geo_es.analysis.path.other_layer import OtherLayer
from geo_es.analysis.path.result import MatchedSounding, NearbyIonosonde, PathResult, Reflection
from geo_es.analysis.soundings.conclusions import (
    CONCLUSIONS,
    FLAT,
    NEARLY_FLAT,
    NO_RIPPLES,
    ONLY_A_LIMIT,
    RIPPLED,
    SAW_NO_ES,
    SEE_TRACE,
    TOO_WEAK,
)
from geo_es.analysis.views.archives import ionogram_links, ionogram_local_time, no_recent_data_warning
from geo_es.analysis.views.network import catalogue, station_notes
from geo_es.analysis.views.verdicts import IN_VIEW, NOT_IN_VIEW, VIEW_TONES, view_words
from geo_es.messages import Note, Tone, Verdict, join_notes
from geo_es.model import plane
from geo_es.model.refraction import lowest_height_km
from geo_es.places import Place, point_words
from geo_es.radio.stations import Ionosonde
from geo_es.readers.stations import doubt_km
from geo_es.wording import BOUND_WORDS, how_often, month_name, percent

_HIGHEST_ES_KM = 150.0
_CLOCKS_DIFFER_BY_S = 600
_CASE_STUDY_ENDS = {"QE38eu", "QG62lp"}
_CONCLUSION_TONES = {
    FLAT: Tone.YES,
    NEARLY_FLAT: Tone.LIKELY,
    RIPPLED: Tone.LIKELY,
    NO_RIPPLES: Tone.NO,
    SEE_TRACE: Tone.UNLIKELY,
    TOO_WEAK: Tone.NO,
    SAW_NO_ES: Tone.NO,
    ONLY_A_LIMIT: Tone.PLAIN,
}


def path_verdict(path: PathResult, other: OtherLayer | None) -> Verdict:
    """`other` is what `other_layer` found. It bears only on the next step."""
    if path.conclusion:
        return _concluded_verdict(path, other)
    verdict = _view_verdict(path, other)
    if not path.is_too_short():
        return verdict
    step = "Check both places. If they are right, ground wave or tropo is likelier than Es."
    return replace(verdict, words=f"{verdict.words}; too short for Es", tone=Tone.NO, next_step=step)


def path_caption(path: PathResult) -> str:
    """Return the line that names a path wherever it is saved: calls, date, frequency and height."""
    freq = f"{path.freq_mhz:.10g} MHz" if path.freq_mhz else ""
    parts = " to ".join(path.end_names()), when_words(path.time_utc), freq, f"Es at {path.height_km:g} km"
    return f"{', '.join(filter(None, parts))}."


def when_words(time_utc: str | None) -> str:
    """Return '2 January 2009, 23:04 UTC', or as much of that as is known."""
    if not time_utc:
        return ""
    year, month, day = map(int, time_utc[:10].split("-"))
    return f"{day} {month_name(month)} {year}" + (f", {time_utc[11:16]} UTC" if "T" in time_utc else "")


def is_future(time_s: float) -> bool:
    return time_s > time.time() + _CLOCKS_DIFFER_BY_S


def conclusion_details(path: PathResult) -> list[str]:
    """Return what goes under the verdict, folded: the margin, the chordal limit, the loss, and luck."""
    if path.margin_mhz is None:
        return []
    deciding = path.deciding()
    bound = BOUND_WORDS[deciding.foes_bound if deciding else None]
    details = [
        f"With foEs {bound}{path.foes_mhz:.2f} MHz, a flat layer's MUF is {bound}{path.muf_mhz:.1f} MHz"
        + ("." if bound else f", {_margin(path.margin_mhz, path.freq_mhz)}.")
    ]
    if path.margin_mhz < 0:
        limit = f"{bound}{path.chordal_muf_mhz:.1f} MHz"
        details.append(f"A rippled layer's limit, by petit chordal hop, is {limit} by our own geometry.")
        if path.loss_db is None:
            details.append("A weak signal can pass a flat layer's MUF, but ITU-R P.534 gives no loss for this case.")
        elif not bound:
            details.append(f"A flat layer could still pass a signal, with {path.loss_db:.0f} dB of loss (ITU-R P.534).")
    if path.mode == "unexplained":
        details.append(_trapping(path))
    return list(filter(None, [*details, _chance_sentence(deciding) if deciding else ""]))


def _concluded_verdict(path: PathResult, other: OtherLayer | None) -> Verdict:
    point, ionosonde = path.leading()
    place = CONCLUSIONS.index(path.conclusion)
    tone = _CONCLUSION_TONES[place]
    is_part_seen = path.hops > 1 and not all(each.sounding for each in path.reflections)
    if tone == Tone.YES and (path.doubts or is_part_seen or ionosonde.verdict != IN_VIEW):
        tone = Tone.LIKELY
    view = f"{view_words(ionosonde.verdict, ionosonde.name)}: {_reflection_sentence(path, point, ionosonde)}"
    step = _ionogram_step(path, ionosonde.code, ionosonde.name, asks_for_trace=place == SEE_TRACE)
    sentence = join_notes(path.findings, view, _no_recent_data(path, ionosonde))
    step = join_notes(step, other.sentence if other else "")
    return Verdict(CONCLUSIONS[place] or "", tone, sentence, step, _links(path, [ionosonde.code]))


def _view_verdict(path: PathResult, other: OtherLayer | None) -> Verdict:
    point, ionosonde = path.leading()
    words, tone = view_words(ionosonde.verdict, ionosonde.name), VIEW_TONES[ionosonde.verdict]
    where = _reflection_sentence(path, point, ionosonde)
    sentence = join_notes(where[0].upper() + where[1:], path.findings)
    otherwise = other.sentence if other else ""
    hinting = evidence_station(path) if path.readings() else None
    hint_step = _ionogram_step(path, hinting.code, hinting.name, is_hint=True) if hinting else ""
    hint_links = _links(path, [hinting.code] if hinting else [])
    if ionosonde.verdict == NOT_IN_VIEW:
        return Verdict(words, tone, sentence, join_notes(hint_step, otherwise) or _when_it_opens(path), hint_links)
    if ionosonde.running is False:
        state = "was closed or silent then" if path.time_utc else "is closed or silent"
        step = hint_step if path.time_utc else Note("If the contact was years ago, give its time.", "--time")
        words = f"{words}, but {ionosonde.name} {state}"
        return Verdict(words, Tone.NO, sentence, join_notes(step, otherwise), hint_links)
    step = join_notes(_ionogram_step(path, ionosonde.code, ionosonde.name), _settling(path, ionosonde), otherwise)
    links = _links(path, [point.best_witness for point in path.reflections if point.best_witness])
    return Verdict(words, tone, join_notes(sentence, _no_recent_data(path, ionosonde)), step, links)


def _listed(code: str) -> Ionosonde | None:
    """A file of soundings may bring an ionosonde that is not in the station list."""
    return catalogue().station(code) if code in catalogue().index else None


def _links(path: PathResult, codes: list[str]) -> tuple[tuple[str, str], ...]:
    links = {}
    for station in filter(None, map(_listed, codes)):
        pages = ionogram_links(station, path.time_s())
        for service, url in pages.items():
            links[f"Ionograms of {station.name}" + (f" at {service}" if len(pages) > 1 else "")] = url
    return tuple(links.items())


def _no_recent_data(path: PathResult, ionosonde: NearbyIonosonde) -> str:
    station = _listed(ionosonde.code)
    has_replied = any(each.ionosonde == ionosonde.code for each in path.readings())
    if not station or has_replied or ionosonde.running is False:
        return ""
    return no_recent_data_warning(station._replace(last_data=ionosonde.last_data or ""), path.time_s())


def _reflection_sentence(path: PathResult, point: Reflection, ionosonde: NearbyIonosonde) -> str:
    where = point_words(point.locator, point.lat_deg, point.lon_deg)
    subject = f"one hop of {path.distance_km:,.0f} km"
    if path.hops > 1:
        subject = f"hop {path.reflections.index(point) + 1} of {path.hops}"
    elif path.needs_refraction:
        subject += ", helped by refraction in the air,"
    apart = f"{ionosonde.offset_km:,.0f} km"
    if ionosonde.verdict == NOT_IN_VIEW:
        reach = f"sees only {ionosonde.view_radius_km:.0f} km around it"
        seen = f"the nearest running ionosonde, {ionosonde.name}, is {apart} away and {reach}"
    elif ionosonde.verdict == IN_VIEW:
        seen = f"{ionosonde.name} is {apart} away"
    else:
        seen = f"it is {percent(ionosonde.share_in_view)} likely that {ionosonde.name} sees that point"
    return f"{subject} reflects over {where}; {seen}" + (f" ({ionosonde.status})." if ionosonde.status else ".")


def _ionogram_step(
    path: PathResult, code: str, name: str, *, asks_for_trace: bool = False, is_hint: bool = False
) -> str:
    station = _listed(code)
    has_clock = "T" in (path.time_utc or "")
    if asks_for_trace and not (station and has_clock):
        return Note("Say whether the ionogram's Es trace is flat or spread.", "--trace")
    if not station or not ionogram_links(station):
        return f"We know of no public ionograms of {name}; ask its operator."
    if is_future(path.time_s()):
        return Note("That time is in the future, so there is no ionogram yet.", "--time")
    if not path.time_utc or not has_clock:
        return Note("Give the time of the contact, to find its ionogram.", "--time")
    local = ionogram_local_time(station, path.time_s())
    when = when_words(path.time_utc) + (f" ({local})" if local else "")
    if is_hint:
        return f"For a hint, open {name}'s ionogram for {when}."
    step = f"Open the ionogram for {when}"
    if asks_for_trace:
        return Note(f"{step}, and say whether its Es trace is flat or spread.", "--trace")
    if path.required_foes_mhz and path.foes_mhz is None and not path.conclusion:
        return f"{step}, and look for a foEs of {path.required_foes_mhz:.1f} MHz or more."
    return f"{step}."


def _settling(path: PathResult, ionosonde: NearbyIonosonde) -> str:
    is_coarse = any(len(end.locator) == 4 for end in (path.a, path.b))
    return "Six-character locators would give a surer answer." if is_coarse and ionosonde.verdict != IN_VIEW else ""


def _when_it_opens(path: PathResult) -> str:
    if path.odds:
        when = f"in {month_name(path.odds.best_month)}, near {path.odds.best_hour_utc:02}:00 UTC"
        return f"No usual Es height brings it into view. To work this path, the best time is {when}."
    step = "" if path.freq_mhz else Note("Give the frequency to see when the path is likely to open.", "--freq")
    return join_notes("No usual Es height brings it into view.", step)


def need_sentence(hop: HopResult) -> str:
    """Say what foEs the frequency needs; empty if foEs is known, or the frequency is not."""
    if hop.foes_mhz is not None or not hop.required_foes_mhz:
        return ""
    return f"On {hop.freq_mhz:g} MHz a flat Es layer needs a foEs of {hop.required_foes_mhz:.2f} MHz."


def mode_sentence(hop: HopResult) -> str:
    """Say what a bare hop's foEs means for the frequency; empty if no foEs is known."""
    if hop.muf_mhz is None:
        return ""
    muf = f"With foEs {hop.foes_mhz:.2f} MHz, the path's MUF is {hop.muf_mhz:.1f} MHz"
    if hop.margin_mhz is None:
        return f"{muf}."
    limit = f"{hop.chordal_muf_mhz:.1f} MHz by our own geometry"
    ending = {
        "plane": ", so a flat Es layer can carry it.",
        "chordal": f". A rippled layer could carry it, by petit chordal hop (limit {limit}). {_rival(hop)}",
        "unexplained": f", which is past the chordal limit too ({limit}). {_trapping(hop)}",
    }
    return f"{muf}, {_margin(hop.margin_mhz, hop.freq_mhz)}{ending[hop.mode]}"


def _margin(margin_mhz: float, freq_mhz: float | None) -> str:
    return f"{abs(margin_mhz):.1f} MHz {'above' if margin_mhz >= 0 else 'short of'} {freq_mhz:g} MHz"


def _trapping(hop: HopResult) -> str:
    return (
        f"Layer trapping would need at least {hop.fewest_reflections} reflections; tropo, meteor scatter or another "
        "cloud is the more likely cause."
    )


def _chance_sentence(sounding: MatchedSounding) -> str:
    chance = {"plane": sounding.chance_plane, "chordal": sounding.chance_chordal}.get(sounding.mode)
    if chance is None:
        return ""
    if sounding.chance_source == "odds":
        return f"By the long-term odds, foEs is that high {how_often(chance)} anyway."
    if not chance:
        return "It was not that high at this hour on any sounded day within two weeks."
    return f"On the days around, foEs was that high at this hour {how_often(chance)}."


def _rival(hop: HopResult) -> str:
    if hop.loss_db is None:
        return "So might a weak signal past a flat layer; ITU-R P.534 gives no loss for this case."
    return f"So could a flat one, with {hop.loss_db:.0f} dB of loss (ITU-R P.534)."


def path_notes(a: Place, b: Place, reflections: list[Reflection], distance_km: float, height_km: float) -> list[str]:
    # A doubt about a position is told only if it is large enough to carry a point across the edge of a view.
    nearby = [ionosonde for point in reflections for ionosonde in point.ionosondes]
    to_edge_km = min(abs(ionosonde.margin_km) for ionosonde in nearby)
    notes = [note for end in (a, b) if not end.doubt or doubt_km(end.name) >= to_edge_km for note in end.notes]
    near_edge = (each for each in nearby if abs(each.margin_km) <= min(doubt_km(each.code), each.view_radius_km))
    notes += station_notes(catalogue().station(each.code) for each in near_edge if each.code in catalogue().index)
    fewer_hops = int(plane.fewest_hops(distance_km, height_km)) - 1
    needed_km = lowest_height_km(distance_km / fewer_hops) if fewer_hops else math.inf
    if needed_km <= _HIGHEST_ES_KM:
        count = "one hop" if fewer_hops == 1 else f"{fewer_hops} hops"
        # Rounded up, so that the height printed does work.
        notes.append(f"A layer at {math.ceil(needed_km * 10) / 10:.1f} km or higher would make this {count}.")
    if {a.locator, b.locator} == _CASE_STUDY_ENDS:
        notes.append(
            "Harrison's article puts this path's reflection point in Canberra's view. On the WGS-84 geodesic it "
            'is 142 km from Canberra and 73 km from Camden, the article\'s "Sydney".'
        )
    return notes
