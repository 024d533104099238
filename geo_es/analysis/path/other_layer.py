"""The nearest other height, or hop count, that would change a path's answer. Es is seldom at just the height chosen."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.views.checks import check_views
from geo_es.analysis.views.network import NOT_RUNNING, catalogue, years_of
from geo_es.analysis.views.reflections import find_reflections, path_between
from geo_es.analysis.views.verdicts import NOT_IN_VIEW, PROBABLY_IN_VIEW, view_verdicts, view_words
from geo_es.arrays import Array
from geo_es.model import limits, plane
from geo_es.places import Place

_HEIGHTS_KM = np.arange(limits.USUAL_HEIGHTS_KM[0], limits.USUAL_HEIGHTS_KM[-1] + 1)
# A shorter hop needs so high a foEs that nobody would assume one more of them.
_SHORTEST_EXTRA_HOP_KM = 1000.0


class OtherLayer(NamedTuple):
    """`hops` is the count to ask for, or None for the fewest. `label` names what differs, as in '106 km'."""

    height_km: float
    hops: int | None
    label: str
    sentence: str


class _Answers(NamedTuple):
    """The path's answer at each of several heights. Only an ionosonde that was running counts."""

    hops: Array
    verdict: Array
    station: Array


def other_layer(path: PathResult) -> OtherLayer | None:
    """Return None if no usual height makes a view likely, if the height was measured, or if the path is not Es."""
    if path.is_too_short() or any(point.sounding and point.sounding.height_km for point in path.reflections):
        return None
    year = int(years_of(np.array(path.time_s())))
    fewest = int(plane.fewest_hops(path.distance_km, path.height_km))
    ionosonde = path.leading()[1]
    verdict = NOT_IN_VIEW if ionosonde.running is False else ionosonde.verdict
    if path.hops > fewest:
        return _with_hops(path, fewest, None, year)
    if found := _at_another_height(path, verdict, year):
        return found
    if verdict != NOT_IN_VIEW or path.distance_km / (fewest + 1) < _SHORTEST_EXTRA_HOP_KM:
        return None
    is_likely = _answers(path.a, path.b, (path.height_km,), fewest + 1, year).verdict[0] <= PROBABLY_IN_VIEW
    return _with_hops(path, fewest + 1, fewest + 1, year) if is_likely else None


def _at_another_height(path: PathResult, verdict: int, year: int) -> OtherLayer | None:
    """Return the nearest height that makes a view likely, where it was not."""
    if verdict <= PROBABLY_IN_VIEW:
        return None
    answers = _answers(path.a, path.b, tuple(_HEIGHTS_KM.tolist()), 1, year)
    is_likely = answers.verdict <= PROBABLY_IN_VIEW
    if not is_likely.any():
        return None
    at = int(np.where(is_likely, np.abs(_HEIGHTS_KM - path.height_km), np.inf).argmin())
    hops = f"{_hop_words(answers.hops[at])}, and " if answers.hops[at] != path.hops else ""
    label = f"{_HEIGHTS_KM[at]:g} km"
    sentence = f"With the Es layer at {label}, it would be {hops}{_view_words(answers, at)}."
    return OtherLayer(float(_HEIGHTS_KM[at]), None, label, sentence)


def _with_hops(path: PathResult, hops: int, asked: int | None, year: int) -> OtherLayer:
    view = _view_words(_answers(path.a, path.b, (path.height_km,), hops, year), 0)
    return OtherLayer(path.height_km, asked, _hop_words(hops), f"As {_hop_words(hops)}, it would be {view}.")


def _hop_words(hops: int) -> str:
    return "one hop" if hops == 1 else f"{hops} hops"


def _view_words(answers: _Answers, at: int) -> str:
    name, verdict = catalogue().stations[answers.station[at]].name, answers.verdict[at]
    if verdict == NOT_IN_VIEW:
        return "out of view"
    if verdict > PROBABLY_IN_VIEW:
        return f"near the edge of {name}'s view"
    words = view_words(verdict, name)
    return words[0].lower() + words[1:]


@lru_cache(maxsize=16)
def _answers(a: Place, b: Place, heights_km: tuple[float, ...], least_hops: int, year: int) -> _Answers:
    """These are kept, since moving the height slider does not change them."""
    paths = path_between(a, b)[np.zeros(len(heights_km), dtype=int)]
    seen = check_views(paths, find_reflections(paths, np.array(heights_km), least_hops), catalogue(), year)
    best = seen.best_per_path()
    verdict = np.where(best.running == NOT_RUNNING, NOT_IN_VIEW, view_verdicts(best.view, best.share))
    return _Answers(best.point.hops, verdict, best.station)
