import random
from functools import cache

import maidenhead
import pytest
from geographiclib.geodesic import Geodesic

from geo_es.analysis.live.engine.watch import Watch
from geo_es.analysis.live.replay import replay_spots
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.radio.spot import Spot
from geo_es.readers.values.times import parse_instant_s
from tests.made_up_air import HOME, NOON_S, across, away, heard, others_opening, own_opening

watching = cache(what_to_watch)
TWO_METRES = {"freq_mhz": 144.174}


def replayed(*groups, home=HOME):
    return replay_spots(sorted(spot for group in groups for spot in group), watching(home))


def told(*groups):
    return [(alert["band"], round(alert["bearing_deg"], -1)) for alert in replayed(*groups).alerts]


def test_one_receiver_is_enough_and_the_alert_says_where_to_beam():
    (alert,) = replayed(own_opening(bearing_deg=132, distance_km=1430)).alerts
    assert (alert["band"], alert["senders"], alert["receivers"]) == ("6m", 4, 1)
    assert alert["bearing_deg"] == pytest.approx(132, abs=0.3)
    assert alert["target_locator"][:4] == away(HOME, 132, 1430)[:4]
    assert "Rome" in alert["target_name"]
    assert "I0JX" in [beacon["callsign"] for beacon in alert["beacons"]]
    assert alert["min_foes_mhz"] == pytest.approx(50.313 / 5.19, abs=0.05)  # by hand, tan i = 713.5 / 140.1


@pytest.mark.parametrize("opening", [own_opening, others_opening])
def test_a_made_up_2_m_opening_alerts_within_five_minutes(opening):
    (alert,) = replayed(opening(minutes=20, **TWO_METRES)).alerts
    assert alert["band"] == "2m"
    assert parse_instant_s(alert["time_utc"]) - NOON_S <= 300


DUCT = [heard(NOON_S + 15 * turn, turn % 8, 120, 820 + 75 * (turn % 8), **TWO_METRES) for turn in range(80)]
WOLVES = {
    "2 m tropo": own_opening(distance_km=1150, **TWO_METRES),
    "a duct that runs on past 1,200 km": DUCT,
    "6 m tropo": own_opening(distance_km=650),
    "6 m scatter": own_opening(distance_km=900),
    "6 m scatter between others, and one ping": [*others_opening(hop_km=800), across(NOON_S + 5, 40, 40)],
    "one far station": [heard(NOON_S + 30 * turn, 1, 290, 5300) for turn in range(20)],
    "far stations for one minute": [heard(NOON_S + 15 * (turn % 3), turn, 290, 5300) for turn in range(20)],
    "false decodes from all over": [heard(NOON_S + 100 * turn, turn, 50 * turn, 7000) for turn in range(7)],
    "a far opening for somewhere else": others_opening(hop_km=5000, cloud="HO40"),
    "a meteor": [across(NOON_S + number % 3 * 15, number, number) for number in range(30)],
    "a meteor, and later a ping": [*(heard(NOON_S, number) for number in range(9)), heard(NOON_S + 400, 20)],
    "a meteor-scatter mode": own_opening(mode="MSK144"),
    "a scatter mode": own_opening(mode="Q65"),
    "spots that name aurora": [spot._replace(propagation="AUR") for spot in others_opening()],
    "one sender": [across(NOON_S + 30 * turn, 1, turn) for turn in range(20)],
    "one station, and a false decode": [*(heard(NOON_S + 30 * turn, 1) for turn in range(20)), heard(NOON_S + 45, 2)],
    "another's wrong dial": [*(across(NOON_S + 30 * turn, turn, 1) for turn in range(20)), across(NOON_S, 40, 2)],
    "the dial of no radio": own_opening(freq_mhz=145.0015),
    "HF under a 2 m dial": [
        *own_opening(**TWO_METRES),
        *(heard(NOON_S, 10 + number, 290, 5500, **TWO_METRES) for number in range(2)),
    ],
    "spots too far apart in time": [heard(NOON_S + 600 * turn, turn) for turn in range(20)],
    "spots too far apart in the sky": [heard(NOON_S + 60 * turn, turn, 45 * turn) for turn in range(8)],
}


@pytest.mark.parametrize("name", WOLVES)
def test_what_is_not_es_makes_no_cloud(name):
    replay = replayed(WOLVES[name])
    assert (replay.alerts, replay.clouds) == ([], [])


@pytest.mark.parametrize("cloud_km", [150, 1300])
def test_a_cloud_too_close_or_below_the_horizon_is_shown_but_raises_nothing(cloud_km):
    replay = replayed(others_opening(cloud=away(HOME, 120, cloud_km)))
    assert (len(replay.clouds), replay.alerts) == (1, [])


def test_short_skip_on_10_m_opens_6_m_but_one_short_path_does_not():
    ten = {"freq_mhz": 28.074}
    (alert,) = replayed(others_opening(hop_km=610, cloud=away(HOME, 120, 1000), **ten)).alerts
    assert alert["band"] == "6m"
    assert "lower bands" in alert["text"]
    replay = replayed(others_opening(**ten), [across(NOON_S + 5, 30, 30, hop_km=610, **ten)])
    assert [alert["band"] for alert in replay.alerts] == ["10m"]
    assert replay.clouds[0]["min_foes_mhz"] < 5.3


def test_one_opening_is_one_alert_until_a_higher_band_or_a_new_direction():
    day = own_opening(minutes=120)
    assert told(day, own_opening(NOON_S + 600, bearing_deg=150)) == [("6m", 120)]
    assert told(day, own_opening(NOON_S + 600, freq_mhz=28.074)) == [("6m", 120)]
    assert told(day, own_opening(NOON_S + 600, bearing_deg=200)) == [("6m", 120), ("6m", 200)]
    assert told(day, own_opening(NOON_S + 600, **TWO_METRES)) == [("6m", 120), ("2m", 120)]


def test_a_third_direction_is_no_news_until_the_band_has_closed_but_on_2_m_it_is():
    def three_ways(**band):
        return [own_opening(NOON_S + 600 * turn, bearing_deg=120 + 80 * turn, **band) for turn in range(3)]

    assert told(*three_ways()) == [("6m", 120), ("6m", 200)]
    assert told(*three_ways(), own_opening(NOON_S + 9000, bearing_deg=280))[2:] == [("6m", 280)]
    assert told(*three_ways(**TWO_METRES)) == [("2m", 120), ("2m", 200), ("2m", 280)]


def test_an_opening_that_returns_is_new_only_after_a_long_lull():
    assert len(told(own_opening(), own_opening(NOON_S + 1800))) == 1
    assert len(told(own_opening(), own_opening(NOON_S + 3600))) == 2
    strays = [heard(NOON_S + 1200 * turn, 9) for turn in range(1, 6)]
    assert len(told(own_opening(), strays, own_opening(NOON_S + 7200))) == 2
    lower_band_between = own_opening(NOON_S + 300, minutes=120, freq_mhz=28.074)
    assert told(own_opening(), lower_band_between, own_opening(NOON_S + 7200)) == [("6m", 120)] * 2


def test_late_spots_in_any_order_raise_the_one_alert():
    for seed in range(5):
        spots, watch = others_opening(), Watch(watching(HOME))
        random.Random(seed).shuffle(spots)
        raised = [each for at, spot in enumerate(spots) for each in watch.take(watch.locate([spot]), NOON_S + 400 + at)]
        assert len(raised) == 1
        assert set(raised[0].spots) <= set(spots)


@pytest.mark.parametrize("now_s", [NOON_S - 600, NOON_S + 1200])
def test_spots_from_the_future_or_long_ago_are_no_evidence(now_s):
    watch = Watch(watching(HOME))
    assert watch.take(watch.locate(others_opening()), now_s) == []


def test_the_bearing_is_right_anywhere_on_earth():
    chance = random.Random(2)
    for home in ("RE78jr", "AH45", "JQ78", "FD46", "JJ10"):
        cloud = away(home, chance.uniform(0, 360), 950)
        (alert,) = replayed(others_opening(cloud=cloud), home=home).alerts
        ends = (*maidenhead.to_location(home, center=True), *maidenhead.to_location(cloud, center=True))
        assert (alert["bearing_deg"] - Geodesic.WGS84.Inverse(*ends)["azi1"] + 180) % 360 == pytest.approx(180, abs=1)


def test_a_cloud_names_the_ionosonde_that_sees_it():
    seen, unseen = (replayed(others_opening(cloud=cloud)).clouds[0] for cloud in ("JO20hc", "IN57"))
    assert (seen["ionosonde"], unseen["ionosonde"]) == ("DB049", None)  # Dourbes is in JO20hc


def test_a_watched_beacon_alerts_once_and_only_if_heard_here_or_nearby():
    beacon = watching(HOME).watch_list[0]

    def spots(listener):
        times_s = range(int(NOON_S), int(NOON_S) + 7200, 600)
        return [Spot(time_s, beacon.callsign, beacon.locator, "Q1ZZZ", listener, beacon.freq_mhz) for time_s in times_s]

    replay = replayed(spots("IO91vl"))
    (alert,) = replay.alerts
    assert (alert["kind"], alert["beacons"][0]["callsign"]) == ("beacon", beacon.callsign)
    assert replay.snapshot_at(NOON_S + 3700)["watch_list"][0]["last_heard_utc"] == "2024-06-15T13:00:00Z"
    assert replayed(spots("IO83")).alerts == []


def test_a_flood_in_one_square_is_thinned_and_still_alerts():
    watch, model = Watch(watching(HOME)), across(NOON_S, 1, 1)
    flood = [model._replace(time_s=NOON_S + at / 20, sender=f"S{at}", receiver=f"R{at}") for at in range(6000)]
    (raised,) = watch.take(watch.locate(flood), NOON_S + 300)
    assert len(raised.spots) == 8 * 5
