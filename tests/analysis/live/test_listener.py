import threading
import time
from contextlib import closing

import pytest

from geo_es.analysis.live.engine.past_alerts import PastAlerts
from geo_es.analysis.live.headline import headline
from geo_es.analysis.live.listener import Listener
from geo_es.analysis.live.readings import Readings
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.messages import Tone, Verdict
from geo_es.model.bands import VHF
from geo_es.services.journal.writer import Journal
from geo_es.services.snapshot_file import read_snapshot
from tests.made_up_air import HOME, NOON_S, heard, others_opening, own_opening
from tests.services.air import GivenFeed, eventually
from tests.services.giro_server import giro_server


@pytest.fixture
def start(tmp_path):
    with closing(Journal(tmp_path / "j", HOME, 1)) as journal:

        def listener(now_s, readings=None):
            feed = GivenFeed()
            return feed, Listener(what_to_watch(HOME), [VHF], [feed], journal, now_s, readings)

        yield listener


def alerts(events):
    return [event for event in events if event["event"] == "alert"]


def test_a_restart_picks_up_the_evidence_and_repeats_no_alert(start):
    spots, counts = own_opening(minutes=90), []
    for part in (spots[:3], spots[3:6], spots[6:170], spots[170:]):
        feed, listener = start(part[0].time_s)
        counts.append(0)
        for spot in part:
            feed.give([spot])
            counts[-1] += len(alerts(listener.step(spot.time_s + 13)))
    assert counts == [0, 1, 0, 0]


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("fast_by_s", [3600, 36_000, 365 * 86_400])
def test_an_alert_by_a_fast_clock_holds_back_no_other_once_that_is_put_right(start, tmp_path, fast_by_s, restarts):
    def hear_an_opening(start_s):
        feed.give(own_opening(start_s))
        return len(alerts(listener.step(start_s + 240)))

    feed, listener = start(NOON_S + fast_by_s)
    assert hear_an_opening(NOON_S + fast_by_s) == 1
    if restarts:
        feed, listener = start(NOON_S)
    feed.become("up", "found")
    listener.step(NOON_S)
    listener.show(NOON_S)
    assert headline(read_snapshot(tmp_path / "j")).words.startswith("Quiet")
    assert [hear_an_opening(NOON_S + after_s) for after_s in (600, 900)] == [1, 0]


def test_a_beacon_heard_by_a_fast_clock_is_news_again():
    told = PastAlerts(beacons_heard_s={"fast": NOON_S + 36_000, "right": NOON_S + 60})
    told.forget_the_future(NOON_S)
    assert [told.note_beacon(name, NOON_S + 120) for name in ("fast", "right")] == [True, False]


def test_a_dead_source_is_not_a_quiet_band(start, tmp_path):
    feed, listener = start(NOON_S)
    feed.become("down", "lost")
    listener.show(NOON_S)
    assert "the state of the band is not known" in headline(read_snapshot(tmp_path / "j")).sentence
    feed.become("up", "found")
    listener.show(NOON_S + 5)
    assert headline(read_snapshot(tmp_path / "j")).sentence == "No spot has come since geo-es started."
    feed.give([heard(NOON_S, 1, distance_km=50)])
    listener.step(NOON_S + 10)
    listener.show(NOON_S + 10)
    assert headline(read_snapshot(tmp_path / "j")) == Verdict(
        "Quiet", Tone.PLAIN, "No station was heard at Es range in the last 15 minutes."
    )
    assert feed.status(time.time() + 1000)["state"] == "silent"


@pytest.mark.parametrize(
    ("state", "detail", "step"),
    [("waiting", "not heard yet on 127.0.0.1:2237", "Start WSJT-X"), ("silent", "on 14 MHz", "Tune your radio")],
)
def test_with_nothing_coming_in_the_headline_says_why_and_what_to_do(start, tmp_path, state, detail, step):
    feed, listener = start(NOON_S)
    feed.name = "wsjtx"
    feed.become(state, detail)
    listener.show(NOON_S)
    verdict = headline(read_snapshot(tmp_path / "j"))
    assert verdict.sentence.startswith(f"The radio program: {detail}.")
    assert verdict.next_step.startswith(step)


def test_past_the_limit_spots_are_dropped_and_counted(start, monkeypatch):
    monkeypatch.setattr("geo_es.services.feeds.feed.MOST_QUEUED_SPOTS", 5)
    feed, listener = start(NOON_S)
    feed.give(own_opening())
    source, *rest = listener.step(NOON_S + 3600)
    assert (source["spots"], source["dropped"], len(rest)) == (8, 3, 5)


def test_a_reading_is_fetched_for_the_ionosonde_that_sees_a_cloud_and_seldom(start, monkeypatch, tmp_path):
    with giro_server() as giro:
        monkeypatch.setenv("GEO_ES_GIRO_URL", giro.url)
        now_s = time.time() // 86_400 * 86_400 - 43_200 + 300  # 12:05 yesterday; the server sees Es on the hour
        feed, listener = start(now_s, Readings())
        feed.give(others_opening(now_s - 240, cloud="JO20hc"))
        listener.step(now_s)
        listener.show(now_s)
        (news,) = eventually(lambda: listener.step(now_s))
        listener.show(now_s + 60)
        eventually(lambda: "giro" not in [thread.name for thread in threading.enumerate()])
    assert (news["source"], news["detail"]) == ("giro", "Dourbes measured foEs 9.4 MHz at 12:00 UTC")
    assert read_snapshot(tmp_path / "j")["readings"]["DB049"]["foes_mhz"] == 9.4
    assert [request["ursiCode"] for request in giro.requests] == ["DB049"]
