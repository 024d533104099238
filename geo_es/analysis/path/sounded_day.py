"""One ionosonde's soundings around a contact, and the MUFs that they give its path."""

from dataclasses import dataclass

import numpy as np

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.soundings.matching import mufs_mhz
from geo_es.analysis.soundings.series import Soundings, SoundingTable
from geo_es.arrays import Array
from geo_es.radio.times import DAY_S


@dataclass(frozen=True)
class SoundedDay:
    name: str
    contact_s: float
    soundings: SoundingTable
    muf_mhz: Array
    chordal_muf_mhz: Array


def sounded_day(path: PathResult, soundings: Soundings) -> SoundedDay | None:
    """Return the 24 hours centred on the contact, from the ionosonde matched or else one that sees, or one nearby."""
    if not path.time_utc:
        return None
    contact_s = path.time_s()
    matched = sorted((p.sounding for p in path.reflections if p.sounding), key=lambda s: s.mode != path.mode)
    seeing = [ionosonde.code for point in path.reflections for ionosonde in point.ionosondes if ionosonde.view != "out"]
    network = soundings.network
    at_their_sites = [station.code for code in seeing for station in network.at_site_of(network.index[code])]
    nearby = [reading.ionosonde for reading in sorted(path.readings(), key=lambda reading: reading.offset_km)]
    for code in [sounding.ionosonde for sounding in matched] + at_their_sites + nearby:
        station = soundings.network.index[code]
        table = soundings.table[soundings.rows_of(station)]
        day = table[np.abs(table.time_s - contact_s) <= DAY_S / 2]
        if len(day):
            mufs = mufs_mhz(path.hop_km, day.height_or(path.height_km), day.foes_mhz)
            return SoundedDay(soundings.network.stations[station].name, contact_s, day, *mufs)
    return None
