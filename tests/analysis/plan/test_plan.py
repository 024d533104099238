import csv
import io
import random
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
import shapely
from pytest import approx

from geo_es import analyse_path, plan_beacons, read_beacons, read_soundings
from geo_es.analysis.plan.beacons.odds import BeaconOdds
from geo_es.analysis.plan.watch_list import Candidate, choose_watch_list
from geo_es.drawing.charts.odds import listening_chart
from geo_es.drawing.exports.spreadsheet import chirp_csv
from geo_es.earth.locator import locator_at
from tests.made_up import BEACONS, file


@cache
def any_beacon():
    return plan_beacons("IO91wm").beacons[0]


def candidate(call, freq_mhz, bearing_deg, sites):
    beacon = replace(any_beacon(), callsign=call, freq_mhz=freq_mhz, bearing_deg=bearing_deg)
    return Candidate(beacon, frozenset(sites), BeaconOdds(open_hours=10))


def test_from_london_on_six_metres():
    plan = plan_beacons("IO91wm")
    by_call = {beacon.callsign: beacon for beacon in plan.beacons}
    for call, km, code, offset, foes in (("ER1SIX", 2137, "PQ052", 43.1, 8.77), ("HB9SIX", 807, "DB049", 66.1, 13.48)):
        beacon = by_call[call]
        assert (round(beacon.distance_km), beacon.ionosonde, beacon.view) == (km, code, "in")
        assert (round(beacon.offset_km, 1), round(beacon.required_foes_mhz, 2)) == (offset, foes)
    # At 90 km the air bends a hop to 2274 km, so ER1SIX is still one.
    assert list(by_call["ER1SIX"].view_by_height_km.values()) == ["in"] * 5
    checkable = [beacon.is_checkable for beacon in plan.beacons]
    assert checkable == sorted(checkable, reverse=True)
    assert {entry.callsign for entry in plan.watch_list[:2]} == {"ER1SIX", "HB9SIX"}


def test_from_brisbane_silent_camden_is_not_promised():
    plan = plan_beacons("QG62lp")
    tasmania = next(beacon for beacon in plan.beacons if beacon.callsign == "VK7RAE")
    assert (tasmania.ionosonde, tasmania.is_checkable, tasmania.as_of) == ("CN53L", False, "2023-10-19")
    assert tasmania.age_years >= 3
    assert "Camden" not in plan.verdict + " ".join(entry.reason for entry in plan.watch_list)


def test_a_beacon_s_doubtful_position_is_noted():
    assert any("VK7RAE is doubtful" in note for note in plan_beacons("QG62lp").notes)


def test_off_and_two_hop_beacons_come_only_on_request():
    usual, wider = plan_beacons("IO91wm"), plan_beacons("IO91wm", include_off=True, max_hops=2)
    assert {(b.status == "off", b.hops) for b in usual.beacons} == {(False, 1)}
    assert {(b.status == "off", b.hops) for b in wider.beacons} >= {(True, 1), (False, 2)}


@pytest.mark.parametrize(
    ("home", "height"), [("IO91wm", 100), ("JN58", 120), ("-35,173", 100), ("KP08", 95), ("49,14", 180)]
)
def test_ideal_sites_are_in_view_inside_and_not_well_outside(home, height):
    chance = np.random.default_rng(1)
    sites = plan_beacons(home, height_km=height).ideal_sites
    assert sites
    for site in sites[:5]:
        area = shapely.Polygon(site.outline_lon_lat_deg)
        assert area.is_valid

        def view(lon, lat, site=site):
            path = analyse_path(home, f"{lat:.6f},{(lon + 180) % 360 - 180:.6f}", height_km=height)
            seen = [w.view for w in path.reflections[0].ionosondes if w.code == site.ionosonde]
            return seen[0] if seen and path.hops == 1 and path.distance_km > 399 else "out"

        points = chance.uniform(area.bounds[:2], area.bounds[2:], (40, 2))
        inside = points[shapely.contains_xy(area, *points.T)][:4].tolist()
        assert {view(*point) for point in inside + site.outline_lon_lat_deg[::17]} == {"in"}
        assert {locator_at(lat, lon, 4) for lon, lat in inside} <= set(site.locators)
        assert "in" not in {view(*point) for point in area.buffer(1.5).exterior.coords[::40]}


@pytest.mark.parametrize("seed", range(40))
def test_the_watch_list_covers_as_many_ionosondes_as_an_exhaustive_search(seed):
    chance = random.Random(seed)
    covers = [frozenset(chance.sample("ABCDEFGHIJ", chance.randrange(5))) for _ in range(9)]
    candidates = [candidate(str(n), 50 + n / 100, chance.uniform(0, 360), sites) for n, sites in enumerate(covers)]
    count = chance.randint(1, 4)
    picks = choose_watch_list(candidates, count)
    best = max(len(frozenset().union(*chosen)) for chosen in combinations(covers, count))
    assert (len(picks), len(frozenset().union(*(covers[int(pick.callsign)] for pick in picks)))) == (count, best)


def test_the_watch_list_spreads_out_and_warns_of_a_shared_frequency():
    rows = [("A", 50.01, 0, "X"), ("B", 50.02, 5, ""), ("C", 50.01, 180, ""), ("D", 50.03, 90, "")]
    picks = choose_watch_list([candidate(*row) for row in rows], 3)
    assert [(pick.callsign, pick.warning) for pick in picks] == [
        ("A", "shares its frequency with C"),
        ("C", "shares its frequency with A"),
        ("D", None),
    ]
    assert "in view of X" in picks[0].reason


def test_chirp_memories():
    own_list = read_beacons(file("call,MHz,grid\nVK7RAE,50.057,QE38eu\n"), replace=True)
    first = next(csv.DictReader(io.StringIO(chirp_csv(plan_beacons("QG62lp", beacons=own_list)))))
    assert [first[name] for name in ("Location", "Name", "Frequency", "Duplex", "Mode")] == [
        "1",
        "VK7RAE",
        "50.057000",
        "off",
        "CW",
    ]


@pytest.mark.parametrize("saved", [str.encode, lambda text: text.lower().replace("\n", "\r\n").encode("utf-16")])
@pytest.mark.parametrize("layout", BEACONS)
def test_a_user_s_own_list(layout, saved):
    plan = plan_beacons("QG62lp", beacons=read_beacons(file(saved(BEACONS[layout])), replace=True))
    assert [(b.callsign, b.freq_mhz, b.locator) for b in plan.beacons] == [("Q7AAA", 50.057, "QE38eu")]
    assert plan.skipped == []


@pytest.mark.parametrize("status", ["Not active", "Temporarily off", "Out of service", "Operation ceased", "on hold"])
def test_words_for_off(status):
    text = f"call,freq,locator,status\nQ1,50.1,JN45,{status}\nQ2,50.2,JN45,Operational - off at night\n"
    assert [beacon.status for beacon in read_beacons(file(text), replace=True).beacons] == ["off", "operational"]


def test_a_fixed_width_list_with_the_town_last_and_a_frequency_as_a_radio_shows_it():
    text = """\
Call      Freq      Locator  QTH           Status
Q1AAA     28.202.5  FN42     New Town      OK
Q4BBB     28205     EL95                   Off
"""
    found = [(b.freq_mhz, b.place, b.status) for b in read_beacons(file(text), replace=True).beacons]
    assert found == [(28.2025, "New Town", "operational"), (28.205, "", "off")]


def test_a_user_s_entry_supersedes_ours():
    beacons = read_beacons(file("call;freq;locator;status\nVK7RAE;50,057;QE38eu;QRT\nQ1;50;ZZ99;\n"))
    plan = plan_beacons("QG62lp", beacons=beacons)
    assert "VK7RAE" not in {beacon.callsign for beacon in plan.beacons}
    assert (len(plan.beacons), [skip.record for skip in plan.skipped]) == (13, [3])


def test_soundings_say_when_and_how_often_a_beacon_is_open():
    # VK7RAE needs 8.72 MHz at 92 km. At 65 km Camden cannot see its reflection point.
    readings = ["01:00,9.4,92", "02:00,8,92", "03:00,,", "04:00,12,92", "05:00,15,65"]
    soundings = read_soundings(file("station,time,foEs,hEs\n" + "".join(f"CN53L,2009-01-02 {r}\n" for r in readings)))
    for clock, mode in (("01:10", "plane"), ("02:00", "chordal"), ("09:00", "no_data")):
        plan = plan_beacons("QG62lp", soundings=soundings, time_utc=f"2009-01-02 {clock}")
        first, second = (next(b for b in plan.beacons if b.callsign == call) for call in ("VK7RAE", "ZL1SIX"))
        assert (first.mode, first.share_open, second.share_open) == (mode, approx(0.5), None)


def test_the_odds_lead_the_plan():
    plan = plan_beacons("IO91wm", month=6)
    by_call, calls = {b.callsign: b for b in plan.beacons}, [entry.callsign for entry in plan.watch_list]
    assert (by_call["ER1SIX"].open_share, by_call["HB9SIX"].open_share) == approx((0.028, 0.0022), rel=0.05)
    assert (calls[:2], len(calls), "EI0SIX" in calls) == (["ER1SIX", "HB9SIX"], 8, False)
    assert "Start with ER1SIX on 50.0205 MHz, through Pruhonice: beam 91°, open for about 20 hours" in plan.verdict
    first, *_, last = plan.watch_list
    assert (first.open_hours, first.witnessed_hours, last.witnessed_hours) == approx((20.2, 20.2, 0), rel=0.05)
    (cells, _) = listening_chart(plan.watch_list, 0).to_dict()["datasets"].values()
    assert [c["percent"] for c in cells if (c["row"], c["UTC"]) == ("ER1SIX 50.0205", "10:00")] == approx(
        [4.2], rel=0.1
    )


@pytest.mark.parametrize("month", [None, 1, 4, 6])
@pytest.mark.parametrize("home", ["IO91wm", "JN58", "PM95", "QG62lp", "EN52", "KP20"])
def test_no_slot_goes_to_a_beacon_that_never_opens_while_a_likelier_one_is_left_out(home, month):
    plan = plan_beacons(home, month=month)
    picked = {(entry.callsign, entry.freq_mhz) for entry in plan.watch_list}
    left = [b.open_share or 0 for b in plan.beacons if (b.callsign, b.freq_mhz) not in picked and b.status != "planned"]
    assert picked
    for entry in plan.watch_list:
        assert (entry.open_hours or 0) >= 1 or (entry.open_share or 0) >= max(left, default=0)


def test_a_month_changes_the_share_but_not_the_best_month():
    june, january = (plan_beacons("QG62lp", month=month).watch_list[0] for month in (6, 1))
    assert {june.best_month, january.best_month} <= {11, 12, 1}
    assert january.open_share > 5 * june.open_share


def test_a_horizon_hides_low_beacons_and_far_sites():
    plan = plan_beacons("IO91wm", horizon_deg=4)
    assert min(beacon.elevation_deg for beacon in plan.beacons) >= 4
    assert any("below your horizon of 4°" in note for note in plan.notes)
    assert max(site.farthest_km for site in plan.ideal_sites) <= 1521 + 1.5  # the article's Table 2
