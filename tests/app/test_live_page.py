import re
import time
from contextlib import closing

import pytest
from playwright.sync_api import expect

from geo_es import check_log
from geo_es.analysis.live.listener import Listener
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.model.bands import VHF
from geo_es.services.journal.writer import Journal
from geo_es.services.snapshot_file import read_snapshot, remove_snapshot, write_snapshot
from tests.app.serving import free_port
from tests.app.visitor import centre_of
from tests.app.without_browser import open_page, words_on
from tests.made_up_air import HOME, decodes, own_opening, status
from tests.services.air import GivenFeed, Radio, answers, eventually, live


@pytest.fixture
def journal(pages_journal):
    with closing(Journal(pages_journal, HOME, 1)) as kept:
        yield kept
    remove_snapshot(pages_journal)
    pages_journal.unlink()


def upload(visitor, path):
    visitor.page.get_by_test_id("stFileUploader").first.locator("input").set_input_files(path)


def test_with_no_listener_it_gives_the_command_and_replays(visit, journal):
    visitor = visit("live")
    visitor.says("Example: 2 m looks open: beam 13")
    visitor.shows("made-up opening")
    visitor.shows("geo-es live --home IO91wm")
    expect(visitor.drawn("other-cloud")).to_have_count(1)
    journal.record(own_opening(bearing_deg=200), [], {})
    upload(visitor, journal.path)
    visitor.shows("Give your home")
    visitor.type("Home", HOME)
    visitor.says("Replay: 6 m looks open: beam 200°")


def test_the_log_page_reads_a_journal(visit, journal):
    journal.record(own_opening(), [], {})
    visitor = visit("log")
    upload(visitor, journal.path)
    visitor.says("4 stations heard")


def test_a_listener_is_shown_as_it_goes_and_missed_when_it_stops(visit, journal):
    feed = GivenFeed()
    listener = Listener(what_to_watch(HOME), [VHF], [feed], journal, time.time())
    visitor = visit("live")
    visitor.says("Example")
    feed.become("down", "<img src=x> **lost**")
    listener.show(time.time())
    visitor.says("the state of the band is not known")
    visitor.shows("<img src=x> **lost**")
    expect(visitor.page.get_by_role("textbox")).to_have_count(0)
    visitor.map.locator(".leaflet-control-zoom-in").click()
    visitor.page.wait_for_timeout(600)
    places = [centre_of(mark.locator(".symbol")) for mark in (visitor.drawn("home"), visitor.drawn("watched").first)]

    feed.become("up", "found")
    feed.give(own_opening(time.time() - 660))  # the last of these is half the window old
    listener.step(time.time())
    listener.show(time.time())
    visitor.says("6 m looks open: beam 120°")
    opacity = visitor.drawn("open-cloud").evaluate("mark => +getComputedStyle(mark).opacity")
    assert opacity == pytest.approx(0.5, abs=0.1)
    after = [centre_of(mark.locator(".symbol")) for mark in (visitor.drawn("home"), visitor.drawn("watched").first)]
    assert [b - a for a, b in zip(*after, strict=True)] == [b - a for a, b in zip(*places, strict=True)]
    assert after[0][0] == places[0][0]

    write_snapshot(journal.path, read_snapshot(journal.path) | {"time_s": time.time() - 600})
    visitor.says("The listener was last heard from 10 minutes ago")
    visitor.says("double-click geo-es-live.cmd")


def test_a_listener_that_ends_in_good_order_is_missed_by_a_page_that_had_shown_it(journal, monkeypatch):
    monkeypatch.setenv("GEO_ES_JOURNAL", str(journal.path))
    Listener(what_to_watch(HOME), [VHF], [GivenFeed()], journal, time.time()).show(time.time())
    app = open_page("live")
    assert "Live from" in words_on(app)
    remove_snapshot(journal.path)
    assert "Not listening The listener was last heard from" in words_on(app.run())
    assert "Not listening" not in words_on(open_page("live"))


def test_the_listener_s_home_serves_every_page_unless_the_visitor_has_one(visit, site, journal):
    Listener(what_to_watch("JO62qm"), [VHF], [GivenFeed()], journal, time.time()).show(time.time())

    def keep_listening():
        write_snapshot(journal.path, read_snapshot(journal.path) | {"time_s": time.time() + 25})

    keep_listening()
    visitor = visit("live")
    visitor.shows("Live from JO62qm")
    visitor.go_to("Beacons")
    expect(visitor.box("Home")).to_have_value("JO62qm")
    assert visitor.page.evaluate("localStorage.getItem('geo-es.home')") is None
    keep_listening()
    visitor.page.goto(f"{site}/opening?home=JO02pb")
    visitor.says("From JO02pb")
    visitor.type("Home", "IO83")
    visitor.says("From IO83")
    keep_listening()
    visitor.page.goto(f"{site}/opening")
    visitor.says("From IO83")


def test_when_the_listener_takes_its_page_with_it_the_browser_says_so(browser, tmp_path):
    radio, port = Radio(), free_port()
    with closing(browser.new_page()) as page:
        with live(radio.flag, "--no-browser", "--port", port, "--journal", tmp_path / "journal.sqlite"):
            radio.send(status(), *decodes(own_opening(time.time() - 240)))
            eventually(lambda: answers(port))
            page.goto(f"http://localhost:{port}/live")
            verdict = page.locator(".verdict")
            expect(verdict).to_contain_text("6 m looks open")
            expect(page.get_by_role("checkbox", name="Sound")).to_be_visible()
        expect(verdict).to_contain_text("Not listening")
        expect(page).to_have_title("✕ Not listening · geo-es")
        expect(page.get_by_test_id("stDialog")).to_be_attached()
        expect(page.get_by_role("dialog")).to_be_hidden()


def test_the_example_is_not_passed_off_as_the_visitor_s_home(visit, journal):
    visitor = visit("live?home=FN42")
    visitor.shows("as seen from London")
    visitor.shows("geo-es live --home FN42")
    expect(visitor.box("Home")).to_have_count(0)


# Counts the tones and keeps the notifications, since a test can hear neither.
SPIES = """() => {
    window.tones = 0;
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (at) { window.tones += 1; start.call(this, at); };
    window.notified = [];
    window.Notification = class {
        static permission = "granted";
        static requestPermission() {}
        constructor(title) { notified.push(title); }
    };
}"""


def test_from_quiet_to_heard_to_open_with_a_sound_and_on_to_the_path_and_the_log(visit, journal, tmp_path):
    feed, spots = GivenFeed(), own_opening(time.time() - 240)
    listener = Listener(what_to_watch(HOME), [VHF], [feed], journal, time.time())

    def hear(some):
        feed.become("up", "found")
        feed.give(some)
        listener.step(time.time())
        listener.show(time.time() + 5 * len(some))

    hear([])
    visitor = visit("live")
    visitor.says("Quiet")
    expect(visitor.page).to_have_title("Live · geo-es")
    visitor.page.evaluate(SPIES)
    for name in ("Sound", "Notification"):
        visitor.page.get_by_role("checkbox", name=name).check()
    trial_tones = visitor.page.evaluate("tones")
    assert trial_tones > 0

    hear(spots[:2])
    visitor.says("Heard, but not confirmed")
    expect(visitor.drawn("heard")).to_have_count(1)  # both are in one square
    expect(visitor.page).to_have_title(re.compile("Heard, but not confirmed"))
    assert visitor.page.evaluate("[tones, notified]") == [trial_tones, []]

    hear(spots[2:])
    visitor.says("6 m looks open: beam 120°")
    expect(visitor.page).to_have_title("\N{LARGE RED CIRCLE} 6 m looks open: beam 120° · geo-es")
    visitor.page.wait_for_timeout(6000)  # one more refresh, which must not ring again
    assert visitor.page.evaluate("[tones, notified]") == [2 * trial_tones, ["6 m looks open: beam 120°"]]

    assert len(check_log(visitor.download("Spots", tmp_path))) == len(spots)
    with visitor.page.expect_popup() as opened:
        visitor.page.get_by_role("link", name=spots[0].sender).click()
    expect(opened.value.get_by_role("textbox", name="To", exact=True)).to_have_value(spots[0].sender_locator)
    opened.value.close()

    listener.show(time.time())
    visitor.page.reload()
    expect(visitor.page.get_by_role("checkbox", name="Sound")).to_be_checked()
    visitor.go_to("Model")
