"""What a log implies about the MUF over each locator square, through time."""

from dataclasses import dataclass

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.arrays import Array, Columns, best_of_each_group
from geo_es.earth.locator import locators_at
from geo_es.model.plane import elevation_deg, longest_hop_muf_mhz, m_factor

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


def estimate_mufs(contacts: Contacts) -> MufEstimates:
    """Leave out multi-hop, too-short and doubted contacts, which would mislead, and those with no time or frequency."""
    records = contacts.report
    firm = ~contacts.too_short & (contacts.doubts == 0)
    usable = contacts[firm & (contacts.seen.point.hops == 1) & records.has_clock & (records.freq_mhz > 0)]
    point = usable.seen.point
    elevation = elevation_deg(usable.report.paths.distance_km, point.height_km)
    foes_mhz = usable.report.freq_mhz / m_factor(elevation, point.height_km)
    squares = locators_at(point.lat_deg, point.lon_deg, 4)
    return MufEstimates(squares, usable.report.time_s, longest_hop_muf_mhz(foes_mhz, point.height_km))
