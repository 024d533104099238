"""Fetching the latest readings for a plan: by the command, and on the page."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from geo_es import InputError, fetch_soundings, plan_beacons
from tests.app.without_browser import open_page, type_in, words_on
from tests.services.giro_server import NO_DATA


def asked(server):
    return [request["ursiCode"] for request in server.requests]


def age_the_cache(tmp_path, minutes):
    for path in (tmp_path / "cache").rglob("*"):
        os.utime(path, (time.time() - 60 * minutes,) * 2)


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def test_the_four_outcomes_stay_apart(server, command):
    server.foes_mhz, server.silent, server.always = {"*": 0, "PQ052": 9.4}, {"RL052": NO_DATA}, {"JR055": 500}
    plan = command.json("plan", "IO91wm", "--now")
    first = plan["now"]["open"][0]
    assert [first[key] for key in ("callsign", "ionosonde", "view", "foes_mhz")] == ["ER1SIX", "PQ052", "in", 9.4]
    assert 0 <= first["age_min"] <= 30
    codes = ("PQ052", "DB049", "RL052", "JR055")
    states, fetches = (
        {each["ionosonde"]: each["state"] for each in rows} for rows in (plan["now"]["ionosondes"], plan["fetches"])
    )
    assert [states[code] for code in codes] == ["es", "no_es", "no_data", "failed"]
    assert [fetches[code] for code in codes] == ["ok", "ok", "no_data", "failed"]
    assert "The fetch failed for Juliusruh (GIRO answered with HTTP 500)" in plan["verdict"]


def test_no_answer_is_not_called_quiet(server):
    server.always = {"getbest": "refuse"}
    verdict = plan_beacons("IO91wm", now=True).verdict
    assert ("we could not get the readings" in verdict, "no Es" in verdict) == (True, False)
    server.always, server.foes_mhz = {}, {"*": 0}
    assert "the readings open no beacon" in plan_beacons("IO91wm", now=True).verdict


def test_the_watch_list_s_ionosondes_are_asked_first(server):
    plan_beacons("IO91wm", now=True, watch_count=1)
    # ER1SIX reflects 43 km from Pruhonice, and within 400 km of Sopron.
    assert (set(asked(server)[:2]), "DB049" in asked(server)[2:]) == ({"PQ052", "SO148"}, True)


def test_boulder_is_asked_and_its_reply_overrules_the_list(server):
    server.foes_mhz = {"*": 0, "BC840": 10}
    plan = plan_beacons("EM12", now=True, month=6)
    reasons = {pick.callsign: pick.reason for pick in plan.watch_list}
    assert (plan.now.open[0].callsign, reasons["W7KNT"]) == ("W7KNT", "reflects in view of Boulder")


def test_japan_s_readings_come_from_nict(server, nict):
    plan = plan_beacons("PM95", now=True, time_utc="2025-06-15 06:05")
    assert ("YG431", "NICT", "ok") in [each[:3] for each in plan.fetches]
    assert next(each.age_min for each in plan.now.ionosondes if each.name == "Yamagawa") == 5


def test_a_past_time_is_fetched_and_a_future_one_refused(server, command):
    # The stand-in sees Es on the hour, and none on the half hour.
    on_the_hour, later = (command.json("plan", "IO91wm", "--now", "--time", f"2025-06-15T15:{m}") for m in ("10", "50"))
    assert (on_the_hour["now"]["open"][0]["age_min"], later["now"]["open"]) == (10, [])
    with pytest.raises(InputError, match="has not come yet"):
        plan_beacons("IO91wm", now=True, time_utc="2099-06-15 12:00")


@pytest.fixture
def at_noon(monkeypatch):
    """Near midnight a second press would rightly ask for another day."""
    monkeypatch.setattr("geo_es.analysis.plan.latest.time", type("Noon", (), {"time": lambda: noon_s}))
    noon_s = time.time() // 86_400 * 86_400 + 43_200


def test_visitors_share_today_s_readings_for_five_minutes(server, tmp_path, at_noon):
    plan_beacons("IO91wm", now=True)
    first = asked(server)
    age_the_cache(tmp_path, 4)
    plan_beacons("IO91wm", now=True)
    assert (asked(server), len(set(first))) == (first, len(first))
    age_the_cache(tmp_path, 6)
    plan_beacons("IO91wm", now=True)
    assert asked(server) == first * 2
    # Part of a day must not pass for the whole, with those who want a period.
    today = time.strftime("%Y-%m-%d", time.gmtime())
    fetch_soundings("PQ052", today, today)
    assert asked(server) == [*first, *first, "PQ052"]


def test_visitors_who_ask_at_one_moment_send_each_request_once(server, at_noon):
    all_have_planned = threading.Barrier(3)

    def visit(_):
        waits = iter([all_have_planned.wait])
        return plan_beacons("IO91wm", now=True, progress=lambda *_: next(waits, bool)())

    with ThreadPoolExecutor(3) as pool:
        plans = list(pool.map(visit, range(3)))
    assert len(asked(server)) == len(set(asked(server))) == len(plans[2].fetches)
    assert {each.state for plan in plans for each in plan.fetches} == {"ok"}


def test_the_page_repeats_when_due_and_keeps_the_answer_to_its_own_home(server, tmp_path):
    server.foes_mhz = {"*": 0}
    app = open_page("plan", home="IO91wm")
    assert server.requests == []
    press(app, "Es now")
    assert "the readings open no beacon" in words_on(app)

    server.foes_mhz["PQ052"] = 9.4
    age_the_cache(tmp_path, 15)
    app.toggle(key="now-repeats").set_value(True).run()
    assert "the readings open no beacon" in words_on(app)
    app.session_state["now-asking"].asked_s -= 15 * 60
    assert "ER1SIX and ER1SS should be open" in words_on(app.run())

    type_in(app, "Home", "JN58")
    assert "From JN58" in words_on(app)
    type_in(app, "Home", "IO91wm")
    press(app, "Back to the plan")
    assert "From IO91wm" in words_on(app)


def test_from_sydney_one_press_shows_canberra_s_pairs():
    app = open_page("plan", home="QF56", month="12")
    assert "nothing can be checked from here" in words_on(app)
    press(app, "See what Canberra can check")
    assert ("VK7RAE 50.057 MHz" in words_on(app), "QG50" in words_on(app)) == (True, True)
    press(app, "Back to the plan from home")
    assert "From QF56" in words_on(app)
    shown = words_on(open_page("plan", through="Canberra"))
    assert ("Canberra can check" in shown, "only an example" in shown) == (True, False)
    assert "Unknown ionosonde" in words_on(open_page("plan", through="Nowhere at all"))
