"""Where a call was. The calls and their records are made up."""

import json
import random

import pytest

from geo_es.radio.stations import Beacon
from geo_es.readers.decoding.source import as_sources
from geo_es.readers.logs.record import ReadOptions
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.calls import book as book_module
from geo_es.records.calls.book import CallBook
from geo_es.records.calls.index import CallIndex
from geo_es.records.calls.periods import Period
from geo_es.records.own_station import OwnStation
from geo_es.records.reading import LogReading
from tests.made_up import file

MHZ, MINUTE_S, DAY_S = 50.313, 60, 86_400


def book_of(*heard, call="Q1AA"):
    book = CallBook(BeaconList((Beacon("Q1BCN", 50.02, "KN47jg"),)))
    for time_s, locator in heard:
        book.hear(call, locator, time_s, MHZ)
    return book


def sent(locator, times, start_s=0):
    return [(start_s + MINUTE_S * turn, locator) for turn in range(times)]


def test_one_false_decode_does_not_move_a_call():
    assert book_of(*sent("IM76", 2), (600, "QF22")).place("Q1AA", 630, MHZ) == "IM76"


def test_one_transmission_from_many_receivers_is_one_record():
    assert book_of(*sent("IM76", 2), *[(600 + lag_s, "QF22") for lag_s in range(5)]).place("Q1AA", 630, MHZ) == "IM76"


@pytest.mark.parametrize(("days_later", "times"), [(1, 3), (30, 1)])
def test_a_station_that_has_moved_outweighs_its_past(days_later, times):
    moved_s = 500 * MINUTE_S + days_later * DAY_S
    book = book_of(*sent("IM76", 500), *sent("IN80", times, moved_s))
    assert book.place("Q1AA", moved_s + 300, MHZ) == "IN80"
    assert book.place("Q1AA", 600, MHZ) == "IM76"


def test_a_finer_locator_refines_only_its_own_square():
    book = book_of((0, "IM76HU"), (60, "IM76"), (120, "JN18"))
    assert book.place("Q1AA", 200, MHZ) == book.refine("Q1AA", "IM76", 200, MHZ) == "IM76hu"
    assert book.refine("Q1AA", "JN18", 200, MHZ) == "JN18"


def test_the_receiver_s_own_locator_takes_two_records():
    assert book_of((0, "IO91wm")).place("Q1AA", 99, MHZ, "IO91WM") == ""
    assert book_of((-90 * DAY_S, "IM76"), (0, "IO91wm")).place("Q1AA", 99, MHZ, "IO91wm") == "IM76"
    assert book_of(*sent("IO91wm", 2)).place("Q1AA", 99, MHZ, "IO91wm") == "IO91wm"
    assert book_of((0, "IO91")).place("Q1AA", 99, MHZ, "IO91wm") == "IO91"


@pytest.mark.parametrize("name", ["unid", "UNID 2", "Unidentified", "<...>", "?", "---", "n/a", "(unknown)", ""])
def test_what_names_nobody_is_never_placed(name):
    assert book_of((0, "IM76"), call=name).place(name, 60, MHZ) == ""


@pytest.mark.parametrize("name", ["Radio One", "KXXX", "P4Plus"])
def test_a_broadcast_name_holds_on_one_frequency(name):
    book = book_of()
    book.hear(name, "JM77", 0, 87.6)
    assert [book.place(name, 60, freq_mhz) for freq_mhz in (87.6, 92.3)] == ["JM77", ""]


@pytest.mark.parametrize("placeholder", ["JJ00aa", "AA00", "RR73", "IM7"])
def test_a_placeholder_is_no_evidence(placeholder):
    assert book_of((0, "IM76"), *sent(placeholder, 5, 60)).place("Q1AA", 400, MHZ) == "IM76"


def test_a_list_comes_last():
    book = book_of((-3000 * DAY_S, "IM76"))
    book.learn_list({"Q1AA": "JN18", "Q2BB": "JO22", "Q1BCN": "JO22", "Q3CC/P": "JO22"})
    assert [book.place(call, 0, MHZ) for call in ("Q1AA", "Q2BB", "Q1BCN", "Q3CC/P")] == ["IM76", "JO22", "KN47jg", ""]


def test_the_band_chooses_between_the_sites_of_one_call_s_beacons():
    book = CallBook(BeaconList((Beacon("Q1BCN", 50.02, "KN47jg"), Beacon("Q1BCN", 144.45, "KN56aa"))))
    assert [book.place("Q1BCN", 0, freq_mhz) for freq_mhz in (50.3, 144.174, 28.2)] == ["KN47jg", "KN56aa", ""]


def test_saved_evidence_gives_the_same_answers_however_often_it_is_loaded():
    book = book_of(*sent("IM76", 3), (600, "QF22"))
    saved = json.dumps(book.take_changes())
    assert book.take_changes() == {}
    restarted = book_of()
    for _ in range(5):
        restarted.learn({key: [Period(*period) for period in periods] for key, periods in json.loads(saved).items()})
    assert restarted.place("Q1AA", 630, MHZ) == "IM76"
    assert restarted.place("Q1AA", 630, MHZ, "IM76") == "IM76"


def test_the_calls_heard_longest_ago_are_forgotten_first(monkeypatch):
    monkeypatch.setattr(book_module, "MOST_CALLS", 100)
    book = book_of()
    for number in range(1000):
        book.hear(f"Q{number}Z", "IM76", number, MHZ)
        book.hear("Q1AA", "JN18", number, MHZ)
    assert [book.place(call, 1000, MHZ) for call in ("Q0Z", "Q999Z", "Q1AA")] == ["", "IM76", "JN18"]
    assert len(book.take_changes()) <= 100


@pytest.mark.parametrize("seed", range(5))
def test_a_log_learnt_in_bulk_places_calls_as_it_would_spot_by_spot(seed):
    chance, one_by_one, rows = random.Random(seed), book_of(), ["Time,Call,Locator,MHz"]
    calls, time_s = [f"Q{number}A{ending}" for number in range(20) for ending in ("", "/P")], 1_700_000_000
    for _ in range(160):
        time_s += chance.choice([1900, 4000, 20_000])
        call, locator = chance.choice(calls), chance.choice(["IM76", "IM76", "IM76hu", "JN18"])
        one_by_one.hear(call, locator, time_s, MHZ)
        rows.append(f"{time_s},{call},{locator},{MHZ}")
    in_bulk = book_of()
    reading = LogReading(as_sources(file("\n".join(rows))), ReadOptions(), OwnStation(None))
    index, ((block, _),) = CallIndex(), reading.blocks()
    index.add(block)
    in_bulk.learn(index.counter.periods())
    asked = [(call, time_s - chance.uniform(0, 10 * DAY_S), MHZ) for call in calls for _ in range(5)]
    places = [one_by_one.place(*each) for each in asked]
    assert len(set(places)) == 4
    assert [in_bulk.place(*each) for each in asked] == places
