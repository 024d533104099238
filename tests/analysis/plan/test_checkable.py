"""A plan agrees with itself, counts only on ionosondes that publish, and leads to one where it has none."""

import random

import pytest
from pytest import approx

from geo_es import InputError, analyse_path, plan_beacons, read_soundings
from geo_es.analysis.plan.wording import clock_spans, plan_verdict
from geo_es.drawing.maps.planning_scenes import plan_scene
from geo_es.messages import Tone
from tests.made_up import file

HOMES = ["IO91wm", "KP20", "EM12", "FN42", "CM87", "GG66", "FF46", "KG33", "KM72", "MK82", "PM95", "QF56", "RF73"]


def boulder_on(day):
    return read_soundings(file(f"station,time,foEs\nBC840,{day} 12:00,4.0\n"))


def test_dallas_counts_on_boulder_only_once_it_has_a_recent_reading():
    for soundings in (None, boulder_on("2024-06-15")):
        plan = plan_beacons("EM12", month=6, soundings=soundings)
        montana = next(beacon for beacon in plan.beacons if beacon.callsign == "W7KNT")
        assert (montana.ionosonde_name, montana.ionosonde_running, montana.is_checkable) == ("Boulder", True, False)
        assert montana.ionosonde_status == "no public data known after 2024"
        assert "Boulder" not in plan.verdict + " ".join(pick.reason for pick in plan.watch_list)
    assert (
        "W7KNT on 50.062 MHz, through Boulder"
        in plan_beacons("EM12", month=6, soundings=boulder_on("2026-12-20")).verdict
    )


@pytest.mark.parametrize("home", HOMES)
def test_the_headline_s_hours_are_its_pick_s_and_a_tick_needs_a_beacon_to_check(home):
    chance = random.Random(home)
    for band, month in (("6m", 6), ("6m", 12), (chance.choice(["10m", "4m", "2m", "all"]), chance.randint(1, 12))):
        plan = plan_beacons(home, band=band, month=month)
        verdict = plan_verdict(plan)
        if verdict.next_step.startswith("Start with"):
            picks = [pick for pick in plan.watch_list if pick.callsign == verdict.next_step.split()[2]]
            assert any(f"Listen at {clock_spans(pick.listen_hours_utc)}" in verdict.sentence for pick in picks)
        if verdict.tone in (Tone.YES, Tone.LIKELY):
            paths = [analyse_path(home, beacon.locator) for beacon in plan.beacons[:5]]
            seen = [each for path in paths for each in path.reflections[0].ionosondes if each.share_in_view >= 0.5]
            assert any(each.ionogram_url and (each.last_data or "2026") > "2025-11" for each in seen)


def test_a_season_s_checkable_hours_are_each_ionosonde_s_best_beacon_s():
    days = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    hours = 0
    for call, freq_mhz in (("ER1SIX", 50.0205), ("HB9SIX", 50.058)):  # ER1SS shares Pruhonice with ER1SIX
        shares = analyse_path("IO91wm", call, freq_mhz=freq_mhz).odds.share_by_month_hour
        hours += sum(count * sum(month) for count, month in zip(days, shares, strict=True))
    assert plan_beacons("IO91wm", month=12).checkable_hours == approx(hours, rel=0.06)


def test_a_horizon_that_hides_every_beacon_is_named():
    verdict = plan_verdict(plan_beacons("EM12", month=6, horizon_deg=30))
    assert (verdict.words.endswith("your horizon of 30°"), "hops" in verdict.next_step) == (True, False)


@pytest.mark.parametrize(
    ("home", "call", "day", "ionosonde"),
    [
        ("JO62qm", "SV5SIX", "2026-06-15", None),
        ("EM12", "W7KNT", "2026-06-15", None),
        ("EM12", "W7KNT", "2023-06-15", "BC840"),
    ],
)
def test_a_reception_can_be_checked_only_where_there_was_public_data(home, call, day, ionosonde):
    (reception,) = plan_beacons(home, heard=file(f"time,call\n{day} 12:00,{call}\n")).receptions
    assert reception.ionosonde == ionosonde


@pytest.mark.parametrize(
    ("home", "month", "local"), [("QF56", 12, "Canberra"), ("QF56", 6, "Canberra"), ("PM95", 6, "Kokubunji")]
)
def test_a_home_with_nothing_to_check_leads_to_its_ionosonde(home, month, local):
    plan = plan_beacons(home, month=month)
    verdict = plan_verdict(plan)
    assert (verdict.words.endswith("nothing can be checked from here"), verdict.tone) == (True, Tone.UNLIKELY)
    assert (plan.local_ionosonde.name, f"--through {plan.local_ionosonde.ionosonde}" in verdict.next_step) == (
        local,
        True,
    )
    assert plan_beacons(through=plan.local_ionosonde.ionosonde).pairs


def test_canberra_sees_tasmania_s_beacon_from_qg50(command, tmp_path):
    plan = command.json("plan", "--through", "Canberra", "--map", tmp_path / "map.kml")
    first = plan["pairs"][0]
    assert (first["callsign"], first["freq_mhz"], "QG50" in first["locators"]) == ("VK7RAE", 50.057, True)
    assert ("Armidale, New South Wales" in first["towns"], first["best_month"] in (12, 1)) == (True, True)
    assert "Listen in QF59" in (tmp_path / "map.kml").read_text()
    assert command("plan", "--through", "Canberra", "--csv") == 0
    assert command.out.splitlines()[1].startswith("VK7RAE,50.057,")
    assert "not an ionosonde" in command.refusal("plan", "--through", "JN45")
    assert "give your home" in command.refusal("plan", "--through", "Canberra", "--now")


@pytest.mark.parametrize("seed", range(6))
def test_every_named_square_and_town_is_in_view_by_the_path_page(seed):
    chance = random.Random(seed)
    code, height_km = ["CB53N", "TO536", "DB049", "EG931", "AT138", "CAJ2M"][seed], chance.uniform(90, 130)
    plan = plan_beacons(through=code, height_km=height_km, band=chance.choice(["6m", "all"]))
    assert plan.pairs
    for pair in chance.sample(plan.pairs, min(4, len(plan.pairs))):
        for place in [*pair.locators, pair.towns[0]]:
            path = analyse_path(place, pair.locator, freq_mhz=pair.freq_mhz, height_km=height_km)
            (seen,) = [each for each in path.reflections[0].ionosondes if each.code == code]
            assert (path.hops, seen.share_in_view >= 0.5) == (1, True)
            if place == pair.locators[0]:
                assert (pair.distance_km, pair.required_foes_mhz) == approx((path.distance_km, path.required_foes_mhz))
    assert sum(shape["kind"] == "listening-area" for shape in plan_scene(plan).shapes) == min(8, len(plan.pairs))


def test_an_ionosonde_that_does_not_publish_or_sees_nothing_gets_no_tick():
    boulder, hermanus = (plan_verdict(plan_beacons(through=name)) for name in ("Boulder", "Hermanus"))
    assert (boulder.tone, "no public data" in boulder.sentence, hermanus.tone) == (Tone.UNLIKELY, True, Tone.NO)
    with pytest.raises(InputError, match="give your home"):
        plan_beacons()
