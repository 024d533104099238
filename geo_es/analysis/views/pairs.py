"""Geometry and view verdicts for many pairs of locators at once."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from geo_es.analysis.views.checks import ViewChecks, best_views
from geo_es.analysis.views.network import catalogue
from geo_es.arrays import Array, Numbers
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import ANTIPODAL_KM
from geo_es.earth.locator import locator_areas, locator_fault
from geo_es.earth.paths import Paths
from geo_es.errors import InputError, quote
from geo_es.model.limits import DEFAULT_HEIGHT_KM, HEIGHT
from geo_es.model.plane import elevation_deg, m_factor
from geo_es.model.view import VIEWS
from geo_es.readers.values.typed import typed_frequency_mhz

_PAIRS_IN_CACHE = 16_384
_MOST_THREADS = 8
_VIEW_NAMES = np.array(VIEWS, dtype=object)


def check_pairs(
    locators_a: Sequence[str], locators_b: Sequence[str], freq_mhz: float, *, height_km: float = DEFAULT_HEIGHT_KM
) -> dict[str, Array]:
    """Work out the geometry and the view for many pairs of locators, by the ionosondes that run today.

    Args:
        locators_a: The locator of each path's first end.
        locators_b: The locator of each path's other end; as many as `locators_a`.
        freq_mhz: The operating frequency, in MHz.
        height_km: The height of the Es layer, in km.

    Returns:
        One array per figure, named as in `geo-es check`, with a row for each pair.
    """
    freq_mhz, height_km = typed_frequency_mhz(freq_mhz), HEIGHT.check(height_km)
    if len(locators_a) != len(locators_b):
        raise InputError(f"there are {len(locators_a)} locators for end A but {len(locators_b)} for end B")

    def check_part(start: int) -> dict[str, Array]:
        rows = slice(start, start + _PAIRS_IN_CACHE)
        paths = Paths.between(_areas(locators_a[rows], start), _areas(locators_b[rows], start))
        far = np.flatnonzero(paths.distance_km > ANTIPODAL_KM)
        if len(far):
            raise InputError(f"pair {start + far[0]}: the ends are antipodal, so no one route joins them")
        return path_figures(paths, best_views(paths, height_km, catalogue()), freq_mhz, catalogue().codes)

    # pyproj and numpy let go of the interpreter lock, so threads use every core.
    with ThreadPoolExecutor(min(_MOST_THREADS, os.cpu_count() or 1)) as pool:
        parts = list(pool.map(check_part, range(0, max(1, len(locators_a)), _PAIRS_IN_CACHE)))
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def path_figures(paths: Paths, seen: ViewChecks, freq_mhz: Numbers, codes: Array) -> dict[str, Array]:
    point = seen.point
    elevation = elevation_deg(paths.distance_km / point.hops, point.height_km)
    return {
        "distance_km": paths.distance_km,
        "bearing_deg": paths.bearing_deg,
        "hops": point.hops,
        "elevation_deg": elevation,
        "required_foes_mhz": freq_mhz / m_factor(elevation, point.height_km),
        "lat_deg": point.lat_deg,
        "lon_deg": point.lon_deg,
        "ionosonde": codes[seen.station],
        "offset_km": seen.offset_km,
        "view": _VIEW_NAMES[seen.view],
        "share_in_view": seen.share,
    }


def _areas(locators: Sequence[str], first_row: int) -> Areas:
    areas = locator_areas(locators)
    bad = np.flatnonzero(np.isnan(areas.lat_deg))
    if len(bad):
        text = str(list(locators)[bad[0]])
        raise InputError(f"pair {first_row + bad[0]}: {quote(text)} is not a locator: {locator_fault(text)}")
    return areas
