"""Petit chordal hop and layer trapping.

Harrison's Part 1 names both and gives no equations. This geometry is our own: see docs/model.md.
"""

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.earth.geodesic import MEAN_RADIUS_KM as R
from geo_es.model.plane import grazing_deg


def chordal_m_factor(hop_km: Numbers, height_km: Numbers, chord_km: Numbers = 0.0) -> Array:
    """Return MUF / foEs when two tilted facets, `chord_km` apart, share the bending."""
    grazing, half_chord = _angles_deg(hop_km, height_km, chord_km)
    return 1 / np.sin(np.radians(grazing + half_chord) / 2)


def facet_tilt_deg(hop_km: Numbers, height_km: Numbers, chord_km: Numbers = 0.0) -> Array:
    grazing, half_chord = _angles_deg(hop_km, height_km, chord_km)
    return (grazing - half_chord) / 2


def fewest_reflections(hop_km: Numbers, height_km: Numbers, foes_mhz: Numbers, freq_mhz: Numbers) -> Array:
    """Return a lower bound on reflections in the layer: 1 is plane, 2 chordal, more would be trapping."""
    steepest_deg = np.degrees(np.arcsin(np.minimum(1, foes_mhz / freq_mhz)))
    return np.ceil(grazing_deg(hop_km, height_km) / steepest_deg)


def _angles_deg(hop_km: Numbers, height_km: Numbers, chord_km: Numbers) -> tuple[Array, Array]:
    half_chord = np.arcsin(chord_km / (2 * (R + height_km)))
    return grazing_deg(hop_km - 2 * R * half_chord, height_km), np.degrees(half_chord)
