"""Counts of a log's contacts, which can be added up batch by batch."""

from collections import Counter, defaultdict
from dataclasses import asdict
from typing import Any, TypeVar

import numpy as np

from geo_es.analysis.log.contacts import GROUPS, NO_KNOWN_BAND, PROBABLY_ES, PROBABLY_NOT_ES, Contacts
from geo_es.analysis.log.evidence import EvidenceCounts
from geo_es.analysis.log.outcomes import Outcomes
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, NONE
from geo_es.analysis.views.archives import download_advice, no_recent_data_warning
from geo_es.analysis.views.network import NOT_RUNNING, Network
from geo_es.analysis.views.verdicts import NOT_IN_VIEW, PROBABLY_IN_VIEW, VIEW_WORDS
from geo_es.arrays import Array
from geo_es.model.mode import MODES
from geo_es.model.view import IN, OUT, POSSIBLE
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import DAY_S
from geo_es.records.doubts import Doubt, doubt_names

_MOST_ADVISED = 3
Key = TypeVar("Key", int, str)


class ContactCounts:
    """Counts each contact worked and each station heard once. One with no known band is not likely Es.

    Paths too short to be Es are counted apart, and else only as worked or heard. `verdicts` has a row for each of
    GROUPS, and a column for each of VIEW_WORDS; `heard_verdicts` is the part of it that was only heard. `seen_by`
    counts, by ionosonde's name, those that may be Es and are probably in view; `unsounded`, by its place in the
    network, those that lack a reading; and `long_unseen` those that are not likely to get one.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.worked = self.heard = self.too_short = self.likely_unattended = self.heights_measured = 0
        self.verdicts, self.heard_verdicts = np.zeros((2, len(GROUPS), len(VIEW_WORDS)), dtype=np.int64)
        self.conclusions = np.zeros(len(CONCLUSIONS), dtype=np.int64)
        self.doubts: Counter[Doubt] = Counter()
        self.seen_by: Counter[str] = Counter()
        self.unsounded: Counter[int] = Counter()
        self.long_unseen: Counter[int] = Counter()
        self.unsounded_days: dict[int, set[float]] = defaultdict(set)
        self.evidence = EvidenceCounts(network)
        self._may_see = np.zeros(len(network.stations), dtype=bool)
        self._latest_unsounded_s = np.full(len(network.stations), np.nan)

    def add(self, outcomes: Outcomes) -> "ContactCounts":
        """Give only the records that stand for the rest."""
        in_range, group, verdict, ionosonde = ~outcomes.too_short, outcomes.group, outcomes.verdict, outcomes.ionosonde
        self.worked += int((~outcomes.heard).sum())
        self.heard += int(outcomes.heard.sum())
        self.too_short += int(outcomes.too_short.sum())
        self._may_see[ionosonde[in_range & (verdict != NOT_IN_VIEW)]] = True
        for counts, rows in ((self.verdicts, in_range), (self.heard_verdicts, in_range & outcomes.heard)):
            counts += np.bincount((len(VIEW_WORDS) * group + verdict)[rows], minlength=counts.size).reshape(
                counts.shape
            )
        self.conclusions += np.bincount(outcomes.conclusion[in_range], minlength=len(CONCLUSIONS))
        self.doubts.update(_doubt_counts(outcomes.doubts[in_range]))
        likely_seen = (group != PROBABLY_NOT_ES) & (verdict <= PROBABLY_IN_VIEW)
        self.likely_unattended += int((likely_seen & (outcomes.running == NOT_RUNNING)).sum())
        for station, count in Counter(ionosonde[likely_seen].tolist()).items():
            self.seen_by[self.network.stations[station].name] += count
        self.long_unseen.update(ionosonde[outcomes.wants_reading & outcomes.is_long_unseen].tolist())
        wanting = outcomes.wants_reading & ~outcomes.is_long_unseen
        self.unsounded.update(ionosonde[wanting].tolist())
        timed = wanting & outcomes.has_clock
        for station, day in set(
            zip(ionosonde[timed].tolist(), (outcomes.time_s[timed] // DAY_S).tolist(), strict=True)
        ):
            self.unsounded_days[station].add(day)
        self.heights_measured += int(outcomes.height_measured.sum())
        np.fmax.at(self._latest_unsounded_s, ionosonde[wanting], outcomes.time_s[wanting])
        self.evidence.add(outcomes)
        return self

    @property
    def total(self) -> int:
        return self.worked + self.heard

    @property
    def leading_group(self) -> int:
        """The first of GROUPS that has a contact. The verdict speaks of these."""
        return next((group for group, counts in enumerate(self.verdicts) if counts.any()), PROBABLY_NOT_ES)

    def ionosondes(self) -> list[Ionosonde]:
        return [self.network.stations[at] for at in np.flatnonzero(self._may_see)]

    def download_notes(self) -> list[str]:
        """Say where to get readings from the ionosondes that most contacts lack them for, and for the latest year."""
        stations = self.network.stations
        advice = (download_advice(stations[at], self._latest_unsounded_s[at]) for at in commonest_first(self.unsounded))
        return list(filter(None, advice))[:_MOST_ADVISED]

    def no_data_warnings(self) -> list[str]:
        stations = [self.network.stations[at] for at in commonest_first(self.long_unseen)]
        return list(map(no_recent_data_warning, stations[:_MOST_ADVISED]))

    @property
    def sounded(self) -> bool:
        return bool(self.conclusions.sum() > self.conclusions[NONE])


def commonest_first(counts: Counter[Key]) -> list[Key]:
    """Ties are settled by the key, so that the order in which things were counted does not show."""
    return sorted(counts, key=lambda key: (-counts[key], key))


def summary(contacts: Contacts, totals: ContactCounts) -> dict[str, Any]:
    """Return JSON's counts. They count every reception, apart from `worked`, `heard` and `evidence`."""
    in_range, seen, group, stations = ~contacts.too_short, contacts.seen, contacts.group, totals.network.stations
    sure, possible = _views_by_site(seen.view[in_range], seen.station[in_range], totals.network)
    evidence = totals.evidence.result()
    return {
        "at_es_range": int(in_range.sum()),
        "too_short": int(contacts.too_short.sum()),
        "in_view": int(sure.sum()),
        "possibly_in_view": int(possible.sum()),
        "ionosonde_not_running": int((in_range & (seen.view != OUT) & (seen.running == NOT_RUNNING)).sum()),
        "modes": dict(zip(MODES, np.bincount(contacts.mode[in_range], minlength=len(MODES)).tolist(), strict=True)),
        "ionosondes": [
            {
                "code": stations[at].code,
                "name": stations[at].name,
                "in_view": int(sure[at]),
                "possibly_in_view": int(possible[at]),
            }
            for at in np.argsort(-(sure + possible), kind="stable")
            if sure[at] + possible[at]
        ],
        "likely_es": int((group == PROBABLY_ES).sum()),
        "unknown_band": int((group == NO_KNOWN_BAND).sum()),
        "likely_in_view": int(((group == PROBABLY_ES) & (contacts.verdict <= PROBABLY_IN_VIEW)).sum()),
        "expected_in_view": float(seen.share[group == PROBABLY_ES].sum()),
        "doubts": {doubt_names(doubt)[0]: count for doubt, count in _doubt_counts(contacts.doubts[in_range]).items()},
        "evidence": asdict(evidence) if evidence else None,
        "worked": totals.worked,
        "heard": totals.heard,
    }


def _doubt_counts(doubts: Array) -> dict[Doubt, int]:
    return {doubt: int(np.count_nonzero(doubts & doubt)) for doubt in Doubt}


def _views_by_site(view: Array, station: Array, network: Network) -> Array:
    """Return the counts in view and possibly in view, each site's under its most used code."""
    views = np.array([np.bincount(station[view == kind], minlength=len(network.stations)) for kind in (IN, POSSIBLE)])
    by_site, sites = np.zeros_like(views), network.sites
    for at in np.flatnonzero(views.sum(axis=0)):
        by_site[:, np.where(sites == sites[at], views.sum(axis=0), -1).argmax()] += views[:, at]
    return by_site
