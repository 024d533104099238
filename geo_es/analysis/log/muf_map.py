"""What a log implies about the MUF over each locator square, through time."""

from dataclasses import dataclass

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.analysis.views.reflections import find_reflections
from geo_es.arrays import Array, Columns, best_of_each_group
from geo_es.earth.locator import locators_at
from geo_es.model.limits import DEFAULT_HEIGHT_KM
from geo_es.model.mode import too_short_for_es
from geo_es.model.plane import elevation_deg, fewest_hops, longest_hop_muf_mhz, m_factor

STEP_S = 15 * 60
WINDOW_S = 30 * 60


@dataclass(frozen=True)
class MufEstimates(Columns):
    """The least longest-hop MUF that each contact proves, over the square of its reflection point."""

    square: Array
    time_s: Array
    muf_mhz: Array

    def steps_s(self) -> Array:
        """Return the times, on the quarter hour, whose window holds a contact."""
        return np.unique(np.ceil(self.time_s / STEP_S)) * STEP_S

    def up_to(self, end_s: float) -> "MufEstimates":
        """Return the highest estimate for each square in the window that ends at a time."""
        recent = self[(self.time_s > end_s - WINDOW_S) & (self.time_s <= end_s)]
        recent = recent[np.argsort(recent.square, kind="stable")]
        return recent[best_of_each_group(np.unique(recent.square, return_inverse=True)[1], recent.muf_mhz)]


def estimate_mufs(contacts: Contacts, height_km: float = DEFAULT_HEIGHT_KM) -> MufEstimates:
    """Leave out multi-hop, too-short and doubted contacts, which would mislead, and those with no time or frequency.

    Only the records count, so that the map is the same with readings as without.
    """
    records = contacts.report
    is_short = too_short_for_es(records.paths.distance_km, height_km, records.freq_mhz)
    is_one_hop = fewest_hops(records.paths.distance_km, height_km) == 1
    usable = records[~is_short & is_one_hop & (records.doubts == 0) & records.has_clock & (records.freq_mhz > 0)]
    point = find_reflections(usable.paths, height_km)
    foes_mhz = usable.freq_mhz / m_factor(elevation_deg(usable.paths.distance_km, height_km), height_km)
    squares = locators_at(point.lat_deg, point.lon_deg, 4)
    return MufEstimates(squares, usable.time_s, longest_hop_muf_mhz(foes_mhz, height_km))
