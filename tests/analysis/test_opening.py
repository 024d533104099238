import random

import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

from geo_es import InputError, analyse_hop, analyse_opening
from geo_es.drawing.maps.opening_scene import opening_scene
from geo_es.radio.stations import Beacon
from geo_es.records.beacons.listed import BeaconList


def test_the_figures_that_muf_exe_gives():
    opening = analyse_opening("IO91sv", "JN05", 144.3, height_km=110, home="JO02pb")
    view = opening.from_home
    assert (opening.cloud.locator, view.target_locator) == ("JN08dq", "IN95rh")
    assert opening.min_foes_mhz == approx(45.75, abs=0.005)
    assert (opening.longest_hop_muf_mhz, view.bearing_deg, view.distance_km, view.muf_mhz) == approx(
        (249.4, 190.9, 760.5, 150.4), abs=0.05
    )
    assert view.beacons[0].locator.startswith("IN95")


def test_coarse_locators_widen_the_range():
    coarse, fine = (analyse_opening("IO91sv", end, 144.3) for end in ("JN05", "JN05ll"))
    low, high = coarse.min_foes_range_mhz
    for corner in ("JN05aa", "JN05xa", "JN05ax", "JN05xx"):
        assert low < analyse_opening("IO91sv", corner, 144.3).min_foes_mhz < high
    assert fine.min_foes_range_mhz[1] - fine.min_foes_range_mhz[0] < (high - low) / 5


def test_each_ring_runs_from_the_skip_distance_to_the_horizon():
    opening = analyse_opening("IO91wm", "JN47lh", 50.1)
    assert [ring.band for ring in opening.rings] == ["10m", "6m", "4m"]
    for ring in opening.rings:
        assert analyse_hop(distance_km=2 * ring.inner_km, foes_mhz=opening.min_foes_mhz).muf_mhz == approx(
            ring.freq_mhz
        )
        assert ring.outer_km == approx(2243.0 / 2, abs=0.05)


def test_a_home_at_one_end_is_told_to_beam_at_the_other():
    view = analyse_opening("IO91wm", "JN47lh", 50.1, home="IO91wm").from_home
    assert (view.target_locator, view.muf_mhz, view.open_bands[-1]) == ("JN47lh", approx(50.1), "6m")


def test_reports_below_ten_metres_and_too_short_ones():
    assert "proves 11 m" in analyse_opening("IO91wm", "JM77", 27.555, home="IO91wm").verdict
    assert "Try 35 MHz" in analyse_opening("IO91wm", "JM77", 35, home="IO91wm").verdict
    assert analyse_opening("IO91wm", "IO91wl", 144.3, home="JO22").from_home.try_band is None
    assert "too short to be Es" in analyse_opening("IO91wm", "IO91wl", 144.3).verdict


def test_out_of_reach_says_why():
    far, under = (analyse_opening("IO91wm", "JN47lh", 50.1, home=home) for home in ("KP20", "JN29"))
    assert (far.from_home.muf_mhz, far.from_home.target_locator) == (None, None)
    assert "below the horizon" in far.verdict
    assert "too close" in under.verdict
    with pytest.raises(InputError, match="3 hops"):
        analyse_opening("IO91wm", "FN42", 50.1)


def test_a_home_nearer_the_cloud_stays_on_the_reported_band():
    opening = analyse_opening("KO26bw", "JN45", 50.313, home="KO16dk")
    view = opening.from_home
    assert (view.try_band, view.try_band_proven, view.open_bands) == ("6m", False, ("10m",))
    assert opening.verdict.startswith("Try 6 m")
    assert "only suggests 6 m" in opening.verdict
    assert "Milan" in view.target_towns
    # From the middle of KO16dk to that of JN45.
    bearing_deg = Geodesic.WGS84.Inverse(56.4375, 22.2917, 45.5, 9)["azi1"] % 360
    assert (view.reported_station.name, view.reported_station.bearing_deg) == ("JN45", approx(bearing_deg, abs=0.01))
    assert f"{bearing_deg:.0f}° for JN45" in opening.verdict
    kinds = [shape["kind"] for shape in opening_scene(opening).shapes]
    assert [kinds.count(kind) for kind in ("target-area", "station-beam", "worth-trying", "beacon")] == [1, 1, 1, 5]


@pytest.mark.parametrize(
    ("band", "freq_mhz", "shortest_km"), [("10m", 28.1, 600), ("6m", 50.3, 700), ("2m", 144.3, 1200)]
)
def test_the_reported_band_is_advised_wherever_the_hop_is_in_es_range(band, freq_mhz, shortest_km):
    chance = random.Random(1)
    for _ in range(25):
        cloud = analyse_opening("IO91wm", "JM77", freq_mhz).cloud
        hop_km = chance.uniform(100, 2800)
        home = Geodesic.WGS84.Direct(cloud.lat_deg, cloud.lon_deg, chance.uniform(0, 360), 500 * hop_km)
        ends = chance.sample(["IO91wm", "JM77"], 2)
        opening = analyse_opening(*ends, freq_mhz, home=f"{home['lat2']:.4f}, {home['lon2']:.4f}")
        view = opening.from_home
        assert (view.try_band == band) == (shortest_km <= hop_km <= 2389)
        assert view.try_band_proven == (view.try_band in view.open_bands) == ("The report proves" in opening.verdict)


def test_a_hop_too_short_for_the_reported_band_gets_a_lower_one_and_a_higher_one_is_mentioned():
    near = analyse_opening("IO91sv", "IM98", 144.3, home="JN19")
    assert (near.from_home.try_band, "too short for Es on 2 m" in near.verdict) == ("fm", True)
    far = analyse_opening("IO91wm", "JN47lh", 50.1, home="IO64")
    assert (far.from_home.try_band, "enough for 4 m too" in far.verdict) == ("6m", True)


def test_only_a_few_beacons_are_worth_trying():
    def tried(*entries):
        beacons = BeaconList(tuple(Beacon(call, mhz, "JN56", status=status) for call, mhz, status in entries))
        view = analyse_opening("KO26bw", "JN45", 50.313, home="KO16dk", beacons=beacons).from_home
        assert len(view.beacons) == len(entries)
        return [beacon.callsign for beacon in view.try_beacons]

    others = [("Q1TEN", 28.2, "operational"), ("Q1TWO", 144.4, "operational"), ("Q1NEW", 50.4, "planned")]
    doubtful = [(f"Q{number}OLD", 50.4, "uncertain") for number in range(9)]
    assert tried(*others, *doubtful, ("Q1SIX", 50.4, "operational")) == ["Q1SIX", "Q0OLD", "Q1OLD", "Q2OLD", "Q3OLD"]
    assert tried(*others) == ["Q1TEN"]
