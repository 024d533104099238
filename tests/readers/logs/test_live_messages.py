"""Datagrams, PSK Reporter's messages and cluster lines."""

import json
import math
import os
import random
import struct
from collections import Counter
from contextlib import suppress
from datetime import datetime

import pytest

from geo_es.analysis.live.engine.watch import Watch
from geo_es.analysis.live.placing import Placer
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.model.bands import VHF
from geo_es.radio.spot import Spot
from geo_es.radio.times import iso_utc
from geo_es.readers.batch import BadRecord
from geo_es.readers.logs.spots.datagram_spots import DatagramSpots
from geo_es.readers.logs.spots.datagrams import Decode, Status, WsprDecode, parse_datagram
from geo_es.readers.logs.spots.network import parse_cluster_line, parse_pskreporter_message
from tests.made_up_air import HOME, NOON_S, across, datagram, decode, mqtt_message, status

CLUSTER_LINE = "DX de Q1AA:      50313.0  Q2BB         IO91<ES>JN61 FT8 -07          1158Z IO91\a\r"
WSPR = datagram(10, struct.pack(">?IidQiI4sI4si?", 1, 120_000, -11, 0, 50_294_500, 0, 4, b"Q2BB", 4, b"JN61", 37, 0))


def captured(samples, name):
    return [json.loads(line) for line in (samples / "live/samples/wsjtx" / name).read_text().splitlines()]


def spots_in(capture):
    reader = DatagramSpots()
    arrivals = ((bytes.fromhex(line["hex"]), datetime.fromisoformat(line["arrived"]).timestamp()) for line in capture)
    return list(filter(None, (reader.parse(content, "here", 1, now_s) for content, now_s in arrivals)))


@pytest.mark.parametrize("name", ["wsjtx_midnight", "wsjtx_lowconf_wspr", "wsjtx_a7", "jtdx"])
def test_captured_datagrams_are_read_as_their_notes_have_them(samples, name):
    for line in captured(samples, f"{name}.jsonl"):
        fields, (program, message) = line["fields"], parse_datagram(bytes.fromhex(line["hex"]))
        assert program == fields["id"]
        if fields["type"] == 1:
            assert message == Status(fields["dial_hz"] / 1e6, fields["mode"], fields["de_call"], fields["de_grid"])
        elif fields["type"] in (2, 10):
            heard = fields["new"] and not fields["off_air"], fields["time_ms"] / 1000, fields["snr"]
            if fields["type"] == 2:
                assert message == Decode(*heard, *map(fields.get, ("df", "mode", "message", "low_confidence")))
            else:
                assert message == WsprDecode(*heard, fields["freq_hz"] / 1e6, fields["call"], fields["grid"] or "")


def test_the_live_decodes_of_a_capture_are_those_in_its_all_txt(samples):
    lines = (samples / "live/samples/wsjtx/wsjtx_midnight_ALL.TXT").read_text().splitlines()
    live_lines = [line for line in lines if line.startswith("2612") and " Rx FT8" in line and "TNX" not in line]
    spots = spots_in(captured(samples, "wsjtx_midnight.jsonl"))
    assert [spot.mode for spot in spots] == ["FT8"] * 18 + ["MSK144"] * 3
    for spot, line in zip(spots[:18], live_lines, strict=True):
        assert f"{datetime.fromisoformat(iso_utc(spot.time_s)):%y%m%d_%H%M%S}" == line[:13]
        assert spot.sender in line


@pytest.mark.parametrize("name", ["wsjtx_lowconf_wspr", "jtdx"])
def test_played_back_audio_gives_no_spot(samples, name):
    assert spots_in(captured(samples, f"{name}.jsonl")) == []


def test_js8call_s_json_is_refused(samples):
    for line in captured(samples, "js8call.jsonl"):
        with pytest.raises(BadRecord):
            parse_datagram(bytes.fromhex(line["hex"]))


def last_spot(*datagrams, now_s=NOON_S + 13):
    reader = DatagramSpots()
    return [reader.parse(content, "here", 1, now_s) for content in datagrams][-1]


def test_a_decode_takes_its_band_and_receiver_from_its_own_program():
    spot = last_spot(status(), status(144_174_000, program="JTDX"), decode(NOON_S, "CQ Q2BB JN61") + b"more")
    assert spot == Spot(NOON_S, "Q2BB", "JN61", "Q9OWN", HOME, 50.3145, "FT8", -7, is_own=True)
    assert last_spot(status(), decode(NOON_S, "CQ Q2BB JN61")[:-2]) == spot
    assert last_spot(status(program="MSHV"), decode(NOON_S, "CQ Q2BB JN61", symbol="FT8", program="MSHV")) == spot
    assert last_spot(WSPR, now_s=NOON_S + 43_500)[:3] == (NOON_S + 43_320, "Q2BB", "JN61")


@pytest.mark.parametrize(
    "datagrams",
    [
        [decode(NOON_S, "CQ Q2BB JN61")],
        [status(0), decode(NOON_S, "CQ Q2BB JN61")],
        [status(), decode(NOON_S, "CQ Q2BB JN61", new=False)],
        [status(), decode(NOON_S, "CQ Q2BB JN61", off_air=True)],
        [status(), decode(NOON_S, "CQ Q2BB JN61", low_confidence=True)],
        [status(), decode(NOON_S, "CQ Q2BB JN61     ? a1")],
        [status(), decode(NOON_S, "TNX 73 GL")],
        [status(14_074_000), status(), decode(NOON_S, "CQ Q2BB JN61")],
    ],
)
def test_what_is_no_spot(datagrams):
    assert last_spot(*datagrams) is None


def test_programs_of_one_name_are_told_apart_by_their_ports():
    reader = DatagramSpots()
    reader.parse(status(), "here", 1, NOON_S)
    reader.parse(status(144_174_000), "here", 2, NOON_S)
    heard = [reader.parse(decode(NOON_S, "CQ Q2BB JN61"), "here", port, NOON_S) for port in (1, 2, 3)]
    assert [int(spot.freq_mhz) for spot in heard] == [50, 144, 144]


def test_the_period_after_a_change_of_band_counts():
    assert last_spot(status(14_074_000), status(), decode(NOON_S + 15, "CQ Q2BB JN61"))


def test_real_messages_of_psk_reporter(samples):
    lines = (samples / "live/samples/feeds/pskr_mqtt.jsonl").read_text().splitlines()
    payloads = [json.dumps(json.loads(line)["payload"]).encode() for line in lines]
    assert parse_pskreporter_message(payloads[1]) == Spot(
        1784910300, "WT9Q", "EN44GB", "K4BYN", "FM05QU", 50.313393, "FT8", -7
    )
    with pytest.raises(BadRecord):
        parse_pskreporter_message(payloads[4])  # it has no sender


def test_a_cluster_line():
    spot = parse_cluster_line(CLUSTER_LINE, NOON_S)
    assert spot == Spot(NOON_S - 120, "Q2BB", "JN61", "Q1AA", "IO91", 50.313, "FT8", -7, propagation="ES")
    assert parse_cluster_line(CLUSTER_LINE.replace("1158Z", "2359Z"), NOON_S + 43_230).time_s == NOON_S + 43_140
    assert parse_cluster_line("To ALL de Q1AA: 6m open IO91<>JN61", NOON_S) is None


def test_real_cluster_lines(samples):
    for name in ("rbn_login.txt", "rbn_7000.txt", "rbn_via_dxspider.txt"):
        for line in (samples / "live/samples/feeds" / name).read_text().splitlines():
            spot = parse_cluster_line(line, NOON_S)
            assert bool(spot) == line.startswith("DX de")
            if spot:
                khz, sender = line.partition(":")[2].split()[:2]
                assert (spot.freq_mhz, spot.sender) == (pytest.approx(float(khz) / 1000), sender)


def mangled(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 3)):
        at, length = chance.randrange(len(content) + 1), chance.randint(0, 4)
        odd = chance.choice([b"\xff\xff\xff\xff", b"1e999", b"NaN", b"null", b"\\ud800", b"9" * 400, b"[" * 1500, b""])
        content[at : at + length] = chance.choice([odd, chance.randbytes(length)])
    return bytes(content[: chance.choice([None, None, chance.randrange(len(content) + 1)])])


def test_no_mangled_message_gets_past_its_parser_or_upsets_the_engine():
    chance, reader, setting = random.Random(14), DatagramSpots(), what_to_watch(HOME)
    datagrams = [status(), WSPR, decode(NOON_S, "CQ Q2BB JN61")]
    parsers = {
        "datagram": (lambda content: reader.parse(content, "", 1, NOON_S), datagrams),
        "cluster": (lambda content: parse_cluster_line(content.decode("latin-1"), NOON_S), [CLUSTER_LINE.encode()]),
        "mqtt": (parse_pskreporter_message, [mqtt_message(across(NOON_S, 1, 1))[1].encode()]),
    }
    spots, survivors = [], Counter()
    for name, (parse, seeds) in parsers.items():
        for _ in range(max(3000, 100 * int(os.environ.get("GEO_ES_FUZZ_ROUNDS", 0)))):
            with suppress(BadRecord):
                if spot := parse(mangled(chance.choice(seeds), chance)):
                    spots.append(spot)
                    survivors[name] += 1
    assert min(survivors[name] for name in parsers) > 20
    assert all(math.isfinite(spot.time_s + spot.freq_mhz) for spot in spots)
    placed, watch = Placer(setting, [VHF]).place(spots), Watch(setting)
    assert all((spot.sender + spot.receiver + spot.mode).isascii() for spot in placed)
    assert len(watch.locate(placed))
    watch.take(watch.locate(placed), NOON_S)
