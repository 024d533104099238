"""The ionosondes as arrays: which are near a point, and which were running."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.earth.geodesic import earth_centred_km
from geo_es.places import doubt_notes
from geo_es.radio.stations import Ionosonde, code_for_year
from geo_es.readers.stations import ionosondes

RUNNING_STATES = (False, None, True)
NOT_RUNNING, RUNNING = RUNNING_STATES.index(False), RUNNING_STATES.index(True)
TODAY = 0

_POINTS_IN_CACHE = 512
_FARTHER_THAN_ANY_KM2 = 1e9


class Network:
    def __init__(self, stations: tuple[Ionosonde, ...]) -> None:
        self.stations = stations
        self.lat_deg = np.array([station.lat_deg for station in stations])
        self.lon_deg = np.array([station.lon_deg for station in stations])
        self.codes = np.array([station.code for station in stations], dtype=object)
        self.index = {station.code: at for at, station in enumerate(stations)}
        position = self._position_km = earth_centred_km(self.lat_deg, self.lon_deg)
        # The tiny handicap settles ties between stations at one place, whatever the rounding.
        self._terms = np.vstack([position, -(position**2).sum(axis=0) / 2 - 1e-5 * np.arange(len(stations))])
        self._running_by_year: dict[int, Array] = {}
        self._chosen_by_year: dict[int, Array] = {}
        first_at_site: dict[str, int] = {}
        self.sites = np.array([first_at_site.setdefault(s.site or s.code, at) for at, s in enumerate(stations)])

    def station(self, code: str) -> Ionosonde:
        return self.stations[self.index[code]]

    def chords_km(self, lat_deg: Numbers, lon_deg: Numbers) -> Array:
        """Return the straight-line distances to some points, with a row per station and a column per point."""
        points = earth_centred_km(lat_deg, lon_deg).reshape(3, 1, -1)
        return np.linalg.norm(self._position_km[:, :, None] - points, axis=0)

    def running(self, years: Array) -> tuple[Array, Array]:
        """Return a table of RUNNING_STATES indices by year and station, and each year's row in it."""
        distinct, rows = np.unique(years, return_inverse=True)
        for year in set(distinct.tolist()) - self._running_by_year.keys():
            states = [RUNNING_STATES.index(station.ran_in(year or None)) for station in self.stations]
            self._running_by_year[year] = np.array(states, dtype=np.int8)
        table = [self._running_by_year[year] for year in distinct.tolist()]
        return np.array(table, dtype=np.int8).reshape(len(distinct), len(self.stations)), rows

    def at_site_of(self, station: int) -> list[Ionosonde]:
        return [self.stations[at] for at in np.flatnonzero(self.sites == self.sites[station])]

    def chosen(self, year: int = TODAY) -> Array:
        """Say which codes stand for their sites in a year. To the user each site is one ionosonde."""
        if year not in self._chosen_by_year:
            is_chosen = np.bincount(self.sites)[self.sites] == 1
            for site in np.unique(self.sites[~is_chosen]):
                is_chosen[self.index[code_for_year(self.at_site_of(site), year or None).code]] = True
            self._chosen_by_year[year] = is_chosen
        return self._chosen_by_year[year]

    def near(self, lat_deg: Array, lon_deg: Array, within_km: Array, years: Array) -> tuple[Array, Array, Array]:
        """Pair each point with every station that may be within a distance, and with the nearest running one.

        Returns the point, the station and its running state for each pair, in order of point. Chords stand in for
        geodesics: they are never longer, so none in reach is missed. Stations that were not running are pushed
        far off before the nearest is taken. Points go in blocks that fit the processor's cache.
        """
        table, year_rows = self.running(years)
        chosen = np.array([self.chosen(year) for year in np.unique(years).tolist()], dtype=bool).reshape(table.shape)
        handicap = np.where(chosen & (table == RUNNING), 0, np.where(chosen, 1, 2) * _FARTHER_THAN_ANY_KM2)
        position = earth_centred_km(lat_deg, lon_deg)
        points = np.vstack([position, np.ones(len(lat_deg))]).T
        # chord² = |p|² − 2 · closeness, so one matrix product compares a point with every station.
        least_closeness = ((position**2).sum(axis=0) - (within_km + 0.001) ** 2) / 2 - 0.01
        pairs = [np.empty(0, dtype=np.intp)]
        for start in range(0, len(points), _POINTS_IN_CACHE):
            rows = slice(start, start + _POINTS_IN_CACHE)
            closeness = points[rows] @ self._terms
            paired = closeness >= least_closeness[rows, None]
            closeness -= handicap if len(table) == 1 else handicap[year_rows[rows]]
            paired[np.arange(len(paired)), closeness.argmax(axis=1)] = True
            pairs.append(np.flatnonzero(paired) + start * len(self.stations))
        point, station = np.divmod(np.concatenate(pairs), len(self.stations))
        kept = chosen[year_rows[point], station]
        point, station = point[kept], station[kept]
        return point, station, table[year_rows[point], station]


@cache
def catalogue() -> Network:
    return Network(ionosondes())


def years_of(time_s: Array) -> Array:
    """Return the year of each time, or TODAY where it is NaN."""
    years = np.nan_to_num(time_s).astype(np.int64).astype("datetime64[s]").astype("datetime64[Y]").astype(int) + 1970
    return np.where(np.isnan(time_s), TODAY, years)


def running_label(station: Ionosonde, running: bool | None) -> str:
    """Return a few words for an ionosonde that was not, or may not have been, running; else nothing."""
    if running:
        return ""
    if running is None:
        return "not known to be running"
    if station.status == "running" or not station.data_years:
        years = station.years.replace(" ", ", ")
        state = "not running then" if station.status == "running" else station.status
        return f"{state}, ran from {years[:-1]}" if years.endswith("-") else f"{state}, ran {years}"
    since = f"ran from {station.years[:4]}, " if station.years[:4].isdigit() else ""
    return f"{station.status}, {since}no data known after {station.data_years[-4:]}"


def station_notes(stations: Iterable[Ionosonde]) -> list[str]:
    """Return what should make a user wary of a verdict that rests on these ionosondes."""
    by_site = {station.site or station.code: station for station in stations}
    return [
        note for station in by_site.values() for note in doubt_notes(f"the {station.name} ionosonde", station.doubt)
    ]
