import numpy as np
import ppigrf
import PyIRI
import pytest
from PyIRI import igrf_library
from PyIRI import main_library as iri
from pytest import approx

from geo_es.earth.magnetic import dip_deg, geomagnetic_lat_deg
from geo_es.model.odds import foes_levels_mhz
from scripts.update_gyrofrequency import EPOCH


def random_places(seed):
    random = np.random.default_rng(seed)
    return random.uniform(-65, 65, 60), random.uniform(-180, 180, 60), random.uniform(0, 24, 5)


@pytest.mark.parametrize("month", range(1, 13))
def test_the_median_and_the_upper_decile(month):
    lat, lon, hours = random_places(month)
    modip = igrf_library.inc2modip(igrf_library.inclination(PyIRI.coeff_dir, 2025.0, lon, lat), lat)
    *_, median_map, _, upper_map = iri.read_ccir_ursi_coeff(month, PyIRI.coeff_dir, output_deciles=True)
    sizes = iri.highest_power_of_extension()

    def theirs(name, coefficients):
        by_place = iri.set_global_functions(sizes["QM"][name], sizes["nk"][name], lon, lat, modip)
        return iri.set_diurnal_functions(sizes["nj"][name], hours).T @ coefficients.mean(axis=2) @ by_place

    median = theirs("Es_median", median_map).clip(min=0.1)
    upper = np.maximum(theirs("Es_upper", upper_map), 1.15 * median)
    ours = foes_levels_mhz(lat, lon, month, hours[:, None])
    # The dip comes from a 3° grid, which tells only close to the magnetic equator.
    assert np.array(ours) == approx(np.array([median, upper]), abs=0.05)


def test_the_dip_against_another_igrf():
    lat, lon, _ = random_places(0)
    east, north, up = (part[0] for part in ppigrf.igrf(lon, lat, 300, EPOCH))
    # Our map is PyIRI's, as the odds need. That differs from ppigrf by up to 1.3° at these places.
    assert dip_deg(lat, lon) == approx(np.degrees(np.arctan2(-up, np.hypot(east, north))), abs=1.5)


def test_the_dipole_is_that_of_igrf():
    # IGRF-14 for 2025: g10, g11 and h11 in nT. The northern pole lies opposite the moment.
    x, y, z = 1410.3, -4545.5, 29350.0
    pole = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    assert geomagnetic_lat_deg(*pole) == approx(90, abs=0.1)
