"""What readings from files open at one time. From London, ER1SIX needs 8.77 MHz and reflects 43 km from Pruhonice."""

import random

import pytest

from geo_es import analyse_path, plan_beacons, read_beacons, read_soundings
from geo_es.analysis.plan.wording import plan_verdict
from geo_es.drawing.maps.planning_scenes import plan_scene
from geo_es.messages import Tone
from tests.made_up import file

TIME = "2026-06-15 15:00"


def readings(*rows):
    return read_soundings(
        file("station,time,foEs,hEs\n" + "".join(f"{code},2026-06-15 {rest}\n" for code, rest in rows))
    )


def plan_with(*rows, **options):
    return plan_beacons("IO91wm", soundings=readings(*rows), time_utc=TIME, **options)


def states(plan):
    return {beacon.callsign: beacon.state for beacon in plan.now.open + plan.now.closed}


@pytest.mark.parametrize(
    ("rows", "state", "ionosonde"),
    [
        (["14:48,9.4,100"], "open", "es"),
        (["14:15,9.4,100"], "open", "es"),
        (["14:14,9.4,100"], None, "too_old"),
        (["15:01,9.4,100"], None, "no_data"),
        (["14:30,9.4,100", "14:45,8.6,100"], "closed", "es"),
        (["14:30,9.4,100", "14:45,,"], "closed", "no_es"),
        (["14:30,3.0,100", "15:01,9.4,100"], "closed", "es"),
    ],
)
def test_only_the_last_reading_of_45_minutes_counts(rows, state, ionosonde):
    plan = plan_with(*(("PQ052", row) for row in rows))
    assert (states(plan).get("ER1SIX"), plan.now.ionosondes[0].state) == (state, ionosonde)
    assert (bool(plan.now.open), plan_verdict(plan).tone == Tone.YES) == (state == "open",) * 2
    is_plane = state == "open" or rows[-1].startswith("15:01")  # the mode is by the nearest reading, as on a path
    assert (next(b.mode for b in plan.beacons if b.callsign == "ER1SIX") == "plane") == is_plane


def test_the_headline_and_the_map_give_what_is_open_and_the_reading():
    plan = plan_with(("PQ052", "14:48,9.4,100"), ("DB049", "14:55,,"))
    assert plan.verdict.startswith(
        f"{TIME} UTC: ER1SIX and ER1SS should be open. Pruhonice read foEs 9.4 MHz, 12 min old."
    )
    names = {shape.get("name"): shape["kind"] for shape in plan_scene(plan).shapes}
    assert (names["ER1SIX"], names["HB9SIX"]) == ("beacon-open", "watched")
    assert {"Pruhonice: foEs 9.4 MHz", "Dourbes: no Es"} <= names.keys()


def test_a_nearby_reading_is_a_hint_and_one_in_view_overrules_it():
    strong_nearby = "SO148", "14:50,12,100"  # Sopron is about 330 km from ER1SIX's midpoint
    hint = plan_with(strong_nearby, beacons=read_beacons(file("call,MHz,grid\nQ1AAA,50.02,KN47jg\n"), replace=True))
    assert [(beacon.state, beacon.view) for beacon in hint.now.open] == [("may_be_open", "out")]
    assert (plan_verdict(hint).words[-17:], hint.beacons[0].mode) == ("Q1AAA may be open", "no_data")
    assert states(plan_with(strong_nearby, ("PQ052", "14:50,4,100")))["ER1SIX"] == "closed"


def test_two_hops_need_a_reading_each():
    plan = plan_with(("PQ052", "14:50,14,100"), ("DB049", "14:50,14,100"), max_hops=2)
    assert any(beacon.hops == 2 for beacon in plan.beacons)
    for beacon in plan.now.open:
        path = analyse_path(
            "IO91wm",
            beacon.locator,
            freq_mhz=beacon.freq_mhz,
            time_utc=TIME,
            soundings=readings(("PQ052", "14:50,14,100"), ("DB049", "14:50,14,100")),
        )
        assert all(reflection.readings for reflection in path.reflections)


@pytest.mark.parametrize("seed", range(5))
def test_the_path_page_agrees_on_what_is_open_and_what_is_not(seed):
    chance = random.Random(seed)
    codes, home = ("PQ052", "DB049", "RO041", "SO148", "JR055", "EB040"), chance.choice(["JO62qm", "JN18eu", "JN58td"])
    soundings = readings(*((code, f"14:50,{chance.uniform(5, 14):.1f},{chance.randint(95, 120)}") for code in codes))
    plan = plan_beacons(home, soundings=soundings, time_utc=TIME)
    judged = [beacon for beacon in plan.now.open + plan.now.closed if beacon.state != "may_be_open"]
    assert judged
    for beacon in judged:
        path = analyse_path(home, beacon.locator, freq_mhz=beacon.freq_mhz, soundings=soundings, time_utc=TIME)
        assert (path.mode == "plane") == (beacon.state == "open")
    assert max(beacon.offset_km for beacon in plan.now.open) <= 400


@pytest.mark.parametrize("home", ["QF56", "-89,0"])
def test_readings_from_elsewhere_say_nothing(home):
    plan = plan_beacons(home, soundings=readings(("PQ052", "14:50,14,100")), time_utc=TIME)
    assert (plan.now.open, "we do not know what is open" in plan.verdict) == ([], True)
