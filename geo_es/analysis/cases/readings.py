"""The ionosonde readings that a case keeps."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.soundings.chance import CONTROL_DAYS
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.soundings.series import Sounding, Soundings
from geo_es.analysis.views.network import catalogue
from geo_es.arrays import known, or_nan
from geo_es.messages import Code, Note, as_note
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import DAY_S
from geo_es.records.skips import SkipList

# Whether a reading is a spike depends on those up to 90 minutes either side of it.
_MARGIN_S = 90 * 60


class KeptSounding(NamedTuple):
    """None stands for a value that was not scaled."""

    time_s: float
    foes_mhz: float | None
    height_km: float | None
    fbes_mhz: float | None
    qualifier: str


class KeptSeries(NamedTuple):
    """The name and position are used only if the station list lacks the code."""

    code: str
    name: str
    lat_deg: float
    lon_deg: float
    soundings: tuple[KeptSounding, ...]

    def station(self) -> Ionosonde:
        network = catalogue()
        return network.station(self.code) if self.code in network.index else Ionosonde(*self[:4])


@dataclass(frozen=True)
class KeptReadings:
    """`credits` name where they came from. A fetch that gave nothing leaves only its outcome."""

    series: tuple[KeptSeries, ...] = ()
    credits: tuple[str, ...] = ()
    is_made_up: bool = False
    fetches: tuple[FetchResult, ...] = ()

    @classmethod
    def for_path(cls, path: PathResult, soundings: Soundings, max_gap_min: float) -> Self:
        """Keep what bears on a path that was worked out with these soundings: its day, and its chance's controls."""
        network = soundings.network
        seeing = {each.code for point in path.reflections for each in point.ionosondes if each.view != "out"}
        codes = seeing | {reading.ionosonde for reading in path.readings()}
        stations = {each.code: each for code in codes for each in network.at_site_of(network.index[code])}
        series = tuple(
            KeptSeries(code, station.name, station.lat_deg, station.lon_deg, kept)
            for code, station in sorted(stations.items())
            if (kept := _around(path.time_s(), code, soundings, max_gap_min * 60))
        )
        notes = [as_note(note) for note in soundings.notes] if series else []
        near = {each.code for point in path.reflections for each in point.ionosondes}
        near_sites = {station.code for code in near for station in network.at_site_of(network.index[code])}
        return cls(
            series,
            tuple(str(note) for note in notes if note.code == Code.CREDIT),
            any(note.code == Code.MADE_UP for note in notes),
            tuple(each for each in soundings.fetches if each.ionosonde in near_sites),
        )

    def soundings(self) -> Soundings | None:
        if not (self.series or self.fetches):
            return None
        soundings = (
            Sounding(series.station(), time_s, or_nan(foes_mhz), or_nan(height_km), or_nan(fbes_mhz), qualifier)
            for series in self.series
            for time_s, foes_mhz, height_km, fbes_mhz, qualifier in series.soundings
        )
        notes = [Note(credit, code=Code.CREDIT) for credit in self.credits]
        notes += [Note("The soundings are made up.", code=Code.MADE_UP)] if self.is_made_up else []
        return Soundings(soundings, SkipList(), notes).with_fetches(self.fetches)


def _around(time_s: float, code: str, soundings: Soundings, max_gap_s: float) -> tuple[KeptSounding, ...]:
    its = soundings.columns[soundings.columns.code == code]
    if not len(its):
        return ()
    controls = soundings.nearest_rows(np.array(soundings.network.index[code]), time_s + CONTROL_DAYS * DAY_S, max_gap_s)
    is_control = np.isin(its.time_s, soundings.table.time_s[controls[controls >= 0]])
    kept = its[is_control | (np.abs(its.time_s - time_s) <= max(DAY_S / 2, max_gap_s + _MARGIN_S))]
    values = (map(known, column) for column in (kept.foes_mhz, kept.height_km, kept.fbes_mhz))
    return tuple(map(KeptSounding, kept.time_s.tolist(), *values, kept.qualifier.tolist()))
