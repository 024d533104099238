"""One made-up record means the same to `check`, `path`, `plan --heard` and `replay`."""

import random

import pytest

from geo_es import check_log, find_place
from geo_es.analysis.live.engine.points import is_by_other_means
from geo_es.analysis.live.placing import Placer
from geo_es.analysis.live.replay import replay_log
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.analysis.plan.receptions import read_receptions
from geo_es.model.bands import VHF
from geo_es.radio.times import iso_utc
from geo_es.readers.decoding.source import Source, as_sources
from geo_es.readers.logs.record import ReadOptions
from geo_es.records.doubts import doubt_names
from geo_es.records.own_station import OwnStation
from geo_es.records.reading import LogReading
from geo_es.records.resolve import NO_RECEIVER
from tests.made_up import file

HOME = "IO91wm"
OWN_PLACES = ["IO91wm", "IO91", "IO92ab", "", "", "JJ00aa", "AA00aa", "IO9"]
# All of the usable ones are one hop from home.
FAR_PLACES = ["KN47jg", "JN61fv", "IM76", "jm78SD", "JN65", "KO16ox", "RR73", "JJ00aa", "ZZ99", ""]
MODES = ["FT8", "CW", "", "MSK144", "Q65"]
# ER1SIX is a listed beacon, so it can be looked up.
CALLS = ["Q7AAA", "Q7AAA/P", "ER1SIX"]


def adif_record(call, day, clock, mhz, own, far, mode):
    fields = {"call": call, "qso_date": day.replace("-", ""), "time_on": clock, "freq": mhz, "mode": mode}
    fields |= {"my_gridsquare": own, "gridsquare": far}
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in fields.items() if value) + "<eor>\n"


def table_record(call, day, clock, mhz, own, far, mode):
    return f"date,time,call,my locator,locator,MHz,mode\n{day},{clock},{call},{own},{far},{mhz},{mode}\n"


def decode_record(call, day, clock, mhz, own, far, mode):
    return f"{day[2:].replace('-', '')}_{clock}00 {mhz:>9} Rx {mode or 'FT4'} -10  0.2 1500 CQ {call} {far.upper()}\n"


def spot_record(call, day, clock, mhz, own, far, mode):
    """Q1LIST is a listed skimmer."""
    return f"{day} DX de Q1LIST-#: {1000 * float(mhz):.1f} {call} {mode} {far} {clock}Z\n"


def made_up_record(chance):
    write = chance.choice([adif_record, adif_record, table_record, decode_record, spot_record])
    day = f"2024-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}"
    clock = f"{chance.randint(0, 23):02}{chance.randint(0, 59):02}"
    mhz = chance.choice(["28.074", "50.313", "70.154", "144.174"])
    return write(chance.choice(CALLS), day, clock, mhz, *map(chance.choice, (OWN_PLACES, FAR_PLACES, MODES)))


def by_path(command, text):
    path = command.json("path", text, "--home", HOME)
    return path["a"]["locator"], path["b"]["locator"], path["time_utc"], path["freq_mhz"], path["doubts"]


def by_plan(text):
    heard = read_receptions(file(text), find_place(HOME))
    ((hearing, time_s),) = heard.last_s.items()
    ends = (find_place(place).locator for place in (hearing.receiver_place, hearing.sender.place))
    return *ends, iso_utc(time_s), hearing.sender.freq_mhz, doubt_names(hearing.doubts)


def by_replay(text):
    """A replay shows only spots, so their doubts are taken from the step that makes them."""
    (spot,) = replay_log(file(text), HOME).spots
    reading = LogReading(as_sources(file(text)), ReadOptions(), OwnStation(find_place(HOME)))
    ((records, _),) = reading.blocks()
    _, resolution = Placer(what_to_watch(HOME), [VHF], reading.own).place_log(records, VHF, ["made-up"])
    doubts = doubt_names(resolution.records.doubts[0])
    assert is_by_other_means(spot) == bool({"meteor", "other_mode"} & set(doubts))
    return spot.receiver_locator, spot.sender_locator, iso_utc(spot.time_s), spot.freq_mhz, doubts


@pytest.mark.parametrize("seed", range(4))
def test_every_command_gives_the_same_ends_time_frequency_and_doubts_or_the_same_reason(seed, command, monkeypatch):
    monkeypatch.setattr("geo_es.readers.skimmers._locators", lambda: {"Q1LIST": "IO92ab"})
    chance, used = random.Random(seed), 0
    for text in (made_up_record(chance) for _ in range(25)):
        log = check_log(file(text), home=HOME)
        if len(log):
            (contact,) = log.contacts()
            meaning = tuple(contact[name] for name in ("locator_a", "locator_b", "time_utc", "freq_mhz", "doubts"))
            assert by_path(command, text) == by_plan(text) == by_replay(text) == meaning, text
            used += 1
            continue
        (skip,) = log.skipped
        refusal, heard = command.refusal("path", text, "--home", HOME), read_receptions(file(text), find_place(HOME))
        assert list(replay_log(file(text), HOME).skipped) == [skip], text
        if skip.reason == "the other station's locator is missing":
            # A call with no locator can still show that a beacon is on the air.
            assert "gives no locator for Q7AAA" in refusal, text
            assert [hearing.sender.place for hearing in heard.last_s] == [""], text
        else:
            assert skip.reason in refusal, text
            assert list(heard.skipped) == [skip], text
    assert 5 < used < 25


def test_a_placeholder_for_the_owner_means_the_home(command):
    text = adif_record("Q7AAA", "2024-06-15", "1430", "50.313", "JJ00aa", "KN47jg", "")
    meaning = (HOME, "KN47jg", "2024-06-15T14:30:00Z", 50.313, [])
    assert by_path(command, text) == by_plan(text) == by_replay(text) == meaning


@pytest.mark.parametrize(
    ("mode", "mhz", "doubts"),
    [
        ("MSK144", "50.313", ["meteor"]),
        ("MSK144", "14.074", ["meteor", "hf"]),
        ("JT65", "144.120", ["other_mode"]),
        ("JT65", "50.276", []),
        ("Q65", "50.275", ["other_mode"]),
    ],
)
def test_a_mode_made_for_scatter_or_moonbounce_is_doubted(mode, mhz, doubts, command):
    text = adif_record("Q7AAA", "2024-06-15", "0230", mhz, HOME, "JN61fv", mode)
    (contact,) = check_log(file(text), band="all").contacts()
    assert [doubt for doubt in contact["doubts"] if doubt != "f2"] == doubts
    assert by_path(command, text)[-1] == contact["doubts"]


def test_a_file_of_one_spotter_is_the_user_s_but_a_pasted_spot_is_a_stranger_s(command):
    text = "2024-06-15 DX de Q1NEW: 50313.0 Q7AAA KN47 1430Z\n"
    assert check_log(file(text), home=HOME).columns()["locator_a"].tolist() == [HOME]
    assert "no locator for Q1NEW" in command.refusal("path", text, "--home", HOME)


def test_home_does_not_stand_for_a_network_s_receiver():
    rows = [f"2024-06-15,1430,Q{at}RX,JO6{at},Q7AAA,IM76,50.313" for at in range(6)] + [
        "2024-06-15,1430,Q9RX,,Q7AAA,IM76,50.313"
    ]
    text = "\n".join(["date,time,receiver,rx grid,sender,tx grid,MHz", *rows])
    reasons = [skip.reason for skip in check_log(file(text), home=HOME).skipped]
    assert reasons == [NO_RECEIVER] == [skip.reason for skip in replay_log(file(text), HOME).skipped]


def test_each_file_is_read_once_though_a_later_line_places_an_earlier_call():
    lines = [
        "240615_120000    50.313 Rx FT8 -10  0.2 1500 Q1OWN Q7AAA -10",
        "240615_130000    14.074 Rx FT8 -10  0.2 1500 CQ Q7AAA IM76",
    ]
    content, ends_reached = ("\n".join(lines) + "\n").encode() * 2000, []

    def chunks():
        yield from (content[:100_000], content[100_000:])
        ends_reached.append(True)

    assert set(check_log(Source("ALL.TXT", chunks), home=HOME).columns()["locator_b"]) == {"IM76"}
    assert len(ends_reached) == 1


def test_the_screen_and_json_give_one_verdict(command):
    for words in (
        ["path", "JO10xa", "JO30ca"],
        ["path", "IO91", "KN47"],
        ["opening", "IO91sv", "JN05", "--home", "JO02"],
    ):
        verdict = command.json(*words, "--freq", "50.3")["verdict"]
        command(*words, "--freq", "50.3")
        assert " ".join(command.out.splitlines()[:2]) == verdict


def test_spotters_in_the_square_of_a_home_of_four_characters_are_not_the_user():
    text = "".join(f"2024-06-15 DX de Q{at}NEW: 50313.0 Q7AAA IO91<ES>KN47 1430Z\n" for at in range(2))
    assert [spot.is_own for spot in replay_log(file(text), "IO91").spots] == [False, False]
