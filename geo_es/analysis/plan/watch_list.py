"""Chooses beacons for a scanning receiver.

Of those that open often enough to be worth a slot: first for the most ionosondes, then for the most hours in new
directions. Any slots left go to the likeliest of the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, NamedTuple

from geo_es.analysis.plan.beacons.odds import BeaconOdds, Spans
from geo_es.earth.geodesic import wrap_deg

if TYPE_CHECKING:
    from geo_es.analysis.plan.result import PlannedBeacon

# Two carriers this close fall in one CW passband.
_SAME_FREQUENCY_MHZ = 0.00055
# A beacon's hours count in full once it is this far from every other pick, and in proportion when it is closer.
_NEW_DIRECTION_DEG = 45
_SAME_DIRECTION_DEG = 10
LEAST_USEFUL_HOURS = 1.0
# The list leads with what an ionosonde can check, but to start with, a pick needs this share of the likeliest's hours.
_SHARE_OF_LIKELIEST = 0.4
_MOST_COVERS = 20_000


class Candidate(NamedTuple):
    """`sites` are the publishing ionosondes that are likelier than not to see the path."""

    beacon: "PlannedBeacon"
    sites: frozenset[str]
    odds: BeaconOdds

    @property
    def hours(self) -> float:
        return self.odds.open_hours or 0.0

    @property
    def witnessed_hours(self) -> float:
        return self.hours * self.beacon.witnessed_share


@dataclass(frozen=True)
class WatchEntry:
    callsign: str
    freq_mhz: float
    locator: str
    bearing_deg: float
    reason: str
    warning: str | None
    status: str
    as_of: str | None
    open_share: float | None
    best_month: int | None
    best_hour_utc: int | None
    open_hours: float | None
    share_by_hour: tuple[float, ...] | None
    witnessed_hours: float | None
    month_hours: float | None
    listen_hours_utc: Spans
    month_share_by_hour: tuple[float, ...] | None
    distance_km: float
    place: str
    days_heard: int | None
    last_heard_utc: str | None


def choose_watch_list(candidates: Sequence[Candidate], count: int) -> list[WatchEntry]:
    """Pick up to `count` of the candidates; of two that are otherwise alike, the earlier."""
    distinct = list(dict.fromkeys(candidates))
    useful = [candidate for candidate in distinct if candidate.hours >= LEAST_USEFUL_HOURS]
    picks = _for_ionosondes(useful, count)
    while len(picks) < min(count, len(useful)):
        pick, reason = _for_a_direction(useful, list(picks))
        picks[pick] = reason
    seldom = [candidate for candidate in distinct if candidate.hours < LEAST_USEFUL_HOURS]
    likeliest = sorted(seldom, key=lambda candidate: (-candidate.hours, candidate.beacon.required_foes_mhz))
    for pick in likeliest[: count - len(picks)]:
        why = "the likeliest of the rest" if pick.hours else "needs the least foEs of the rest"
        picks[pick] = why + _also_seen(pick)
    return [_entry(pick, reason, list(picks)) for pick, reason in picks.items()]


def first_pick(picks: Sequence[WatchEntry]) -> WatchEntry | None:
    """Return the pick to start with, in the month of the plan's season."""
    likeliest = max(picks, key=lambda pick: pick.month_hours or 0, default=None)
    least_hours = max(LEAST_USEFUL_HOURS, _SHARE_OF_LIKELIEST * ((likeliest and likeliest.month_hours) or 0))
    return next((pick for pick in picks if (pick.month_hours or 0) >= least_hours), likeliest)


def checkable_hours(candidates: Sequence[Candidate]) -> float:
    """Return the hours of a whole season in which some beacon should be open in view of an ionosonde.

    Beacons in one view are opened by the same Es, so only the best of them counts for each ionosonde.
    """
    best: dict[str, float] = {}
    for beacon, sites, odds in candidates:
        if sites:
            hours = (odds.season_hours or 0) * beacon.witnessed_share
            best[beacon.ionosonde] = max(hours, best.get(beacon.ionosonde, 0))
    return sum(best.values(), 0.0)


def _for_ionosondes(candidates: list[Candidate], count: int) -> dict[Candidate, str]:
    most_checkable = sorted(candidates, key=lambda c: -c.witnessed_hours * c.beacon.on_air_share)
    picks: list[Candidate] = []
    for sites in _widest_cover([candidate.sites for candidate in most_checkable], count):
        picks.append(next(candidate for candidate in most_checkable if candidate.sites == sites))
    picks.sort(key=most_checkable.index)
    return {pick: f"reflects in view of {' and '.join(sorted(pick.sites))}" for pick in picks}


def _for_a_direction(candidates: list[Candidate], picks: list[Candidate]) -> tuple[Candidate, str]:
    def gap_deg(candidate: Candidate) -> float:
        turns_deg = (wrap_deg(candidate.beacon.bearing_deg - pick.beacon.bearing_deg) for pick in picks)
        return min(map(abs, turns_deg), default=180.0)

    def worth(candidate: Candidate) -> tuple[float, float, bool]:
        new_hours = candidate.hours * candidate.beacon.on_air_share * min(1, gap_deg(candidate) / _NEW_DIRECTION_DEG)
        return new_hours, gap_deg(candidate), not any(_share_frequency(candidate, pick) for pick in picks)

    best = max((candidate for candidate in candidates if candidate not in picks), key=worth)
    what = "adds a direction" if gap_deg(best) >= _SAME_DIRECTION_DEG else "backs up a direction"
    return best, f"{what}, {best.beacon.bearing_deg:.0f}°{_also_seen(best)}"


def _also_seen(pick: Candidate) -> str:
    return f"; also in view of {' and '.join(sorted(pick.sites))}" if pick.sites else ""


def _entry(pick: Candidate, reason: str, picks: list[Candidate]) -> WatchEntry:
    sharing = [other.beacon.callsign for other in picks if other != pick and _share_frequency(pick, other)]
    known = vars(pick.beacon) | pick.odds._asdict()
    return WatchEntry(
        reason=reason,
        warning=f"shares its frequency with {', '.join(sharing)}" if sharing else None,
        witnessed_hours=None if pick.odds.open_hours is None else pick.witnessed_hours,
        **{field.name: known[field.name] for field in fields(WatchEntry) if field.name in known},
    )


def _share_frequency(first: Candidate, second: Candidate) -> bool:
    return abs(first.beacon.freq_mhz - second.beacon.freq_mhz) < _SAME_FREQUENCY_MHZ


def _widest_cover(options: list[frozenset[str]], count: int) -> tuple[frozenset[str], ...]:
    """Return at most `count` sets with the largest union, using as few as will do.

    Every distinct union is tried, so this is exact unless there are more than _MOST_COVERS at one size.
    """
    distinct = list(dict.fromkeys(filter(None, options)))
    useful = [sites for sites in distinct if not any(sites < other for other in distinct)]
    bit = {site: 1 << at for at, site in enumerate(sorted(frozenset().union(*useful)))}
    masks = [sum(bit[site] for site in sites) for sites in useful]
    covers: dict[int, tuple[frozenset[str], ...]] = {0: ()}
    for _ in range(count):
        wider: dict[int, tuple[frozenset[str], ...]] = {}
        for union, chosen in covers.items():
            for mask, sites in zip(masks, useful, strict=True):
                if mask & ~union and union | mask not in wider:
                    wider[union | mask] = (*chosen, sites)
        covers = dict(sorted(wider.items(), key=lambda cover: -cover[0].bit_count())[:_MOST_COVERS]) or covers
        if next(iter(covers)).bit_count() == len(bit):
            break
    return next(iter(covers.values()))
