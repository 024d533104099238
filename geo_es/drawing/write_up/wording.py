"""What a write-up says is uncertain, and whom it credits."""

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.text import MADE_UP
from geo_es.analysis.hop.figures import hop_figures
from geo_es.analysis.path.findings import gap_words
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import conclusion_details, path_notes
from geo_es.analysis.soundings.outcome import outcome_text
from geo_es.drawing.maps.static import MAP_CREDIT
from geo_es.earth.geodesic import MEAN_RADIUS_KM
from geo_es.messages import as_note
from geo_es.model import limits, plane
from geo_es.wording import percent

WORKING_LEAD = (
    "The steps follow the case study in Harrison's article, and equation and figure numbers are his. Those marked "
    f"“ours” are geo-es's own. R is the Earth's radius, {MEAN_RADIUS_KM:g} km; f is the signal's frequency."
)
_METHOD = (
    "Method: Roger Harrison VK2ZRH, “On sporadic E VHF propagation and solving a mystery about maximum usable "
    "frequencies”, Part 1."
)


def uncertainties(case: Case, path: PathResult) -> list[str]:
    hop = hop_figures(path.hop_km, path.height_km, None, path.freq_mhz, 0)
    notes = [*hop.notes, *path_notes(path.a, path.b, path.reflections, path.distance_km, path.height_km)]
    sentences = [
        _about_foes(case, path),
        _about_height(path),
        _about_position(path),
        f"The {path.hops} hops are taken to be equal, which they need not be." if path.hops > 1 else "",
        "" if path.readings() else outcome_text(case.readings.fetches),
        *(as_note(note).text for note in notes),
    ]
    if case.heard is False:
        sentences.append("A beacon may be off the air, or too weak at the receiver, so silence says little of the Es.")
    elif path.conclusion:
        sentences.append(" ".join(conclusion_details(path)[1:]))  # the first only repeats the working
        sentences.append("One case cannot prove what carried the signal: an ionosonde sees only its own patch.")
    return list(filter(None, sentences))


def credit_lines(case: Case) -> list[str]:
    readings, ionogram = case.readings, case.ionogram
    sources = [MADE_UP] * readings.is_made_up + [*readings.credits]
    if readings.series and not sources:
        sources.append("The soundings are from the author's file, which names no source.")
    if ionogram:
        sources.append(ionogram.credit or "The ionogram was supplied by the author; its owner's terms apply.")
    return [_METHOD, *sources, f"{MAP_CREDIT} Made with geo-es, which can open this file again."]


def _about_foes(case: Case, path: PathResult) -> str:
    if deciding := path.deciding():
        return (
            f"The sounding that is used is that of {deciding.time_utc[11:16]} UTC ({gap_words(deciding.gap_min)}). "
            "Es can change within minutes, and a value that a program scaled can be wrong."
        )
    has_clock = "T" in (path.time_utc or "")
    untimed = "" if has_clock else f"The report has no {'time of day' if path.time_utc else 'date'}. "
    if not (case.foes_mhz or case.ftes_mhz):
        hint = " Readings from outside the view are only a hint." * any(each.view == "out" for each in path.readings())
        return f"{untimed}No foEs is known for the reflection point.{hint}"
    if case.ftes_mhz:
        return (
            f"{untimed}The author gave ftEs, the top of the trace. It is taken to be the extraordinary wave's, which "
            "ends half the gyrofrequency, fH, above foEs."
        )
    if case.ionogram and case.ionogram.clicks.end:
        return f"{untimed}The author read foEs from the ionogram. The end of a trace tends to overstate it."
    return f"{untimed}The foEs is the author's own figure, and is used in place of any sounding."


def _about_height(path: PathResult) -> str:
    if (deciding := path.deciding()) and deciding.height_km:
        return ""
    low_km, *_, high_km = limits.USUAL_HEIGHTS_KM
    low, high = (plane.m_factor(plane.elevation_deg(path.hop_km, km), km) for km in (low_km, high_km))
    return (
        f"The height of {path.height_km:g} km was chosen, or read by eye. With the same hop, M would be "
        f"{low:.2f} for a layer at {low_km:g} km, and {high:.2f} at {high_km:g} km."
    )


def _about_position(path: PathResult) -> str:
    _, ionosonde = path.leading()
    if ionosonde.view != "possible":
        return ""
    return (
        f"A locator is an area. {ionosonde.name} sees the reflection point for {percent(ionosonde.share_in_view)} of "
        "the places where the stations may be."
    )
