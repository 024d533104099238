"""A path's verdict and notes, in plain sentences."""

import math

from geo_es.analysis.hop.figures import HopResult
from geo_es.analysis.path.result import MatchedSounding, NearbyIonosonde, Reflection
from geo_es.analysis.views.verdicts import VIEW_WORDS
from geo_es.model import plane
from geo_es.model.refraction import lowest_height_km
from geo_es.places import Place, point_words
from geo_es.records.doubts import MEANINGS, Doubt
from geo_es.wording import how_often, percent

_HIGHEST_ES_KM = 150.0
_CASE_STUDY_ENDS = {"QE38eu", "QG62lp"}


def view_sentence(reflections: list[Reflection]) -> str:
    if len(reflections) == 1:
        return f"The reflection point, {_where(reflections[0])}, is {_view_clause(reflections[0])}."
    seen = [(number, point) for number, point in enumerate(reflections, 1) if _seeing(point)]
    if not seen:
        return f"The path takes {len(reflections)} hops, and no ionosonde sees any of its reflection points."
    clauses = [f"reflection {number}, {_where(point)}, is {_view_clause(point)}" for number, point in seen]
    unseen = len(reflections) - len(seen)
    rest = [f"no ionosonde sees the other{f' {unseen} points' if unseen > 1 else ' point'}"] if unseen else []
    return f"The path takes {len(reflections)} hops: {'; '.join(clauses + rest)}."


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


def path_notes(a: Place, b: Place, distance_km: float, height_km: float) -> list[str]:
    notes = a.notes + b.notes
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


def _where(point: Reflection) -> str:
    return point_words(point.locator, point.lat_deg, point.lon_deg)


def _seeing(point: Reflection) -> list[NearbyIonosonde]:
    seeing = [ionosonde for ionosonde in point.ionosondes if ionosonde.view != "out"]
    return sorted(seeing, key=lambda ionosonde: (ionosonde.code != point.best_witness, -ionosonde.share_in_view))


def _view_clause(point: Reflection) -> str:
    seeing = _seeing(point)
    if not seeing:
        nearest = next((ionosonde for ionosonde in point.ionosondes if ionosonde.running), point.ionosondes[0])
        which = "nearest" if nearest is point.ionosondes[0] else "nearest running one"
        return f"out of every ionosonde's view: the {which}, {nearest.name}, is {nearest.offset_km:,.0f} km away"
    best = seeing[0]
    others = [ionosonde for ionosonde in seeing[1:] if ionosonde.name != best.name][:2]
    clause = _seen_by(best)
    for other in others:
        words = _seen_by(other)
        clause += " and " + (words[words.index(" of ") + 1 :] if other.verdict == best.verdict else words)
    if point.best_witness is None:
        return f"{clause}, but of no running ionosonde"
    missed = [
        each
        for each in point.ionosondes
        if each.view == "out" and each.running and each.margin_km > -each.view_radius_km
    ]
    if missed and not others:
        return f"{clause}, but not of {missed[0].name} ({missed[0].offset_km:.0f} km)"
    return clause


def _seen_by(ionosonde: NearbyIonosonde) -> str:
    status = f"; {ionosonde.status}" if ionosonde.status else ""
    if ionosonde.view == "in":
        return f"in view of {ionosonde.name} ({ionosonde.offset_km:.0f} km away{status})"
    likely = f"{percent(ionosonde.share_in_view)} likely to see it"
    return f"{VIEW_WORDS[ionosonde.verdict].lower()} of {ionosonde.name} ({likely}{status})"
