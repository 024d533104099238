"""What the Path page and command lead with."""

from dataclasses import replace

from geo_es.analysis.path.other_layer import OtherLayer
from geo_es.analysis.path.result import NearbyIonosonde, PathResult, Reflection
from geo_es.analysis.views.verdicts import IN_VIEW, NOT_IN_VIEW, VIEW_TONES, view_words
from geo_es.messages import Tone, Verdict
from geo_es.places import point_words
from geo_es.wording import month_name, percent


def path_verdict(path: PathResult, other: OtherLayer | None) -> Verdict:
    """`other` is what `other_layer` found. It is the next step of a path that is not in view."""
    verdict = _view_verdict(path, other)
    if not path.is_too_short():
        return verdict
    step = "Check both places. If they are right, ground wave or tropo is likelier than Es."
    return replace(verdict, words=f"{verdict.words}; too short for Es", tone=Tone.NO, next_step=step)


def _view_verdict(path: PathResult, other: OtherLayer | None) -> Verdict:
    point, ionosonde = path.leading()
    words, tone = view_words(ionosonde.verdict, ionosonde.name), VIEW_TONES[ionosonde.verdict]
    sentences = [_reflection_sentence(path, point, ionosonde), path.findings]
    if ionosonde.verdict == NOT_IN_VIEW:
        return Verdict(words, tone, _joined(sentences), other.sentence if other else _when_it_opens(path))
    sentence = _joined([*sentences, other.sentence if other else ""])
    if ionosonde.running is False:
        state = "was closed or silent then" if path.time_utc else "is closed or silent"
        step = "" if path.time_utc else "If the contact was years ago, give its time (--time)."
        return Verdict(f"{words}, but {ionosonde.name} {state}", Tone.NO, sentence, step)
    best = {point.best_witness for point in path.reflections}
    ionosondes = [
        each for point in path.reflections for each in point.ionosondes if each.code in best and each.view != "out"
    ]
    links = tuple({f"Ionograms of {each.name}": each.ionogram_url for each in ionosondes if each.ionogram_url}.items())
    return Verdict(words, tone, sentence, _joined([_ionogram_step(path, ionosonde), _settling(path, ionosonde)]), links)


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
    if not path.time_utc or "T" not in path.time_utc:
        return "Give the time of the contact (--time), to find its ionogram."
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
    step = "" if path.freq_mhz else " Give the frequency (--freq) to see when the path is likely to open."
    return f"No usual Es height brings it into view.{step}"


def _joined(sentences: list[str]) -> str:
    return " ".join(filter(None, sentences))
