"""Which beacons the ionosondes' latest readings open, at one time: now, or in the past."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto

import numpy as np

from geo_es.analysis.soundings.matching import Matches, match_soundings, mufs_mhz
from geo_es.analysis.soundings.nearby import HINT_REACH_KM, nearby_readings
from geo_es.analysis.soundings.series import Soundings, SoundingTable
from geo_es.analysis.views.checks import ViewChecks, check_each_view
from geo_es.analysis.views.reflections import Reflections
from geo_es.arrays import Array, known, or_none
from geo_es.earth.paths import Paths
from geo_es.model.limits import DEFAULT_MAX_GAP_MIN
from geo_es.model.loss import reflection_loss_db
from geo_es.model.mode import ABSENT, BOUND_NAMES, INCONCLUSIVE, MODES, NO_DATA, PLANE, judge_mode
from geo_es.model.view import VIEWS
from geo_es.radio.stations import Beacon, FetchState
from geo_es.radio.times import DAY_S, iso_utc
from geo_es.records.skips import SkipList

# A cloud moves out of a view, or fades, within about this time.
OLDEST_READING_MIN = 45.0


class BeaconState(StrEnum):
    """OPEN and CLOSED rest on a reading in view. MAY_BE_OPEN rests on one that is only nearby."""

    OPEN = auto()
    MAY_BE_OPEN = auto()
    CLOSED = auto()


class IonosondeState(StrEnum):
    """Only the first two are measurements. NO_DATA is the service's answer, and FAILED is the lack of one."""

    ES = auto()
    NO_ES = auto()
    TOO_OLD = auto()
    NO_DATA = auto()
    FAILED = auto()


@dataclass(frozen=True)
class BeaconNow:
    """A beacon, and the reading that decides it. `foes_mhz` is None if the ionosonde saw no Es."""

    callsign: str
    freq_mhz: float
    locator: str
    state: BeaconState
    ionosonde: str
    ionosonde_name: str
    view: str
    offset_km: float
    foes_mhz: float | None
    age_min: float


@dataclass(frozen=True)
class IonosondeNow:
    """An ionosonde, with its last reading of the day before the time, if it has one."""

    ionosonde: str
    name: str
    lat_deg: float
    lon_deg: float
    state: IonosondeState
    foes_mhz: float | None = None
    foes_bound: str | None = None
    age_min: float | None = None


@dataclass(frozen=True)
class Now:
    """`open` has those that should be open and then those that may be, each with the watch list's first."""

    time_utc: str
    open: list[BeaconNow]
    closed: list[BeaconNow]
    ionosondes: list[IonosondeNow]

    def find(self, callsign: str, freq_mhz: float) -> BeaconNow | None:
        return next((b for b in self.open + self.closed if (b.callsign, b.freq_mhz) == (callsign, freq_mhz)), None)


class ReadingsAt:
    """Sets each ionosonde's last reading up to a time against the beacons' paths. With no time it finds nothing."""

    def __init__(
        self,
        soundings: Soundings | None,
        time_s: float | None,
        beacons: Sequence[Beacon],
        paths: Paths,
        points: Reflections,
        height_km: float,
    ) -> None:
        self._soundings, self._time_s, self._beacons, self._points = soundings, time_s, beacons, points
        self._mode, self._loss_db = np.full(len(paths), NO_DATA), np.full(len(paths), np.nan)
        self._found: dict[int, BeaconNow] = {}
        if soundings and time_s is not None and len(paths):
            age_s = time_s - soundings.columns.time_s
            columns = soundings.columns[(age_s >= 0) & (age_s <= 60 * OLDEST_READING_MIN)]
            current = Soundings.of_columns(columns, soundings.network.stations, SkipList(), [])
            times_s, freq_mhz = np.full(len(paths), time_s), np.array([beacon.freq_mhz for beacon in beacons])
            judged = current, times_s, paths, freq_mhz, height_km
            self._found = self._by_nearby(*judged) | self._by_view(*judged)
            # The mode agrees with the Path page, which takes the nearest reading, even one from after the time.
            nearest = match_soundings(paths, times_s, freq_mhz, soundings, height_km, DEFAULT_MAX_GAP_MIN)
            self._note_modes(nearest.deciding()[0])

    def figures(self) -> dict[str, Array]:
        """Return each beacon's mode and loss, which only a reading in view gives."""
        return {"mode": np.array(MODES)[self._mode], "loss_db": or_none(self._loss_db)}

    def now(self, watched: Sequence[tuple[str, float]], unwatched_statuses: Sequence[str]) -> Now | None:
        if self._soundings is None or self._time_s is None:
            return None

        def order(beacon: BeaconNow) -> tuple[bool, int, float]:
            key = beacon.callsign, beacon.freq_mhz
            place = watched.index(key) if key in watched else len(watched)
            return beacon.state != BeaconState.OPEN, place, beacon.offset_km

        on_air = [each for row, each in self._found.items() if self._beacons[row].status not in unwatched_statuses]
        on_air.sort(key=order)
        return Now(
            iso_utc(self._time_s),
            [beacon for beacon in on_air if beacon.state != BeaconState.CLOSED],
            [beacon for beacon in on_air if beacon.state == BeaconState.CLOSED],
            _ionosondes(self._soundings, self._time_s, self._points),
        )

    def _note_modes(self, worst: Matches) -> None:
        rows, hop_count = worst.seen.point.path, worst.seen.point.hops
        self._mode[rows] = worst.mode
        self._loss_db[rows] = reflection_loss_db(worst.hop_km, worst.freq_mhz, worst.sounding.foes_mhz, hop_count)

    def _by_view(
        self, current: Soundings, time_s: Array, paths: Paths, freq_mhz: Array, height_km: float
    ) -> dict[int, BeaconNow]:
        """Judge as the Path page does. A reading settles a path only if it is likelier than not to be in view."""
        hops = match_soundings(paths, time_s, freq_mhz, current, height_km, OLDEST_READING_MIN)
        worst, _ = hops.deciding()
        rows, hop_count = worst.seen.point.path, worst.seen.point.hops
        self._note_modes(worst)
        hops_in_view = np.bincount(hops.seen.point.path[hops.seen.share >= 0.5], minlength=len(paths))[rows]
        is_open = (worst.mode == PLANE) & (hops_in_view == hop_count)
        is_closed = ~np.isin(worst.mode, (PLANE, NO_DATA, INCONCLUSIVE)) & (worst.seen.share >= 0.5)
        return {
            int(rows[at]): _beacon_now(
                self._beacons[rows[at]], state, current, worst.seen, worst.sounding, at, time_s[0]
            )
            for state, which in ((BeaconState.OPEN, is_open), (BeaconState.CLOSED, is_closed))
            for at in np.flatnonzero(which).tolist()
        }

    def _by_nearby(
        self, current: Soundings, time_s: Array, paths: Paths, freq_mhz: Array, height_km: float
    ) -> dict[int, BeaconNow]:
        """A path may be open if each hop has a reading within 400 km that would be enough. The nearest is named."""
        near = nearby_readings(self._points, time_s, current, OLDEST_READING_MIN)
        point, table = self._points[near.point], current.table[near.rows[:, 0]]
        mufs = mufs_mhz(paths.distance_km[point.path] / point.hops, table.height_or(height_km), table.foes_mhz)
        enough = np.flatnonzero(judge_mode(freq_mhz[point.path], *mufs, table.bound) == PLANE)
        nearest = enough[np.unique(near.point[enough], return_index=True)[1]]
        hops_with_enough = np.bincount(point.path[nearest], minlength=len(paths))
        kept = nearest[hops_with_enough[point.path[nearest]] == point.hops[nearest]]
        point, table = point[kept], table[kept]
        point = replace(point, height_km=table.height_or(height_km))
        seen = check_each_view(paths, point, current.network, near.station[kept])
        return {
            row: _beacon_now(self._beacons[row], BeaconState.MAY_BE_OPEN, current, seen, table, at, time_s[row])
            for at, row in enumerate(point.path.tolist())
        }


def _beacon_now(
    beacon: Beacon,
    state: BeaconState,
    current: Soundings,
    seen: ViewChecks,
    table: SoundingTable,
    at: int,
    time_s: float,
) -> BeaconNow:
    """The deciding reading is in row `at` of `seen` and of `table`."""
    station = current.network.stations[seen.station[at]]
    return BeaconNow(
        callsign=beacon.callsign,
        freq_mhz=beacon.freq_mhz,
        locator=beacon.locator,
        state=state,
        ionosonde=station.code,
        ionosonde_name=station.name,
        view=VIEWS[seen.view[at]],
        offset_km=float(seen.offset_km[at]),
        foes_mhz=known(float(table.foes_mhz[at])),
        age_min=_minutes(time_s - table.time_s[at]),
    )


def _ionosondes(soundings: Soundings, time_s: float, points: Reflections) -> list[IonosondeNow]:
    """Return each site that was asked, or that is in the files and near a reflection point; the strongest Es first."""
    network = soundings.network
    is_near = network.chords_km(points.lat_deg, points.lon_deg).min(axis=1, initial=np.inf) <= HINT_REACH_KM
    asked = {network.index[each.ionosonde] for each in soundings.fetches}
    failed = {each.ionosonde for each in soundings.fetches if each.state == FetchState.FAILED}
    stations = sorted(asked.union(soundings.stations[is_near[soundings.stations]].tolist()))
    found = {at: _ionosonde(soundings, at, time_s, network.codes[at] in failed) for at in stations}
    # A site may have a code at each service. The one that says most stands for it.
    order = (
        IonosondeState.ES,
        IonosondeState.NO_ES,
        IonosondeState.FAILED,
        IonosondeState.TOO_OLD,
        IonosondeState.NO_DATA,
    )
    by_site: dict[int, IonosondeNow] = {}
    for at in sorted(found, key=lambda at: (order.index(found[at].state), -(found[at].foes_mhz or 0))):
        by_site.setdefault(network.sites[at], found[at])
    return list(by_site.values())


def _ionosonde(soundings: Soundings, station: int, time_s: float, has_failed: bool) -> IonosondeNow:
    site, table = soundings.network.stations[station][:4], soundings.table[soundings.rows_of(station)]
    last = int(np.searchsorted(table.time_s, time_s, side="right")) - 1
    age_s = time_s - table.time_s[last] if last >= 0 else np.inf
    if has_failed and age_s > 60 * OLDEST_READING_MIN:
        return IonosondeNow(*site, IonosondeState.FAILED)
    if age_s > DAY_S:
        return IonosondeNow(*site, IonosondeState.NO_DATA)
    state = IonosondeState.NO_ES if table.bound[last] == ABSENT else IonosondeState.ES
    state = IonosondeState.TOO_OLD if age_s > 60 * OLDEST_READING_MIN else state
    return IonosondeNow(
        *site, state, known(float(table.foes_mhz[last])), BOUND_NAMES[table.bound[last]], _minutes(age_s)
    )


def _minutes(seconds: float) -> float:
    return round(float(seconds) / 60, 1)
