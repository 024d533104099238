"""Counts of a log's contacts, which can be added up batch by batch."""

from collections import Counter, defaultdict
from dataclasses import asdict
from typing import Any

import numpy as np

from geo_es.analysis.log.contacts import GROUPS, NO_KNOWN_BAND, PROBABLY_ES, PROBABLY_NOT_ES, Contacts
from geo_es.analysis.log.evidence import EvidenceCounts
from geo_es.analysis.views.archives import download_advice
from geo_es.analysis.views.network import NOT_RUNNING, Network
from geo_es.analysis.views.verdicts import IN_VIEW, PROBABLY_IN_VIEW, VIEW_WORDS
from geo_es.arrays import Array
from geo_es.model.mode import MODES, NO_DATA
from geo_es.model.view import IN, OUT, POSSIBLE
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import DAY_S
from geo_es.records.doubts import Doubt, doubt_names

_MOST_ADVISED = 3


class ContactCounts:
    """Paths too short to be Es are counted apart, and in nothing else. One with no known band is not likely Es.

    `verdicts` has a row for each of GROUPS, and a column for each of VIEW_WORDS. `seen_by` counts, by ionosonde's name,
    the contacts that may be Es and are probably in view; `unsounded`, by its place in the network, those that lack a
    reading.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.too_short = self.likely_unattended = self.heights_measured = self._not_running = 0
        self.verdicts = np.zeros((len(GROUPS), len(VIEW_WORDS)), dtype=np.int64)
        self.modes: Counter[str] = Counter()
        self.doubts: Counter[Doubt] = Counter()
        self.seen_by: Counter[str] = Counter()
        self.unsounded: Counter[int] = Counter()
        self.unsounded_days: dict[int, set[float]] = defaultdict(set)
        self.evidence = EvidenceCounts(network)
        self._views = np.zeros((3, len(network.stations)), dtype=np.int64)
        self._expected_in_view = 0.0
        self._latest_unsounded_s = np.full(len(network.stations), np.nan)

    def add(self, contacts: Contacts) -> "ContactCounts":
        in_range, seen, group, verdict = ~contacts.too_short, contacts.seen, contacts.group, contacts.verdict
        self.too_short += int(contacts.too_short.sum())
        self._not_running += int((in_range & (seen.view != OUT) & (seen.running == NOT_RUNNING)).sum())
        np.add.at(self._views, (seen.view[in_range], seen.station[in_range]), 1)
        np.add.at(self.verdicts, (group[in_range], verdict[in_range]), 1)
        self.modes.update(dict(zip(MODES, np.bincount(contacts.mode[in_range]).tolist(), strict=False)))
        self.doubts.update({doubt: int(np.count_nonzero(contacts.doubts[in_range] & doubt)) for doubt in Doubt})
        self._expected_in_view += float(seen.share[group == PROBABLY_ES].sum())
        likely_seen = (group != PROBABLY_NOT_ES) & (verdict <= PROBABLY_IN_VIEW)
        self.likely_unattended += int((likely_seen & (seen.running == NOT_RUNNING)).sum())
        for station, count in Counter(seen.station[likely_seen].tolist()).items():
            self.seen_by[self.network.stations[station].name] += count
        wanting, records = contacts.wants_reading, contacts.report
        self.unsounded.update(seen.station[wanting].tolist())
        timed = wanting & records.has_clock
        for station, day in set(
            zip(seen.station[timed].tolist(), (records.time_s[timed] // DAY_S).tolist(), strict=True)
        ):
            self.unsounded_days[station].add(day)
        self.heights_measured += int(contacts.height_measured.sum())
        np.fmax.at(self._latest_unsounded_s, seen.station[wanting], records.time_s[wanting])
        self.evidence.add(contacts)
        return self

    @property
    def total(self) -> int:
        return int(self.verdicts.sum()) + self.too_short

    @property
    def leading_group(self) -> int:
        """The first of GROUPS that has a contact. The verdict speaks of these."""
        return next((group for group, counts in enumerate(self.verdicts) if counts.any()), PROBABLY_NOT_ES)

    def to_dict(self) -> dict[str, Any]:
        sure, possible = self._views_by_site()
        evidence = self.evidence.result()
        return {
            "at_es_range": int(self._views.sum()),
            "too_short": self.too_short,
            "in_view": int(sure.sum()),
            "possibly_in_view": int(possible.sum()),
            "ionosonde_not_running": self._not_running,
            "modes": {mode: self.modes[mode] for mode in MODES},
            "ionosondes": [
                {
                    "code": self.network.stations[at].code,
                    "name": self.network.stations[at].name,
                    "in_view": int(sure[at]),
                    "possibly_in_view": int(possible[at]),
                }
                for at in np.argsort(-(sure + possible), kind="stable")
                if sure[at] + possible[at]
            ],
            "likely_es": int(self.verdicts[PROBABLY_ES].sum()),
            "unknown_band": int(self.verdicts[NO_KNOWN_BAND].sum()),
            "likely_in_view": int(self.verdicts[PROBABLY_ES, [IN_VIEW, PROBABLY_IN_VIEW]].sum()),
            "expected_in_view": self._expected_in_view,
            "doubts": {doubt_names(doubt)[0]: self.doubts[doubt] for doubt in Doubt},
            "evidence": asdict(evidence) if evidence else None,
        }

    def _views_by_site(self) -> Array:
        """Return the counts in view and possibly in view, each site's under its most used code."""
        views, sites = self._views[[IN, POSSIBLE]], self.network.sites
        by_site = np.zeros_like(views)
        for at in np.flatnonzero(views.sum(axis=0)):
            by_site[:, np.where(sites == sites[at], views.sum(axis=0), -1).argmax()] += views[:, at]
        return by_site

    def ionosondes(self) -> list[Ionosonde]:
        return [self.network.stations[at] for at in np.flatnonzero(self._views[IN] + self._views[POSSIBLE])]

    def download_notes(self) -> list[str]:
        """Say where to get readings from the ionosondes that most contacts lack them for, and for the latest year."""
        stations = self.network.stations
        advice = (download_advice(stations[at], self._latest_unsounded_s[at]) for at, _ in self.unsounded.most_common())
        return list(filter(None, advice))[:_MOST_ADVISED]

    @property
    def sounded(self) -> bool:
        return any(self.modes[mode] for mode in MODES if mode != MODES[NO_DATA])
