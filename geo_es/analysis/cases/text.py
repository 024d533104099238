"""A case in words for other people: its verdict, and a few lines for a chat or a forum."""

from contextlib import suppress
from dataclasses import replace

from geo_es.analysis.cases.case import Case
from geo_es.analysis.path.findings import findings
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import path_verdict
from geo_es.analysis.plan.kinds import own_conclusion
from geo_es.analysis.soundings.series import Soundings
from geo_es.errors import InputError
from geo_es.messages import Tone, Verdict, as_note, join_notes
from geo_es.places import Place, find_place
from geo_es.records.doubts import Doubt
from geo_es.records.pasted.copied_case import CopiedCase

MADE_UP = "The soundings are made up, so this case shows nothing about the real ionosphere."
_DOUBTS_OF_A_READING = Doubt.EDGE_OF_VIEW | Doubt.SPIKE


def case_as_text(case: Case) -> str:
    """Return lines that `read_pasted` takes back as the same ends, calls, time, frequency and report."""
    path = case.path()
    verdict, time = published_verdict(case, path), (path.time_utc or "").replace("T", " ").removesuffix("Z")
    copied = CopiedCase(
        path.call_a or "",
        _typed(case.a),
        path.call_b or "",
        _typed(case.b),
        time.removesuffix(":00"),
        f"{path.freq_mhz:.10g}" if path.freq_mhz else "",
        case.heard is False,
        path.report or "",
    )
    layer = f"Worked out with the Es layer at {path.height_km:g} km."
    sources = [MADE_UP] * case.readings.is_made_up + [*case.readings.credits]
    return "\n".join([*copied.lines(f"{verdict.words}."), verdict.sentence, " ".join([layer, *sources])])


def published_verdict(case: Case, path: PathResult) -> Verdict:
    """Return the path's verdict for a reader, who has no next step to take."""
    if case.heard is False:
        soundings = None if case.foes_mhz or case.ftes_mhz else case.readings.soundings()
        verdict = not_heard_verdict(path, soundings, case.max_gap_min)
    else:
        verdict = path_verdict(path, None)
    sentence = " ".join(filter(None, (as_note(verdict.sentence).text, _bound(case, path), _why_unsettled(path))))
    return Verdict(verdict.words, verdict.tone if path.conclusion else Tone.PLAIN, sentence)


def not_heard_verdict(path: PathResult, soundings: Soundings | None, max_gap_min: float) -> Verdict:
    """A silence is no contact to explain, so no other way for a signal to come is worth naming."""
    doubts = [name for name in path.doubts if Doubt[name.upper()] & _DOUBTS_OF_A_READING]
    path = replace(path, findings=findings(replace(path, doubts=doubts), soundings, max_gap_min))
    verdict = replace(path_verdict(path, None), tone=Tone.PLAIN)
    if words := own_conclusion(path.conclusion, heard=False):
        return replace(verdict, words=words)
    return replace(verdict, words="Not heard", sentence=join_notes(f"{verdict.words}.", verdict.sentence))


def _bound(case: Case, path: PathResult) -> str:
    if not (case.is_lower_bound and (case.foes_mhz or case.ftes_mhz)):
        return ""
    if path.foes_mhz:
        return "That foEs is a lower bound, so the MUF is one too."
    name = "foEs" if case.foes_mhz else "ftEs"
    return f"{name} was at least {case.foes_mhz or case.ftes_mhz:g} MHz, which may or may not have been enough."


def _why_unsettled(path: PathResult) -> str:
    if path.conclusion:
        return ""
    if path.is_too_short():
        return "At this distance, ground wave or tropo is likelier than Es."
    if not (path.deciding() or path.could_be_measured()):
        return "No ionosonde is known to have seen the Es there, so no conclusion is drawn."
    return f"With no {'foEs' if path.freq_mhz else 'frequency'} to judge by, no conclusion is drawn."


def _typed(place: Place) -> str:
    """The case may come from a release whose lists put a name somewhere else."""
    for text in (place.text, place.locator):
        with suppress(InputError):
            if find_place(text).area == place.area and not set(text) & set("[]"):
                return text
    return f"{place.lat_deg:.4f}, {place.lon_deg:.4f}"
