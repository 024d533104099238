"""Openings beyond one hop, on the high bands, and by F2."""

import maidenhead
import pytest
from geographiclib.geodesic import Geodesic

from geo_es.analysis.live.engine.past_alerts import PastAlerts
from geo_es.analysis.live.engine.watch import Watch
from geo_es.radio.spot import Spot
from tests.analysis.live.engine.test_watch import replayed, watching
from tests.made_up_air import HOME, NOON_S, across, away, call, heard, others_opening, own_opening

JANUARY_NOON_S = 1_736_078_400.0  # 2025-01-05 12:00 UTC
TEN, TWO = {"freq_mhz": 28.074}, {"freq_mhz": 144.174}
NEW_ENGLAND = ("FN42", "FN31", "FN43", "FN41")


def told(*groups, keys=("kind", "band", "doubts")):
    return [tuple(alert[key] for key in keys) for alert in replayed(*groups).alerts]


def atlantic(start_s=NOON_S, turns=40):
    return [
        heard(start_s + 30 * turn, turn % 4)._replace(sender_locator=NEW_ENGLAND[turn % 4]) for turn in range(turns)
    ]


def test_an_atlantic_opening_is_one_far_alert_that_claims_no_cloud():
    replay = replayed(atlantic())
    (alert,) = replay.alerts
    ends = (*maidenhead.to_location(HOME, center=True), *maidenhead.to_location("FN42", center=True))
    course = Geodesic.WGS84.Inverse(*ends)
    assert (alert["kind"], alert["min_foes_mhz"], alert["doubts"], replay.clouds) == ("far", None, [], [])
    assert alert["bearing_deg"] == pytest.approx(course["azi1"] % 360, abs=1.5)
    assert alert["distance_km"] == pytest.approx(course["s12"] / 1000, abs=250)
    assert "Massachusetts" in alert["text"]
    assert "foEs" not in alert["text"]
    assert alert["time_utc"] <= "2024-06-15T12:03"


@pytest.mark.parametrize(("near_km", "alerts"), [(150, 1), (400, 0)])
def test_neighbours_count_whether_they_hear_or_are_heard(near_km, alerts):
    ends = [(call(at), NEW_ENGLAND[at % 4], call(100 + at), away(HOME, 45 * at, near_km)) for at in range(8)]
    hearing = [Spot(NOON_S + 40 * at, *each, 50.313) for at, each in enumerate(ends)]
    being_heard = [Spot(NOON_S + 40 * at, *each[2:], *each[:2], 50.313) for at, each in enumerate(ends)]
    for spots in (hearing, being_heard):
        assert [round(bearing, -1) for (bearing,) in told(spots, keys=["bearing_deg"])] == [290] * alerts


def test_a_far_opening_is_news_beside_a_cloud_and_when_it_reaches_a_hop_further():
    nearer = own_opening(minutes=60, bearing_deg=285, distance_km=1900)
    two_hops = [
        spot._replace(sender="A" + spot.sender)
        for spot in own_opening(NOON_S + 600, 50, bearing_deg=285, distance_km=3700)
    ]
    three_hops = [spot._replace(sender="B" + spot.sender) for spot in atlantic(NOON_S + 1800)]
    alerts = told(nearer, two_hops, three_hops, keys=("kind", "distance_km"))
    assert [(kind, round(km, -3)) for kind, km in alerts] == [("cloud", 2000), ("far", 4000), ("far", 5000)]


@pytest.mark.parametrize(
    ("start_s", "path", "doubts", "word"),
    [
        (NOON_S, {"bearing_deg": 160, "distance_km": 8500}, ["tep"], "TEP"),
        (JANUARY_NOON_S + 7200, {"bearing_deg": 290, "distance_km": 5300}, ["f2"], "F2"),
        (NOON_S, {"bearing_deg": 290, "distance_km": 5300, **TEN}, ["f2"], "F2"),
        (NOON_S, {"bearing_deg": 210, "distance_km": 2850, **TWO}, ["tropo", "other_mode"], "tropo"),
    ],
)
def test_a_far_alert_names_its_rival(start_s, path, doubts, word):
    (alert,) = replayed(own_opening(start_s, **path)).alerts
    assert (alert["kind"], alert["doubts"]) == ("far", doubts)
    assert word in alert["text"]


def ways(start_s, **path):
    """Four stations in each of three directions."""
    return [heard(start_s + 10 * turn, turn % 12, 100 * (turn % 3) + 20, **path) for turn in range(90)]


def test_winter_10_m_is_one_doubted_alert_for_all_directions_with_no_foes():
    replay = replayed(ways(JANUARY_NOON_S, **TEN))
    (alert,) = replay.alerts
    assert ("0 clouds" in replay.verdict, replay.verdict.endswith("90 may well be F2.")) == (True, True)
    assert (alert["doubts"], "F2" in alert["text"], "foEs" in alert["text"]) == (["f2"], True, False)
    assert told(ways(NOON_S, **TEN)) == told(ways(JANUARY_NOON_S + 43_200, **TEN)) == [("cloud", "10m", [])] * 2


def test_winter_es_on_6_m_is_not_doubted_nor_hidden_by_f2():
    six = [spot._replace(sender="A" + spot.sender) for spot in own_opening(JANUARY_NOON_S + 600)]
    assert told(ways(JANUARY_NOON_S, **TEN), six) == [("cloud", "10m", ["f2"]), ("cloud", "6m", [])]


def test_winter_backscatter_on_10_m_neither_opens_6_m_nor_raises_a_foes():
    short = others_opening(JANUARY_NOON_S, hop_km=610, cloud=away(HOME, 120, 1000), **TEN)
    assert told(short) == [("cloud", "10m", ["f2"])]
    at_1200_km = [
        across(JANUARY_NOON_S + 30 * at, 50 + at, 50 + at, 2200, cloud=away(HOME, 120, 1000)) for at in range(8)
    ]
    assert replayed(at_1200_km).clouds[0]["min_foes_mhz"] == pytest.approx(50.313 / 5.71, abs=0.05)
    assert replayed([s._replace(time_s=s.time_s + 240) for s in short], at_1200_km).clouds[0]["min_foes_mhz"] < 8.87


def test_in_summer_the_distances_alone_can_point_to_f2():
    far = [heard(NOON_S + 20 * turn, 100 + turn, 250, 3000 + 200 * turn, **TEN) for turn in range(12)]
    long_skip, short_skip = (own_opening(NOON_S + 300, distance_km=km, **TEN) for km in (2200, 1100))
    assert told(far, long_skip)[1:] == [("cloud", "10m", ["f2"])]
    assert told(far, short_skip)[1:] == told(long_skip) == [("cloud", "10m", [])]


def test_short_skip_on_6_m_counts_once_longer_paths_bear_it_out():
    short = others_opening(hop_km=800)
    long = [across(NOON_S + 5 + at, 40 + at, 40 + at, cloud=away(HOME, 120, 1200)) for at in range(2)]
    assert replayed(short).clouds == []
    assert replayed(short, long).clouds[0]["min_foes_mhz"] > 12.5  # by hand, M is 3.8 at 800 km


@pytest.mark.parametrize(
    ("cloud_km", "chance", "words"),
    [
        (1080, "open", "2 m looks open"),
        (750, "possible", "your own hop may need a stronger one"),
        (1330, "possible", "just below your horizon"),
        (300, "unlikely", "too close"),
    ],
)
def test_a_2_m_cloud_in_reach_or_nearly_is_news_and_says_how_sure(cloud_km, chance, words):
    (alert,) = replayed(others_opening(minutes=40, hop_km=2050, cloud=away(HOME, 120, cloud_km), **TWO)).alerts
    assert (alert["band"], alert["chance"], round(alert["bearing_deg"], -1)) == ("2m", chance, 120)
    assert words in alert["text"]


@pytest.mark.parametrize(("freq_mhz", "band"), [(70.154, "4m"), (98.0, "fm"), (144.174, "2m")])
def test_it_is_news_during_a_6_m_opening_that_way_but_not_from_well_below_the_horizon(freq_mhz, band):
    def high(cloud_km):
        return others_opening(NOON_S + 600, hop_km=2050, cloud=away(HOME, 120, cloud_km), freq_mhz=freq_mhz)

    six = [spot._replace(sender="A" + spot.sender) for spot in own_opening(minutes=30)]
    assert told(six, high(700), keys=("band", "chance")) == [("6m", "open"), (band, "possible")]
    assert told(high(1470)) == []


def test_proof_that_comes_later_is_news_again_even_after_a_restart():
    maybe = others_opening(minutes=40, hop_km=2050, cloud=away(HOME, 120, 750), **TWO)
    for proof_after_s, chances in ((300, ["possible"]), (1800, ["possible", "open"])):
        proof = [
            s._replace(sender="A" + s.sender) for s in own_opening(NOON_S + proof_after_s, distance_km=1500, **TWO)
        ]
        watch, raised = Watch(watching(HOME)), []
        for spot in sorted(maybe + proof):
            watch.past_alerts = PastAlerts.from_dict(watch.past_alerts.to_dict())
            raised += watch.take(watch.locate([spot]), spot.time_s)
        assert [each.alert["chance"] for each in raised] == chances


def test_paths_that_touch_only_the_two_edges_of_a_cloud_are_one_cloud():
    def both_sides(apart_deg):
        return [heard(NOON_S + 30 * turn, turn % 2, 120 + apart_deg * (turn % 2)) for turn in range(10)]

    assert (len(told(both_sides(20))), len(told(both_sides(35)))) == (1, 0)  # 300 km apart, and 510
