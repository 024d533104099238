import io
from contextlib import closing

import pytest

from geo_es import check_log
from geo_es.analysis.live.history import OpeningCache, past_openings
from geo_es.analysis.live.listener import Listener
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.drawing.tables.live import opening_csv, past_opening_lines
from geo_es.model.bands import VHF
from geo_es.services.journal.writer import Journal
from geo_es.services.radio_programs.folders import files_with_calls
from tests.analysis.live.test_replay import all_txt
from tests.made_up_air import HOME, NOON_S, across, call, heard, own_opening
from tests.services.air import GivenFeed, eventually

YEAR_S = 365 * 86_400


@pytest.fixture
def journal(tmp_path):
    with closing(Journal(tmp_path / "j", HOME, 20)) as kept:
        yield kept


class Run:
    def __init__(self, journal, now_s):
        self.feed = GivenFeed()
        self.listener = Listener(what_to_watch(HOME), [VHF], [self.feed], journal, now_s)

    def hear(self, spots):
        """Give each spot at its own time, and return the alerts."""
        return [alert for spot in sorted(spots) for alert in self.step(spot.time_s + 13, [spot])]

    def step(self, now_s, spots=()):
        self.feed.give(spots)
        return [event for event in self.listener.step(now_s) if event["event"] == "alert"]


def bare(spots):
    return [spot._replace(sender_locator="") for spot in spots]


@pytest.mark.parametrize("ending", ["in good order", "by a kill"])
def test_calls_heard_on_any_band_are_known_a_year_later_but_portable_ones_are_not(journal, ending):
    portable = [spot._replace(sender=spot.sender + "/P") for spot in own_opening(bearing_deg=200)]
    first = Run(journal, NOON_S)
    first.hear(spot._replace(freq_mhz=14.074) for spot in own_opening() + portable)
    if ending == "by a kill":
        first.step(NOON_S + 400)
        first.step(NOON_S + 401)
    else:
        first.listener.calls.save_all()
    later = [spot._replace(time_s=spot.time_s + YEAR_S) for spot in bare(own_opening() + portable)]
    assert [round(alert["bearing_deg"]) for alert in Run(journal, NOON_S + YEAR_S).hear(later)] == [120]


def test_a_short_run_does_not_write_over_what_it_had_not_yet_read(journal):
    stays = [[NOON_S - YEAR_S, NOON_S - 60, "JN61", 50]]
    journal.record_calls({call(number): stays for number in range(6000)}, 10**6)
    run = Run(journal, NOON_S)
    run.step(NOON_S, [heard(NOON_S, 5999)._replace(sender_locator="KP20")])
    run.listener.calls.save_all()
    kept = {station: each for some in journal.calls(999) for station, each in some.items()}
    assert (len(kept), [stay[2] for stay in kept[call(5999)]]) == (6000, ["JN61", "KP20"])


@pytest.mark.parametrize("name", ["ALL.TXT", "202405_ALL.TXT", "CALL3.TXT", "wsjtx_log.adi"])
def test_what_was_heard_before_the_files_were_read_counts_once_they_are(journal, tmp_path, name):
    past = own_opening(NOON_S - YEAR_S)
    contact = (
        "<call:5>{0.sender}<gridsquare:4>{0.sender_locator:.4}<qso_date:8>20230601<time_on:4>1200<band:3>20m<eor>\n"
    )
    texts = {
        "CALL3.TXT": "".join(f"{spot.sender},{spot.sender_locator},,,\n" for spot in past),
        "wsjtx_log.adi": "<eoh>\n" + "".join(map(contact.format, past)),
    }
    (tmp_path / name).write_text(texts.get(name, all_txt(past)))
    (tmp_path / "ALL_WSPR.TXT").write_bytes(bytes(range(256)))
    run = Run(journal, NOON_S)
    assert run.hear(bare(own_opening())) == []
    run.listener.calls.learn_from(files_with_calls([tmp_path, tmp_path / "missing"]), {})
    (alert,) = eventually(lambda: run.step(NOON_S + 300))
    assert alert["spots"] == 8
    assert [(bool(spot.sender_locator), spot.looked_up) for spot in journal.latest_spots(0, 99)] == [(True, 1)] * 8


def test_the_user_s_own_list_overrules_one_that_is_found(journal, tmp_path):
    (tmp_path / "CALL3.TXT").write_text("".join(f"{call(number)},KP20,,,\n" for number in range(5)))
    run = Run(journal, NOON_S)
    run.listener.calls.learn_from(
        [tmp_path / "CALL3.TXT"], {spot.sender: spot.sender_locator for spot in own_opening()}
    )
    eventually(run.listener.calls.learn_some)
    assert [round(alert["bearing_deg"]) for alert in run.hear(bare(own_opening()))] == [120]


def test_past_openings_have_their_span_stations_ionosonde_and_spots(journal):
    others = [
        across(NOON_S + 30 * turn, 100 + turn % 30, turn % 7, cloud="JO20hc", freq_mhz=144.174) for turn in range(60)
    ]
    own = own_opening(NOON_S + 7200, 90) + [heard(NOON_S + 9000 + 30 * turn, 10 + turn % 4, 200) for turn in range(20)]
    local, winter = heard(NOON_S + 8000, 50, distance_km=100), own_opening(1_736_078_400.0, freq_mhz=28.074)
    assert len(Run(journal, NOON_S).hear([*others, *own, local, *winter])) == 4
    six, two = past_openings(journal.path, 5)
    assert past_openings(journal.path, 1) == [six]
    assert past_opening_lines(six)[0] == "6 m, 2024-06-15 14:00 to 15:29 UTC"
    assert ([round(bearing) for bearing in six.bearings_deg], len(six.senders)) == ([120, 200], 8)
    assert (two.band, two.first_s, len(two.senders), two.ionosonde.name) == ("2m", NOON_S, 30, "Dourbes")
    assert two.last_s == pytest.approx(others[-1].time_s, abs=60)
    assert len(check_log(io.StringIO(opening_csv(six)))) == len(own)
    assert {contact["ionosonde"] for contact in check_log(io.StringIO(opening_csv(two))).contacts()} == {"DB049"}


def test_only_an_opening_with_new_spots_is_rebuilt(journal):
    run, cache = Run(journal, NOON_S), OpeningCache()
    run.hear(own_opening(NOON_S))
    for turn, spots in enumerate([own_opening(NOON_S + 20_000, 20), own_opening(NOON_S + 21_230, 20), []]):
        before = past_openings(journal.path, 5, cache)
        run.hear(spots) if spots else None
        after = past_openings(journal.path, 5, cache)
        assert after == past_openings(journal.path, 5)
        assert (len(after), after[-1].spots is before[-1].spots) == (2, True)
        assert (after[0].spots is before[0].spots) == (turn == 2)


def test_an_opening_s_later_spots_go_to_its_own_alert_and_not_to_f2_s(journal):
    es = [across(NOON_S + 30 * turn, turn % 9, turn % 7, hop_km=1100, freq_mhz=28.074) for turn in range(80)]
    f2 = [heard(NOON_S + 600 + 30 * turn, 100 + turn, 250, 7000, freq_mhz=28.074) for turn in range(8)]
    assert [alert["doubts"] for alert in Run(journal, NOON_S).hear(es + f2)] == [[], ["f2"]]
    (opening,) = past_openings(journal.path, 5)
    assert (opening.last_s, len(opening.senders)) == (pytest.approx(es[-1].time_s, abs=60), 9)


def test_a_kill_just_after_a_locator_is_sent_does_not_lose_it(journal):
    Run(journal, NOON_S).step(NOON_S, own_opening(NOON_S - 100, minutes=2))
    assert len(Run(journal, NOON_S + YEAR_S).hear(bare(own_opening(NOON_S + YEAR_S)))) == 1
