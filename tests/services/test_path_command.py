"""`geo-es path --fetch --ionogram`, against stand-ins. They read 9.4 MHz at 92 km on the hour, and no Es between."""

import pytest

from tests.services.giro_server import NO_DATA
from tests.services.made_up_ionogram import ionogram_png

# Dourbes sees its midpoint.
PATH = ("path", "50,-6", "49,15.2", "--freq", "50.313", "--time", "2024-06-15 14:04")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.png"


def states(result, service):
    return {each["state"] for each in result["fetches"] if each["service"] == service}


def test_from_a_sentence_to_the_conclusion_and_its_ionogram(command, server, bom, out):
    report = "VK4CZ in QG62lp heard VK7RAE in QE38eu on 50.057 MHz at 23:04 UTC on 2 January 2009"
    words = "path", report, "--fetch", "--ionogram", out
    assert command(*words) == 0
    assert "\nA flat Es layer explains it.\n" in command.out
    assert "9.40 MHz at 23:00 UTC (4 min before), and saw no Es at 23:30 UTC (26 min after)" in command.out
    order = [command.out.index(part) for part in ("Readings came from", "Saved Camden's", "CC BY-NC-SA", "Distance")]
    assert order == sorted(order)
    assert out.read_bytes() == ionogram_png("CN53L 2009-01-02 23:00 UT", has_es=True)
    asked, result = len(server.requests), command.json(*words)
    assert result["ionogram"] == {"ionosonde": "CN53L", "time_utc": "2009-01-02T23:00:00Z"}
    assert (states(result, "GIRO"), states(result, "GIRO pictures"), len(server.requests)) == ({"ok"}, {"ok"}, asked)


def test_nothing_goes_out_unasked(command, server):
    result = command.json(*PATH)
    assert (result["ionogram"], result["fetches"], server.requests) == (None, [], [])
    command(*PATH)
    assert "add --fetch" in command.out


def test_the_trace_settles_a_chordal_hop_and_all_prints_the_details(command, server):
    assert command(*PATH, "--freq", 98, "--fetch", "--trace", "spread", "--all") == 0
    assert command.out.startswith("A rippled layer could explain it.\n")
    assert "petit chordal hop" in command.out
    assert "14:30, 26 min after  no Es" in command.out


@pytest.mark.parametrize("trouble", [500, 403, "refuse", "empty", "html", "cut"])
def test_a_failure_is_never_no_sounding(command, server, out, trouble):
    server.always["/"] = trouble
    assert command(*PATH, "--fetch", "--ionogram", out) == 0
    beside_verdict = command.out.partition("Distance")[0]
    assert beside_verdict.startswith("In view of Dourbes.\n")
    assert "The fetch for Dourbes" in beside_verdict
    assert "No ionogram was saved: the fetch for Dourbes failed" in beside_verdict
    assert not any(words in command.out for words in ("has a sounding", "has no", "has nothing"))
    result = command.json(*PATH, "--fetch", "--ionogram", out)
    assert states(result, "GIRO") == states(result, "GIRO pictures") == {"failed"}
    assert all(each["cause"] for each in result["fetches"])
    assert (result["ionogram"], result["conclusion"], out.exists()) == (None, None, False)


@pytest.mark.parametrize("trouble", ["refuse", "empty", "html", "cut"])
def test_a_bad_picture_leaves_the_conclusion_and_the_old_file(command, server, out, trouble):
    server.always["ionoimage"] = trouble
    out.write_bytes(b"old")
    result = command.json(*PATH, "--fetch", "--ionogram", out)
    assert (result["conclusion"], states(result, "GIRO pictures")) == ("A flat Es layer explains it", {"failed"})
    assert out.read_bytes() == b"old"


def test_no_data_is_no_failure(command, server, out):
    server.silent["DB049"] = NO_DATA
    assert command(*PATH, "--fetch", "--ionogram", out) == 0
    assert "GIRO has nothing from Dourbes for that time" in command.out
    assert "GIRO has none from Dourbes" in command.out
    assert "failed" not in command.out
    assert states(command.json(*PATH, "--ionogram", out), "GIRO pictures") == {"no_data"}


def test_a_nict_station_gives_a_hint_and_its_link(command, server, nict, out):
    assert command("path", "PM95", "PL36", "--time", "2025-06-15 06:00", "--fetch", "--ionogram", out) == 0
    assert command.out.startswith("Not in view.\n")
    assert "Nearby, not in view: Yamagawa, 200 km away, read foEs 9.40 MHz" in command.out
    assert "Look at NICT: https://wdc.nict.go.jp/" in command.out
    assert not out.exists()


def test_with_no_ionosonde_near_that_is_said(command, out):
    assert command("path", "0,-140", "0,-125", "--time", "2025-06-15 06:00", "--ionogram", out) == 0
    assert "no ionosonde was running within 400 km" in command.out


def test_bad_input_is_refused_before_any_request(command, server, out):
    assert "--time" in command.refusal(*PATH[:-1], "2024-06-15", "--ionogram", out)
    assert '"flat" or "spread"' in command.refusal(*PATH, "--fetch", "--trace", "wavy")
    assert server.requests == []
    assert "cannot write" in command.refusal(*PATH, "--ionogram", out / "no" / "folder.png")
