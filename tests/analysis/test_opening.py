import pytest
from pytest import approx

from geo_es import InputError, analyse_hop, analyse_opening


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
    assert "enough for 27.555 MHz" in analyse_opening("IO91wm", "JM77", 27.555, home="IO91wm").verdict
    assert "too short to be Es" in analyse_opening("IO91wm", "IO91wl", 144.3).verdict


def test_out_of_reach_says_why():
    far, under = (analyse_opening("IO91wm", "JN47lh", 50.1, home=home) for home in ("KP20", "JN29"))
    assert (far.from_home.muf_mhz, far.from_home.target_locator) == (None, None)
    assert "below the horizon" in far.verdict
    assert "too close" in under.verdict
    with pytest.raises(InputError, match="3 hops"):
        analyse_opening("IO91wm", "FN42", 50.1)
