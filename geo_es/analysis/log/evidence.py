"""Did a plane layer explain more of a log's contacts than chance would? The method is ours: see docs/odds.md."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from geo_es.analysis.log.outcomes import Outcomes
from geo_es.analysis.soundings.chance import CONTROL_DAYS, FROM_SOUNDINGS
from geo_es.analysis.soundings.conclusions import CONCLUSIONS
from geo_es.analysis.views.network import Network
from geo_es.arrays import Array
from geo_es.model.mode import PLANE
from geo_es.radio.times import DAY_S
from geo_es.records.doubts import NOT_ES, Doubt
from geo_es.wording import counted

FEWEST_DAYS = 5
SIGNIFICANT = 0.05

# `near_plane` is not here: it picks out contacts by their verdict, so leaving them out would favour `plane`.
_LEFT_OUT = NOT_ES | Doubt.EDGE_OF_VIEW | Doubt.SPIKE
# Es is at its weakest before dawn. Midnight UTC would cut through the peak in Asia, Australia and America.
_DAY_STARTS_AT_SOLAR_H = 4
_SHUFFLES = 9999


@dataclass(frozen=True)
class Evidence:
    matched: int
    days: int
    plane: int
    plane_expected: float
    p_value: float | None

    def sentence(self) -> str:
        counts = f"By the readings, a flat Es layer can carry {self.plane:,} of {self.matched:,}"
        expected = f"{self.plane_expected:,.0f}" if self.plane_expected >= 0.5 else "none"
        if self.days < FEWEST_DAYS:
            meaning = f"it is too early to tell, with only {counted(self.days, 'day')}"
        elif self.p_value is None:
            meaning = "too few of the days around them were sounded to tell"
        elif self.p_value >= SIGNIFICANT:
            meaning = "no evidence either way"
        else:
            meaning = f"more than chance ({'p < 0.001' if self.p_value < 0.001 else f'p = {self.p_value:.2g}'})"
        return f"{counts}, and luck alone would give {expected}: {meaning}."


class _Day:
    """One day's contacts. The arrays count them on each control day, and last on the day itself."""

    def __init__(self) -> None:
        self.sounded, self.plane = np.zeros((2, len(CONTROL_DAYS) + 1))
        self.expected = 0.0
        self.conclusions = np.zeros(len(CONCLUSIONS), dtype=np.int64)

    def outcomes(self) -> Array:
        """Return how many would have been plane on each day on which half were sounded, scaled up to them all."""
        usable = 2 * self.sounded >= self.sounded[-1]
        return self.plane[usable] / self.sounded[usable] * self.sounded[-1]


class EvidenceCounts:
    """Adds contacts up by day, batch by batch: all that have a chance, and apart from them those with controls."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._all: dict[float, _Day] = defaultdict(_Day)
        self._controlled: dict[float, _Day] = defaultdict(_Day)

    def add(self, contacts: Outcomes) -> None:
        usable = ~contacts.too_short & (contacts.doubts & _LEFT_OUT == 0) & ~np.isnan(contacts.chance_plane)
        self._add_to(self._all, contacts[usable])
        self._add_to(self._controlled, contacts[usable & (contacts.chance_source == FROM_SOUNDINGS)])

    def result(self) -> Evidence | None:
        if not self._all:
            return None
        days = self._days()
        plane = int(sum(day.plane[-1] for day in days))
        return Evidence(
            matched=int(sum(day.sounded[-1] for day in days)),
            days=len(days),
            plane=plane,
            plane_expected=float(sum(day.expected for day in days)),
            p_value=_p_value(days, plane) if len(self._controlled) >= FEWEST_DAYS else None,
        )

    def conclusions(self) -> Array:
        """Count by conclusion the very contacts that `result` speaks of."""
        return sum((day.conclusions for day in self._days()), _Day().conclusions)

    def _days(self) -> list[_Day]:
        by_day = self._controlled if len(self._controlled) >= FEWEST_DAYS else self._all
        return [by_day[day] for day in sorted(by_day)]

    def _add_to(self, days: dict[float, _Day], contacts: Outcomes) -> None:
        solar_s = contacts.time_s + self._network.lon_deg[contacts.ionosonde] / 360 * DAY_S
        numbers = (solar_s - _DAY_STARTS_AT_SOLAR_H * 3600) // DAY_S
        order = np.argsort(numbers, kind="stable")
        distinct, starts = np.unique(numbers[order], return_index=True)
        chance_plane, mode, conclusion = contacts.chance_plane[order], contacts.mode[order], contacts.conclusion[order]
        sounded, plane = (
            np.unpackbits(bits[order], axis=1, count=len(CONTROL_DAYS))
            for bits in (contacts.control_sounded, contacts.control_plane)
        )
        for number, rows in zip(distinct.tolist(), np.split(np.arange(len(order)), starts[1:]), strict=False):
            day = days[number]
            day.sounded += [*sounded[rows].sum(axis=0), len(rows)]
            day.plane += [*plane[rows].sum(axis=0), (mode[rows] == PLANE).sum()]
            day.conclusions += np.bincount(conclusion[rows], minlength=len(CONCLUSIONS))
            day.expected += chance_plane[rows].sum()


def _p_value(days: list[_Day], plane: int) -> float:
    """Contacts come in bursts, so each day's move together to a day drawn from its controls and itself."""
    random = np.random.default_rng(0)  # the same log always gets the same figure
    by_chance = np.zeros(_SHUFFLES)
    for day in days:
        by_chance += random.choice(day.outcomes(), _SHUFFLES)
    return (1 + int((by_chance >= plane - 1e-6).sum())) / (1 + _SHUFFLES)
