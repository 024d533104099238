"""A path's verdict and notes, in plain sentences."""

import math
import time
from dataclasses import replace

from geo_es.analysis.hop.figures import HopResult
from geo_es.analysis.path.other_layer import OtherLayer
from geo_es.analysis.path.result import MatchedSounding, NearbyIonosonde, PathResult, Reflection
from geo_es.analysis.views.network import catalogue, station_notes
from geo_es.analysis.views.verdicts import IN_VIEW, NOT_IN_VIEW, VIEW_TONES, view_words
from geo_es.messages import Note, Tone, Verdict, join_notes
from geo_es.model import plane
from geo_es.model.refraction import lowest_height_km
from geo_es.places import Place, point_words
from geo_es.readers.stations import doubt_km
from geo_es.readers.values.times import parse_utc
from geo_es.records.doubts import MEANINGS, Doubt
from geo_es.wording import how_often, month_name, percent

_HIGHEST_ES_KM = 150.0
_CLOCKS_DIFFER_BY_S = 600
_CASE_STUDY_ENDS = {"QE38eu", "QG62lp"}


def path_verdict(path: PathResult, other: OtherLayer | None) -> Verdict:
    """`other` is what `other_layer` found. It bears only on the next step."""
    verdict = _view_verdict(path, other)
    if not path.is_too_short():
        return verdict
    step = "Check both places. If they are right, ground wave or tropo is likelier than Es."
    return replace(verdict, words=f"{verdict.words}; too short for Es", tone=Tone.NO, next_step=step)


def is_future(time_s: float) -> bool:
    return time_s > time.time() + _CLOCKS_DIFFER_BY_S


def _view_verdict(path: PathResult, other: OtherLayer | None) -> Verdict:
    point, ionosonde = path.leading()
    words, tone = view_words(ionosonde.verdict, ionosonde.name), VIEW_TONES[ionosonde.verdict]
    sentence = join_notes(_reflection_sentence(path, point, ionosonde), path.findings)
    otherwise = other.sentence if other else ""
    if ionosonde.verdict == NOT_IN_VIEW:
        return Verdict(words, tone, sentence, otherwise or _when_it_opens(path))
    if ionosonde.running is False:
        state = "was closed or silent then" if path.time_utc else "is closed or silent"
        step = "" if path.time_utc else Note("If the contact was years ago, give its time.", "--time")
        return Verdict(f"{words}, but {ionosonde.name} {state}", Tone.NO, sentence, join_notes(step, otherwise))
    best = {point.best_witness for point in path.reflections}
    seeing = [
        each for point in path.reflections for each in point.ionosondes if each.code in best and each.view != "out"
    ]
    links = tuple({f"Ionograms of {each.name}": each.ionogram_url for each in seeing if each.ionogram_url}.items())
    step = join_notes(_ionogram_step(path, ionosonde), _settling(path, ionosonde), otherwise)
    return Verdict(words, tone, sentence, step, links)


def _reflection_sentence(path: PathResult, point: Reflection, ionosonde: NearbyIonosonde) -> str:
    where = point_words(point.locator, point.lat_deg, point.lon_deg)
    subject = f"One hop of {path.distance_km:,.0f} km"
    if path.hops > 1:
        subject = f"Hop {path.reflections.index(point) + 1} of {path.hops}"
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


def _ionogram_step(path: PathResult, ionosonde: NearbyIonosonde) -> str:
    if not ionosonde.ionogram_url:
        return f"We know of no public ionograms of {ionosonde.name}; ask its operator."
    if path.time_utc and is_future(parse_utc(path.time_utc).time_s):
        return Note("That time is in the future, so there is no ionogram yet.", "--time")
    if not path.time_utc or "T" not in path.time_utc:
        return Note("Give the time of the contact, to find its ionogram.", "--time")
    year, month, day = map(int, path.time_utc[:10].split("-"))
    step = f"Open the ionogram for {day} {month_name(month)} {year}, {path.time_utc[11:16]} UTC"
    if path.required_foes_mhz and path.foes_mhz is None:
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


def mode_sentence(hop: HopResult, sounding: MatchedSounding | None = None, sounder: str = "") -> str:
    """Say what the foEs means for the frequency; empty if no foEs is known."""
    foes = "a foEs that was not scaled"
    if hop.foes_mhz is not None:
        bound = {"lower": "at least ", "upper": "at most "}.get(sounding.foes_bound or "", "") if sounding else ""
        foes = f"foEs {bound}{hop.foes_mhz:.2f} MHz"
    lead = f"With {foes},"
    if sounding:
        side = "before" if sounding.gap_min < 0 else "after"
        gap = f"{abs(sounding.gap_min):.0f} min {side}" if abs(sounding.gap_min) >= 0.5 else "at the time of"
        when = f"at {sounding.time_utc[11:16]} UTC, {gap} the contact"
        if hop.mode == "no_es":
            return f"{sounder} looked {when}, and saw no Es."
        lead = f"{sounder} measured {foes} {when}:"
    if hop.muf_mhz is None:
        return f"{lead} that proves nothing." if sounding else ""
    muf = f"{lead} the path's MUF is {hop.muf_mhz:.1f} MHz"
    if hop.margin_mhz is None:
        return f"{muf}."
    margin = f"{abs(hop.margin_mhz):.1f} MHz {'above' if hop.margin_mhz >= 0 else 'short of'} {hop.freq_mhz:g} MHz"
    limit = f"{hop.chordal_muf_mhz:.1f} MHz by our own geometry"
    ending = {
        "plane": ", so a flat Es layer can carry it.",
        "chordal": f". A rippled layer could carry it, by petit chordal hop (limit {limit}). {_rival(hop)}",
        "unexplained": f", which is past the chordal limit too ({limit}). Layer trapping would need at least "
        f"{hop.fewest_reflections} reflections; tropo, meteor scatter or another cloud is the more likely cause.",
        "inconclusive": ". The reading is only a limit, so it proves nothing.",
    }
    return f"{muf}, {margin}{ending[hop.mode]}"


def chance_sentence(sounding: MatchedSounding) -> str:
    chance = {"plane": sounding.chance_plane, "chordal": sounding.chance_chordal}.get(sounding.mode)
    if chance is None:
        return ""
    if sounding.chance_source == "odds":
        return f"By the long-term odds, foEs is that high {how_often(chance)} anyway."
    if not chance:
        return "It was not that high at this hour on any sounded day within two weeks."
    return f"On the days around, foEs was that high at this hour {how_often(chance)}."


def doubt_sentence(doubts: list[str]) -> str:
    return f"But {'; and '.join(MEANINGS[Doubt[name.upper()]] for name in doubts)}." if doubts else ""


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
