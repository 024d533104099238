"""Tables 1 and 2 of Harrison's Part 1, computed for any foEs."""

from geo_es.model import plane
from geo_es.model.bands import MARKER_MHZ
from geo_es.model.limits import USUAL_HEIGHTS_KM


def limiting_case_table(foes_mhz: float) -> list[dict[str, float]]:
    """Table 1, from the article's approximate equations, with the exact limits beside them."""
    return [
        {
            "height_km": height_km,
            "approximate_distance_km": float(plane.approximate_longest_hop_km(height_km)),
            "incidence_deg": float(plane.incidence_deg(0, height_km)),
            "approximate_muf_mhz": float(plane.approximate_longest_hop_muf_mhz(foes_mhz, height_km)),
            "exact_distance_km": float(plane.longest_hop_km(height_km)),
            "exact_muf_mhz": float(plane.longest_hop_muf_mhz(foes_mhz, height_km)),
        }
        for height_km in USUAL_HEIGHTS_KM
    ]


def common_paths_table(foes_mhz: float) -> list[dict[str, float]]:
    """Table 2."""
    return [
        _common_path(foes_mhz, height_km, elevation_deg)
        for height_km in USUAL_HEIGHTS_KM[:3]
        for elevation_deg in (1, 2, 4, 6, 8)
    ]


def _common_path(foes_mhz: float, height_km: float, elevation_deg: float) -> dict[str, float]:
    m_factor = float(plane.m_factor(elevation_deg, height_km))
    return {
        "height_km": height_km,
        "elevation_deg": elevation_deg,
        "incidence_deg": float(plane.incidence_deg(elevation_deg, height_km)),
        "distance_km": float(plane.hop_distance_km(elevation_deg, height_km)),
        "m_factor": m_factor,
        "muf_mhz": foes_mhz * m_factor,
        **{f"foes_for_{band}_mhz": MARKER_MHZ[band] / m_factor for band in ("6m", "fm", "2m")},
    }
