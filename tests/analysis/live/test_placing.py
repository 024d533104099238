import pytest

from geo_es.analysis.live.engine.watch import WhatToWatch
from geo_es.analysis.live.placing import Placer
from geo_es.model.bands import VHF
from geo_es.places import find_place
from geo_es.radio.spot import Spot
from geo_es.radio.stations import Beacon
from geo_es.records.beacons.listed import BeaconList

BEACONS = BeaconList((Beacon("Q1BCN", 50.02, "KN47jg"),))


@pytest.fixture
def place():
    placer = Placer(WhatToWatch(find_place("IO91wm"), ("6m",), (), BEACONS), [VHF])

    def one(time_s, sender, locator="", receiver="Q9OWN", here="", freq_mhz=50.313, is_own=True, **more):
        spots = placer.place([Spot(time_s, sender, locator, receiver, here, freq_mhz, is_own=is_own, **more)])
        return spots[0] if spots else None

    return one


def test_a_call_is_placed_by_what_it_said_before_and_a_portable_one_for_twelve_hours(place):
    assert place(0, "Q1AA").sender_locator == ""
    assert not place(30, "Q1AA", "JN61").looked_up
    assert place(60, "Q1AA").looked_up
    assert place(90, "Q1AA", "RR73").sender_locator == "JN61"
    assert place(90, "Q1AA/P").sender_locator == ""
    assert place(120, "Q1AA/P", "JN62").sender_locator == place(150, "Q1AA/P").sender_locator == "JN62"
    assert place(13 * 3600, "Q1AA/P").sender_locator == ""
    assert place(13 * 3600, "Q1AA").sender_locator == "JN61"


def test_a_locator_heard_on_another_band_places_a_call(place):
    assert place(0, "Q1AA", "JN61", freq_mhz=14.074) is None
    assert place(600, "Q1AA").sender_locator == "JN61"


def test_a_beacon_is_placed_by_the_list(place):
    spotter = {"receiver": "Q2BB-#", "here": "IO92", "is_own": False}
    spot = place(0, "Q1BCN/B", "IO92", freq_mhz=50.0203, **spotter)
    assert (spot.sender, spot.sender_locator, spot.receiver) == ("Q1BCN", "KN47jg", "Q2BB")
    assert place(30, "Q1BCN/P", freq_mhz=50.02, **spotter) is None
    assert place(60, "Q1BCN", freq_mhz=144.3, **spotter).sender_locator == "KN47jg"


def test_a_decode_that_comes_again_by_another_road_is_one_spot(place):
    assert place(30, "Q1AA", "JN61")
    assert place(30, "Q1AA", "JN61", receiver="") is None
    assert place(28, "Q1AA", "JN61", here="IO91wm", is_own=False) is None
    assert place(28, "Q1AA", "JN61", receiver="Q2BB", here="IO92", is_own=False)


def test_what_is_no_spot(place):
    assert place(0, "Q1AA", "JN61", freq_mhz=14.074) is None
    assert place(0, "Q9OWN", "JN61") is None
    assert place(0, "Q01ABC", "JN61", mode="WSPR") is None
    assert place(0, "Q1AA", "JN61", receiver="Q2BB", here="AA00", is_own=False) is None


def test_the_receiver_is_at_home_unless_its_program_says_otherwise(place):
    assert place(0, "Q1AA", here="IO91").receiver_locator == "IO91wm"
    assert place(30, "Q1AA", here="JO02AB").receiver_locator == "JO02ab"


def test_text_from_the_air_is_cut_down_to_a_call(place):
    spot = place(0, "\x1b[2J<b>Q1AA", receiver="\ud800=Q2" + "B" * 99, mode="**FT8**")
    assert (spot.sender, spot.receiver, spot.mode) == ("2JBQ1AA", "Q2" + "B" * 20, "FT8")
