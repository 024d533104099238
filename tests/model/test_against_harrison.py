"""Figures printed in Roger Harrison VK2ZRH, "On sporadic E VHF propagation...", Part 1."""

import pytest
from pytest import approx

from geo_es import analyse_hop
from geo_es.analysis.hop.tables import common_paths_table, limiting_case_table
from geo_es.model import plane
from geo_es.readers.stations import ionosondes

# Height, longest hop, incidence, and MUF at foEs 9.
TABLE_1 = [
    (90, 2141.8, 80.43, 54.2),
    (100, 2257.6, 79.91, 51.5),
    (110, 2367.8, 79.43, 49.2),
    (120, 2473.1, 78.97, 47.2),
    (130, 2574.1, 78.52, 45.4),
]
# Height, elevation, incidence, distance, M, MUF at foEs 9 and 20, foEs for 50.5, 98 and 144.5 MHz (None: over 30).
TABLE_2 = [
    (90, 1, 80.37, 1919.1, 5.98, 53.82, 119.6, 8.5, 16.4, 24.2),
    (90, 2, 80.22, 1730.1, 5.89, 53.01, 117.8, 8.6, 16.7, 24.6),
    (90, 4, 79.63, 1416.5, 5.56, 50.04, 111.1, 9.1, 17.7, 26.0),
    (90, 6, 78.72, 1174.1, 5.11, 45.99, 102.2, 9.9, 19.2, 28.3),
    (90, 8, 77.55, 989.6, 4.64, 41.76, 92.8, 10.9, 21.2, None),
    (100, 1, 79.87, 2030.3, 5.69, 51.21, 113.8, 8.9, 17.3, 25.4),
    (100, 2, 79.72, 1841.3, 5.6, 50.4, 112, 9.1, 17.5, 25.8),
    (100, 4, 79.16, 1521, 5.32, 47.88, 106.4, 9.5, 18.5, 27.2),
    (100, 6, 78.28, 1271.9, 4.92, 44.28, 98.4, 10.3, 20.0, 29.4),
    (100, 8, 77.15, 1078.5, 4.5, 40.5, 90, 11.3, 21.8, None),
    (110, 1, 79.38, 2139.2, 5.42, 48.78, 108.4, 9.4, 18.1, 26.7),
    (110, 2, 79.24, 1948, 5.36, 48.24, 107.2, 9.5, 18.3, 27.0),
    (110, 4, 78.71, 1621.1, 5.11, 45.99, 102.2, 9.9, 19.2, 28.3),
    (110, 6, 77.86, 1365.4, 4.76, 42.84, 95.2, 10.7, 20.6, None),
    (110, 8, 76.77, 1163, 4.37, 39.33, 87.4, 11.6, 22.5, None),
]


@pytest.mark.parametrize("row", range(5))
def test_table_1(row):
    ours, (height, distance, incidence, muf) = limiting_case_table(9)[row], TABLE_1[row]
    assert ours["height_km"] == height
    assert ours["approximate_distance_km"] == approx(distance, abs=0.05)
    assert ours["incidence_deg"] == approx(incidence, abs=0.005)
    # This column is cut short, not rounded: eq. 1.3 gives 54.295 where 54.2 is printed.
    assert muf <= ours["approximate_muf_mhz"] < muf + 0.1


@pytest.mark.parametrize("row", range(15))
def test_table_2(row):
    height, elevation, incidence, distance, m, muf_9, muf_20, *needed = TABLE_2[row]
    ours = common_paths_table(9)[row]
    assert (ours["height_km"], ours["elevation_deg"]) == (height, elevation)
    assert ours["incidence_deg"] == approx(incidence, abs=0.005)
    assert ours["distance_km"] == approx(distance, abs=1.5)
    # M is taken from the rounded incidence, which can move it by 0.003 before it is itself rounded.
    m_error = 0.005 + 0.003
    assert ours["m_factor"] == approx(m, abs=m_error)
    # The article works its other columns out from the rounded M, and rounds foEs up.
    assert ours["muf_mhz"] == approx(muf_9, abs=9 * m_error)
    assert common_paths_table(20)[row]["muf_mhz"] == approx(muf_20, abs=20 * m_error)
    for band, printed in zip(("6m", "fm", "2m"), needed, strict=True):
        foes = ours[f"foes_for_{band}_mhz"]
        from_m = foes * m_error / m
        assert foes > 30 if printed is None else printed - 0.1 - from_m <= foes <= printed + from_m


def test_case_study():
    hop = analyse_hop(distance_km=1648.7, height_km=92, foes_mhz=plane.foes_from_top_mhz(10.2, 1.6))
    assert hop.foes_mhz == approx(9.4)
    assert (hop.elevation_deg, hop.incidence_deg, hop.muf_mhz) == approx((2.61, 79.98, 54.02), abs=0.005)


def test_gyrofrequencies():
    gyro = {station.name: station.gyro_mhz for station in ionosondes()}
    assert (gyro["Brisbane"], gyro["Canberra"]) == approx((1.4, 1.6), abs=0.051)
