"""The season, the hours to listen, gaps in our list, and ideal sites on land. It is December in these tests."""

from datetime import timedelta, timezone

import numpy as np
import pytest
import shapely
from pytest import approx

from geo_es import analyse_path, find_place, plan_beacons, read_beacons
from geo_es.analysis.plan.beacons.odds import best_hours
from geo_es.analysis.plan.wording import clock_spans, plan_verdict
from geo_es.drawing.maps.planning_scenes import plan_scene
from geo_es.readers.towns import town_table
from tests.made_up import file

TOWNS_ONLY = "28.210 Q4AAA Atlanta, GA\n28.220 Q0BBB Denver, CO\n28.230 Q8CCC Cleveland, OH\n28.240 Q5DDD Nowhere, TX\n"


@pytest.mark.parametrize("month", [None, 12])
def test_six_metres_is_out_of_season_from_london_in_december(month):
    plan = plan_beacons("IO91wm", month=month)
    verdict = plan_verdict(plan)
    assert verdict.words == "6 m is out of season in December"
    assert ("returns in May" in verdict.sentence, verdict.next_step[:8]) == (True, "Try 10 m")
    assert not {"Start", "June"} & set(plan.verdict.replace(".", "").split())
    assert all(pick.month_hours < 1 for pick in plan.watch_list)


def test_with_no_month_the_odds_are_still_for_each_beacon_s_best():
    usual, june = (plan_beacons("IO91wm", month=month).watch_list[0] for month in (None, 6))
    assert (usual.callsign, usual.open_hours) == ("ER1SIX", june.month_hours)


@pytest.mark.parametrize(
    ("home", "band", "month", "state", "returns"),
    [
        ("IO91wm", "6m", 6, "in", None),
        ("PM95", "6m", 7, "in", None),
        ("QF56", "6m", 12, "in", None),
        ("QF56", "6m", 9, "out", 11),
        ("IO91wm", "10m", 12, "low", 5),
        ("IO91wm", "2m", 6, "rare", None),
        ("IO91wm", "2m", 1, "out", 5),
        ("-89,0", "6m", 1, "unknown", None),
    ],
)
def test_es_comes_in_each_hemisphere_s_summer(home, band, month, state, returns):
    plan = plan_beacons(home, band=band, month=month)
    assert (plan.season.state, plan.season.returns_month) == (state, returns)
    assert plan_verdict(plan).next_step


def test_a_month_s_worth_is_that_of_its_best_long_path():
    # 2,000 km from 0°, 20° E, along a meridian or the equator and in between.
    ends = ["18.08,20", "-18.08,20", "0,37.97", "0,2.03", "12.7,32.9", "12.7,7.1", "-12.7,32.9", "-12.7,7.1"]
    hours = [30 * sum(analyse_path("0,20", end, freq_mhz=28.5).odds.share_by_month_hour[5]) for end in ends]
    assert plan_beacons("0,20", band="10m", month=6).season.open_hours == approx(max(hours), rel=0.02)


def test_the_best_hours_may_be_two_spans_and_cross_midnight():
    shares = np.zeros(24)
    shares[[22, 23, 0, 1]], shares[[8, 9, 10]], shares[[14, 15]] = 1, 0.9, 0.8
    assert (best_hours(shares), best_hours(np.ones(24))) == (((8, 10), (22, 1)), ((0, 24),))
    assert clock_spans(best_hours(shares), 9.5) == "07:30-10:30 and 17:30-19:30"


def test_the_hours_are_in_utc_and_the_visitor_s_time():
    plan = plan_beacons("PM95", month=6)
    first, _ = plan.season.listen_hours_utc[0]
    sentence = plan_verdict(plan, timezone(timedelta(hours=9))).sentence
    in_utc, own_time = sentence.partition("Listen at")[2].split("UTC")
    assert (f"{first:02}:00-" in in_utc, f"{(first + 9) % 24:02}:00-" in own_time) == (True, True)


@pytest.mark.parametrize(("home", "band"), [("EM12", "10m"), ("PM95", "10m"), ("KG33", "10m"), ("OJ11", "6m")])
def test_a_gap_in_the_list_is_called_ours(home, band):
    verdict = plan_verdict(plan_beacons(home, band=band))
    assert verdict.words in ("Our list lacks most 10 m beacons", "Our list has no 6 m beacons here")
    assert ("--beacons" in verdict.next_step, len(verdict.links)) == (True, 1)


def test_a_thin_list_is_named_and_a_full_one_is_not():
    assert plan_verdict(plan_beacons("OM89", month=6)).words.endswith("our list is thin here")
    assert "Our list has only 7 beacons" in plan_verdict(plan_beacons("PM95", month=6)).sentence
    assert [plan_beacons(home).list_gap for home in ("IO91wm", "EM12")] == [None, None]


def test_a_few_towns_give_a_plan_that_is_still_thin():
    plan = plan_beacons("EM12", band="10m", month=6, beacons=read_beacons(file(TOWNS_ONLY)))
    assert {pick.callsign for pick in plan.watch_list} >= {"Q4AAA", "Q0BBB", "Q8CCC"}
    assert {b.is_rough for b in plan.beacons if b.callsign[0] == "Q"} == {True}
    assert ([skip.record for skip in plan.skipped], plan.list_gap.own_in_range) == ([4], 3)
    assert ("Your list and ours have only 5 beacons" in plan.verdict, "Start with " in plan.verdict) == (True, True)


def test_a_full_list_fills_the_gap_even_with_few_in_range():
    far = "".join(f"28.{200 + n} Q{n}FAR JN45\n" for n in range(20))
    assert plan_beacons("EM12", band="10m", beacons=read_beacons(file(TOWNS_ONLY + far))).list_gap is None


def test_a_list_for_elsewhere_leaves_the_gap():
    assert plan_beacons("PM95", band="10m", beacons=read_beacons(file(TOWNS_ONLY))).list_gap


@pytest.mark.parametrize("home", ["KG33", "JF96", "IO91wm", "QG62lp", "RF73", "PM95"])
def test_ideal_sites_are_named_by_the_largest_town_in_them(home):
    plan, towns = plan_beacons(home), town_table()
    assert "KE29" not in plan.verdict
    for site in plan.ideal_sites:
        area = shapely.Polygon(site.outline_lon_lat_deg)
        inside = towns[shapely.contains_xy(area, towns["lon_deg"], towns["lat_deg"])]
        largest = inside[inside["population"].argmax()]
        assert site.towns[0].startswith(largest["name"].decode()) or largest["is_suburb"]
        assert site.locators[0] == find_place(f"{largest['lat_deg']},{largest['lon_deg']}").locator[:4]


def test_every_pick_has_the_watch_list_s_symbol_and_opens_its_path():
    plan = plan_beacons("IO91wm", month=6)
    symbols = {shape["name"]: shape for shape in plan_scene(plan).shapes if shape["kind"] == "watched"}
    assert symbols.keys() == {pick.callsign for pick in plan.watch_list}
    for pick in plan.watch_list:
        query = symbols[pick.callsign]["card"]["path"]
        assert analyse_path(query["a"], query["b"]).distance_km == approx(pick.distance_km)


@pytest.mark.parametrize("home", ["EM12", "QF56", "QG62lp", "GG66"])
def test_the_beacon_to_start_with_is_worth_it_this_month(home):
    plan = plan_beacons(home)
    hours = {pick.callsign: pick.month_hours or 0 for pick in plan.watch_list}
    assert hours[plan_verdict(plan).next_step.split()[2]] >= max(1, max(hours.values()) / 3)
