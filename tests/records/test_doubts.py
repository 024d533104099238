"""One rule says what is too near for Es, for every feature. The contacts are made up."""

import io
import random

import pytest
from geographiclib.geodesic import Geodesic

from geo_es import analyse_opening, analyse_path, check_log, plan_beacons
from geo_es.analysis.live.engine.points import shortest_path_km
from geo_es.earth.locator import locator_at

LIMITS_KM = {28.074: 600, 50.313: 700, 70.154: 800, 98.0: 1000, 144.174: 1200}
HOME, HOME_DEG = "JN48mm", (48.52, 9.04)


def _locator(distance_km, bearing_deg=90):
    end = Geodesic.WGS84.Direct(*HOME_DEG, bearing_deg, 1000 * distance_km)
    return locator_at(end["lat2"], end["lon2"])


def _summary(locator, freq_mhz, mode="FT8"):
    table = f"call,locator,time,freq,mode\nQ7AAA,{locator},2024-06-20 10:00,{freq_mhz},{mode}\n"
    return check_log(io.StringIO(table), home=HOME).to_dict()["summary"]


@pytest.mark.parametrize(("freq_mhz", "limit_km"), LIMITS_KM.items())
def test_log_path_and_opening_share_each_limit(freq_mhz, limit_km):
    rng = random.Random(limit_km)
    for side in (-1, 1, -1, 1):
        far, is_near = _locator(limit_km + side * rng.uniform(10, 50), rng.uniform(0, 360)), side < 0
        assert _summary(far, freq_mhz)["likely_es"] == (not is_near)
        assert ("tropo" in analyse_path(HOME, far, freq_mhz=freq_mhz).doubts) == is_near
        assert ("tropo" in analyse_opening(HOME, far, freq_mhz).verdict) == is_near


def test_the_listener_is_stricter_only_on_fm():
    assert {mhz: shortest_path_km(mhz) for mhz in LIMITS_KM} == LIMITS_KM | {98.0: 1200}


def test_a_plan_names_the_beacons_within_reach_of_tropo():
    plan = plan_beacons(HOME)
    (note,) = (note for note in plan.notes if "tropo" in note)
    named = {beacon.distance_km < 700 for beacon in plan.beacons if beacon.callsign in note.replace(",", "").split()}
    assert named == {True}


@pytest.mark.parametrize(
    ("distance_km", "doubts"), [(2200, []), (2900, ["tropo", "other_mode"]), (7000, ["other_mode"])]
)
def test_2m_beyond_one_hop_names_its_rivals(distance_km, doubts):
    path = analyse_path(HOME, _locator(distance_km, 290), freq_mhz=144.3)
    assert path.doubts == doubts
    assert ("moonbounce" in path.verdict) == bool(doubts)


@pytest.mark.parametrize("mode", ["DSTAR", "D-Star", "DIGITALVOICE", "Digital Voice", "dmr", "C4FM", "DV", "EchoLink"])
def test_a_mode_that_goes_by_the_internet_is_never_probably_es(mode):
    assert _summary(_locator(1700), 144.8, mode)["likely_es"] == 0


@pytest.mark.parametrize("mode", ["FM", "SSB", "FREEDV", "PSK250", "OLIVIA"])
def test_a_mode_that_goes_by_radio_may_be_es(mode):
    assert _summary(_locator(1700), 144.8, mode)["likely_es"] == 1
