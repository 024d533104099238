"""Chooses beacons for a scanning receiver: first for the most ionosondes, then for the most directions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from geo_es.earth.geodesic import wrap_deg

# Two carriers this close fall in one CW passband.
_SAME_FREQUENCY_MHZ = 0.00055
# Directions this close count alike, so that the better beacon of a neighbourhood wins.
_SAME_DIRECTION_DEG = 10
_MOST_COVERS = 20_000


class Candidate(NamedTuple):
    callsign: str
    freq_mhz: float
    locator: str
    bearing_deg: float
    sites: frozenset[str]
    status: str = "unknown"
    as_of: str | None = None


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


def choose_watch_list(candidates: Sequence[Candidate], count: int) -> list[WatchEntry]:
    """Pick up to `count` of the candidates, which come best first."""
    picks: dict[Candidate, str] = {}

    def openness(candidate: Candidate) -> float:
        return min((abs(wrap_deg(candidate.bearing_deg - pick.bearing_deg)) for pick in picks), default=180.0)

    def clashes(candidate: Candidate) -> bool:
        return any(_share_frequency(candidate, pick) for pick in picks)

    covered: frozenset[str] = frozenset()
    for sites in _widest_cover([candidate.sites for candidate in candidates], count):
        pick = min((candidate for candidate in candidates if candidate.sites == sites), key=clashes)
        picks[pick] = f"reflects in view of {' and '.join(sorted(sites - covered or sites))}"
        covered |= sites
    while len(picks) < min(count, len(set(candidates))):
        rest = [candidate for candidate in candidates if candidate not in picks]
        pick = max(rest, key=lambda candidate: (openness(candidate) // _SAME_DIRECTION_DEG, not clashes(candidate)))
        what = "adds a direction" if openness(pick) >= _SAME_DIRECTION_DEG else "backs up a direction"
        seen = f"; also in view of {' and '.join(sorted(pick.sites))}" if pick.sites else ""
        picks[pick] = f"{what}, {pick.bearing_deg:.0f}°{seen}"

    sharing: dict[Candidate, list[str]] = {pick: [] for pick in picks}
    for first, second in combinations(picks, 2):
        if _share_frequency(first, second):
            sharing[first].append(second.callsign)
            sharing[second].append(first.callsign)
    return [
        WatchEntry(
            *pick[:4],
            reason,
            f"shares its frequency with {', '.join(sharing[pick])}" if sharing[pick] else None,
            pick.status,
            pick.as_of,
        )
        for pick, reason in picks.items()
    ]


def _share_frequency(first: Candidate, second: Candidate) -> bool:
    return abs(first.freq_mhz - second.freq_mhz) < _SAME_FREQUENCY_MHZ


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
