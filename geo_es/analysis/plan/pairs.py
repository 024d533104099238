"""A plan from an ionosonde: each beacon, with the area from which its path reflects in that view."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from geo_es.analysis.plan.beacons.odds import beacon_odds
from geo_es.analysis.plan.far_ends import FarEnds, find_far_ends
from geo_es.analysis.plan.publishing import publishing_label
from geo_es.analysis.views.checks import check_views_from
from geo_es.analysis.views.network import Network
from geo_es.analysis.views.pairs import path_figures
from geo_es.arrays import Array
from geo_es.earth.geodesic import earth_centred_km
from geo_es.earth.locator import locator_areas, locators_at
from geo_es.earth.paths import Paths
from geo_es.model.mode import too_short_for_es
from geo_es.model.refraction import bent_hop_km
from geo_es.model.view import view_radius_km
from geo_es.places import Place
from geo_es.radio.stations import Beacon, Ionosonde


@dataclass(frozen=True)
class Through:
    """An ionosonde. With a `status` it is not counted on."""

    ionosonde: str
    name: str
    status: str

    @classmethod
    def of(cls, station: Ionosonde, publishes: bool) -> Self:
        return cls(station.code, station.name, publishing_label(station, publishes))


@dataclass(frozen=True)
class Pair:
    """A beacon, and where to listen for it. The figures are those from the first of `locators`."""

    callsign: str
    freq_mhz: float
    locator: str
    status: str
    locators: list[str]
    towns: list[str]
    distance_km: float
    bearing_deg: float
    required_foes_mhz: float
    season_hours: float | None
    best_month: int | None
    outline_lon_lat_deg: list[list[float]]


def find_pairs(
    network: Network, station: int, beacons: Sequence[Beacon], height_km: float, horizon_deg: float
) -> list[Pair]:
    """Return the pairs of one ionosonde, with the most hours first."""
    pairs = _pairs(_areas(network, station, beacons, height_km, horizon_deg), network, station, height_km)
    return sorted(pairs, key=lambda pair: (-(pair.season_hours or 0), pair.required_foes_mhz))


def local_ionosonde(
    home: Place, network: Network, publishes: Array, beacons: Sequence[Beacon], height_km: float
) -> Through | None:
    """Return the publishing ionosonde nearest to home, of those that have a pair."""
    nearest_first = np.argsort(network.chords_km(home.lat_deg, home.lon_deg)[:, 0], kind="stable")
    for station in nearest_first[(publishes & network.chosen())[nearest_first]].tolist():
        areas = _areas(network, station, beacons, height_km, 0.0)
        if any(_pairs([area], network, station, height_km) for area in areas):
            return Through.of(network.stations[station], publishes=True)
    return None


def _areas(
    network: Network, station: int, beacons: Sequence[Beacon], height_km: float, horizon_deg: float
) -> Iterator[tuple[Beacon, FarEnds]]:
    sites = locator_areas([beacon.locator for beacon in beacons])
    site = network.lat_deg[[station]], network.lon_deg[[station]]
    apart_km = np.linalg.norm(earth_centred_km(sites.lat_deg, sites.lon_deg) - earth_centred_km(*site), axis=0)
    for row in np.flatnonzero(apart_km < bent_hop_km(height_km) / 2 + view_radius_km(height_km)).tolist():
        for area in find_far_ends(sites.area(row), *site, height_km, horizon_deg).values():
            yield beacons[row], area


def _pairs(areas: Iterable[tuple[Beacon, FarEnds]], network: Network, station: int, height_km: float) -> list[Pair]:
    """Name the squares from which the path is likelier than not to be in view, as the Path page has it."""
    areas = list(areas)
    tried = [(at, locator) for at, (_, area) in enumerate(areas) for locator in _locators_to_try(area)]
    beacons = [areas[at][0] for at, _ in tried]
    paths = Paths.between(locator_areas([each for _, each in tried]), locator_areas([b.locator for b in beacons]))
    freq_mhz = np.array([beacon.freq_mhz for beacon in beacons])
    seen = check_views_from(paths, height_km, network, np.full(len(paths), station)).best_per_path()
    is_in_view = (seen.share >= 0.5) & (seen.offset_km <= view_radius_km(height_km)) & (seen.point.hops == 1)
    rows_by_area = defaultdict(list)
    for row in np.flatnonzero(is_in_view & ~too_short_for_es(paths.distance_km, height_km, freq_mhz)).tolist():
        rows_by_area[tried[row][0]].append(row)
    needed_mhz = path_figures(paths, seen, freq_mhz, network.codes)["required_foes_mhz"]
    firsts = np.array([rows[0] for rows in rows_by_area.values()], dtype=int)
    every_odds = beacon_odds(needed_mhz, seen.point[firsts], None, 1)
    pairs = []
    for (at, rows), odds in zip(rows_by_area.items(), every_odds, strict=True):
        (beacon, area), named = areas[at], [tried[row][1] for row in rows]
        pairs.append(
            Pair(
                callsign=beacon.callsign,
                freq_mhz=beacon.freq_mhz,
                locator=beacon.locator,
                status=beacon.status,
                locators=[square for square in named if len(square) == 4] or named,
                towns=area.town_names(),
                distance_km=float(paths.distance_km[rows[0]]),
                bearing_deg=float(paths.bearing_deg[rows[0]]),
                required_foes_mhz=float(needed_mhz[rows[0]]),
                season_hours=odds.season_hours,
                best_month=odds.best_month,
                outline_lon_lat_deg=area.outline.round(5).tolist(),
            )
        )
    return pairs


def _locators_to_try(area: FarEnds) -> list[str]:
    """The squares with towns; and the largest town's own locator, for an area that only cuts across their corners."""
    largest = area.towns[:1]
    return area.locators[: area.squares_with_towns] + locators_at(largest["lat_deg"], largest["lon_deg"], 6).tolist()
