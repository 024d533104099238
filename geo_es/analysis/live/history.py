"""Past openings: what the listener keeps of one while it lasts, and how they are read back from the journal."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from geo_es.analysis.live.engine.clouds import best_ionosonde
from geo_es.analysis.live.engine.past_alerts import CLOSED_AFTER_S
from geo_es.analysis.live.engine.points import ES, FAR, Points, reflection_points
from geo_es.analysis.live.engine.results import AlertName, with_later_keys
from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.engine.wording import is_everyday
from geo_es.model.bands import BANDS
from geo_es.places import find_place
from geo_es.radio.spot import Spot
from geo_es.radio.stations import Ionosonde
from geo_es.services.journal.history import JournalHistory, KeptAlert, journal_history

_MOST_SENDERS_KEPT = 2000
_MOST_ALERTS_READ = 2000
_POINTS_CHECKED = 1000


class OpeningSampler:
    """Picks the spots worth keeping while an opening lasts: each sender's first, and the latest of all."""

    def __init__(self) -> None:
        self._senders: defaultdict[str, set[int]] = defaultdict(set)
        self._last_s: dict[str, float] = {}

    def pick(self, active_openings: Iterable[tuple[AlertName, Points]]) -> list[tuple[AlertName, list[Spot]]]:
        picked = defaultdict(list)
        for alert, points in active_openings:
            band = alert.band
            last_s, before_s = float(points.time_s[-1]), self._last_s.get(band, -np.inf)
            senders = self._senders[band]
            if abs(last_s - before_s) >= CLOSED_AFTER_S:  # either way, since the clock may have been put back
                senders.clear()
                before_s = -np.inf
            for sender, spot in zip(points.sender.tolist(), points.spot, strict=True):
                if sender not in senders and len(senders) < _MOST_SENDERS_KEPT:
                    senders.add(sender)
                    picked[alert].append(spot)
            if last_s > before_s:
                self._last_s[band] = last_s
                picked[alert].append(points.spot[-1])
        return list(picked.items())


@dataclass
class PastOpening:
    """One band's alerts, with no long lull between them. `spots` are in order of time."""

    home: str
    band: str
    first_s: float
    last_s: float
    bearings_deg: list[float]
    spots: list[Spot]
    ionosonde: Ionosonde | None = None

    @property
    def senders(self) -> list[str]:
        """Return their calls, those heard most often first."""
        return [call for call, _ in Counter(spot.sender for spot in self.spots).most_common()]


class OpeningCache:
    """Keeps openings from one reading of a journal to the next, so that only those with new spots are rebuilt."""

    def __init__(self) -> None:
        self._kept: dict[object, tuple[PastOpening, tuple[int, int]]] = {}
        self._used: set[object] = set()

    def get(self, key: object, history: JournalHistory, build: Callable[[], PastOpening]) -> PastOpening:
        def own_counts(opening: PastOpening) -> tuple[int, int]:
            return history.count_own(BANDS[opening.band], opening.first_s, opening.last_s + WINDOW_S)

        opening, counts = self._kept.get(key, (None, None))
        if opening is None or counts != own_counts(opening):
            opening = build()
            self._kept[key] = opening, own_counts(opening)
        self._used.add(key)
        return replace(opening)

    def drop_unused(self) -> None:
        self._kept, self._used = {key: self._kept[key] for key in self._used}, set()


def past_openings(journal: Path, count: int, cache: OpeningCache | None = None) -> list[PastOpening]:
    """Return the latest openings, the last first. Beacons, and days when 10 m may have been F2, are left out."""
    cache = cache or OpeningCache()
    if not journal.is_file():
        return []
    with journal_history(journal) as history:
        openings: list[PastOpening] = []
        for earlier in _of_each_alert(history, history.latest_alerts(_MOST_ALERTS_READ), cache):
            later = next((each for each in openings if _is_same(earlier, each)), None)
            if later:
                later.first_s, later.last_s = min(earlier.first_s, later.first_s), max(earlier.last_s, later.last_s)
                later.bearings_deg = earlier.bearings_deg + later.bearings_deg
                later.spots = earlier.spots + later.spots
            elif len(openings) < count:
                openings.append(earlier)
            elif earlier.last_s < min(each.first_s for each in openings) - CLOSED_AFTER_S:
                break
        for at, each in enumerate(openings):
            key = (each.home, each.band, each.first_s, each.last_s, len(each.spots), *each.bearings_deg)
            openings[at] = cache.get(key, history, partial(_completed, each, history))
    cache.drop_unused()
    return openings


def _of_each_alert(history: JournalHistory, alerts: Iterable[KeptAlert], cache: OpeningCache) -> Iterator[PastOpening]:
    for kept in alerts:
        alert = with_later_keys(kept.alert)
        if alert["kind"] == "beacon" or is_everyday(alert["band"], alert["doubts"]):
            continue
        if count := history.count_behind(kept.id):
            opening = cache.get((kept.id, alert["time_utc"], count), history, partial(_of_alert, kept, history))
            yield from [opening] if opening.spots else []


def _of_alert(kept: KeptAlert, history: JournalHistory) -> PastOpening:
    band, spots = kept.alert["band"], history.spots_behind(kept.id)
    times_s = [spot.time_s for spot in spots] or [0.0]  # the listener may have trimmed them since they were counted
    first_s, last_s = min(times_s), max(times_s)
    # What the user heard next tells the end, even of an opening that the listener kept no more of.
    while after := _heard(history, kept.home, band, last_s + 1, last_s + WINDOW_S):
        last_s = float(after.time_s.max())
    return PastOpening(kept.home, band, first_s, last_s, [kept.alert["bearing_deg"]], spots)


def _is_same(earlier: PastOpening, later: PastOpening) -> bool:
    return (earlier.home, earlier.band) == (later.home, later.band) and later.first_s - earlier.last_s < CLOSED_AFTER_S


def _completed(opening: PastOpening, history: JournalHistory) -> PastOpening:
    """Add all that the user heard meanwhile, and find the ionosonde that saw most of it."""
    heard = _heard(history, opening.home, opening.band, opening.first_s, opening.last_s)
    opening.spots = sorted({*opening.spots, *heard.spot}, key=lambda spot: spot[:6])
    points = _located(opening.spots[:: len(opening.spots) // _POINTS_CHECKED + 1], opening.home, opening.band)
    one_hop = points[points.kind == ES]
    opening.ionosonde = best_ionosonde(one_hop) if len(one_hop) else None
    return opening


def _heard(history: JournalHistory, home: str, band: str, from_s: float, to_s: float) -> Points:
    points = _located(history.own_spots(BANDS[band], from_s, to_s), home, band)
    return points[((points.kind == ES) | (points.kind == FAR)) & ~points.is_everyday]


def _located(spots: Sequence[Spot], home: str, band: str) -> Points:
    return reflection_points(spots, find_place(home), [band], ())
