"""Counts of a log's contacts, which can be added up batch by batch, and the sentence that they make."""

from collections import Counter
from typing import Any

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.analysis.skips import SkipList
from geo_es.analysis.views.network import NOT_RUNNING, Network
from geo_es.model.mode import MODES
from geo_es.model.view import IN, OUT, POSSIBLE
from geo_es.readers.stations import Ionosonde
from geo_es.wording import counted

_MOST_NAMED = 5
_MODE_PHRASES = {
    "plane": "explained by a plane layer",
    "chordal": "possible with a rippled layer",
    "unexplained": "unexplained",
    "no_es": "with no Es seen",
    "inconclusive": "inconclusive",
}


class Tally:
    """Paths too short to be Es are counted apart, and in nothing else."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._too_short = self._not_running = 0
        self._views = np.zeros((3, len(network.stations)), dtype=np.int64)
        self._modes: Counter[str] = Counter()

    def add(self, contacts: Contacts) -> "Tally":
        in_range = ~contacts.too_short
        seen = contacts.seen
        self._too_short += int(contacts.too_short.sum())
        self._not_running += int((in_range & (seen.view != OUT) & (seen.running == NOT_RUNNING)).sum())
        np.add.at(self._views, (seen.view[in_range], seen.station[in_range]), 1)
        self._modes.update(dict(zip(MODES, np.bincount(contacts.mode[in_range]).tolist(), strict=False)))
        return self

    def to_dict(self) -> dict[str, Any]:
        sure, possible = self._views[IN], self._views[POSSIBLE]
        return {
            "at_es_range": int(self._views.sum()),
            "too_short": self._too_short,
            "in_view": int(sure.sum()),
            "possibly_in_view": int(possible.sum()),
            "ionosonde_not_running": self._not_running,
            "modes": {mode: self._modes[mode] for mode in MODES},
            "ionosondes": [
                {
                    "code": self._network.stations[at].code,
                    "name": self._network.stations[at].name,
                    "in_view": int(sure[at]),
                    "possibly_in_view": int(possible[at]),
                }
                for at in np.argsort(-(sure + possible), kind="stable")
                if sure[at] + possible[at]
            ],
        }

    def witnesses(self) -> list[Ionosonde]:
        return [self._network.stations[at] for at in np.flatnonzero(self._views[IN] + self._views[POSSIBLE])]

    @property
    def sounded(self) -> bool:
        return any(self._modes[mode] for mode in _MODE_PHRASES)

    def sentence(self, skipped: SkipList) -> str:
        counts = self.to_dict()
        total, stations = counts["at_es_range"], counts["ionosondes"]
        if not total + self._too_short and len(skipped):
            commonest = skipped.kinds()[0]
            share = f"{commonest.records:,} of the {len(skipped):,} skipped records"
            return f"No contacts. {share} had this reason: {commonest.reason}."
        sentences = [
            f"{counted(total, 'contact')} at Es range: {counts['in_view']:,} in view of an ionosonde "
            f"and {counts['possibly_in_view']:,} possibly."
        ]
        if stations:
            named = [f"{s['name']} {s['in_view'] + s['possibly_in_view']:,}" for s in stations[:_MOST_NAMED]]
            if len(stations) > _MOST_NAMED:
                named.append("and others")
            sentences.append(f"By ionosonde: {', '.join(named)}.")
        if self._not_running:
            sentences.append(f"For {self._not_running:,} of those, the ionosonde was not running at the time.")
        modes = [f"{self._modes[mode]:,} {words}" for mode, words in _MODE_PHRASES.items() if self._modes[mode]]
        if modes:
            sentences.append(f"By the soundings: {', '.join(modes)}.")
        if self._too_short:
            sentences.append(f"Too short to be Es: {self._too_short:,} more, of {total + self._too_short:,} in all.")
        return " ".join(sentences)
