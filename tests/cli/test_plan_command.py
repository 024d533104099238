import json
import os
from pathlib import Path

import pytest

TEXAS = "plan", "--home", "EM12", "--band", "10m", "--month", "6"
# As format 1 is written. It must open in every later version.
FORMAT_1 = (
    '{"version": 1, "replaces_ours": false, "beacons": [["Q4AAA", 28.21, "EM73tr", "", "unknown", "", "", true]]}'
)


@pytest.fixture
def kept():
    path = Path(os.environ["GEO_ES_BEACONS"])
    path.parent.mkdir(exist_ok=True)
    return path


def watched(command, *words):
    return {pick["callsign"] for pick in command.json(*TEXAS, *words)["watch_list"] if pick["callsign"][0] == "Q"}


def test_the_home_is_given_once_in_either_way(command):
    assert command.json("plan", "IO91wm") == command.json("plan", "--home", "IO91wm")
    assert "give your home" in command.refusal("plan")
    assert "once" in command.refusal("plan", "IO91", "--home", "JN58")


def test_a_list_is_kept_only_when_asked_and_until_it_is_forgotten(command, tmp_path, kept):
    first, second = tmp_path / "first.txt", tmp_path / "second.txt"
    first.write_text("28.210 Q4AAA Atlanta, GA\n")
    second.write_text("28.220 Q0BBB Denver, CO\n")
    assert (watched(command, "--beacons", first), watched(command), kept.exists()) == ({"Q4AAA"}, set(), False)

    assert command("plan", "--beacons", first, "--keep-beacons") == 0
    assert "is now kept" in command.out
    first.unlink()
    assert watched(command, "--beacons", second) == {"Q4AAA", "Q0BBB"}
    assert watched(command, "--beacons", second, "--replace-beacons") == {"Q0BBB"}
    assert watched(command) == {"Q4AAA"}
    assert "Using your kept list of 1 beacon" in json.loads(command.out)["notes"][0]
    assert command("opening", "EM12", "EM73", "--freq", "28.2") == 0
    assert "Using your kept list" in command.err

    assert command("plan", "--forget-beacons") == 0
    assert (kept.exists(), watched(command)) == (False, set())


def test_format_1_opens(command, kept):
    kept.write_text(FORMAT_1)
    assert watched(command) == {"Q4AAA"}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "newer geo-es"),
        ("]]}", "", "damaged"),
    ],
)
def test_a_kept_list_that_cannot_be_read_is_named_and_left_alone(command, kept, old, new, cause):
    kept.write_text(FORMAT_1.replace(old, new))
    refusal = command.refusal(*TEXAS)
    assert (cause in refusal, "--forget-beacons" in refusal, kept.exists()) == (True, True, True)


@pytest.mark.parametrize(
    "row",
    [
        '["Q9BAD", 1296830000.0, "EM48", "", "unknown", "", "", false]',
        '["Q9BAD", NaN, "EM48", "", "unknown", "", "", false]',
        '["Q9BAD", 28.2, "ZZ", "", "unknown", "", "", false]',
        '["Q9BAD\\ud800", 28.2, "EM48", "", "unknown", "soon", "", false]',
        "[[[[7]]]]",
    ],
)
def test_a_damaged_row_of_a_kept_list_costs_only_itself(command, kept, row):
    kept.write_text(FORMAT_1.replace("]]}", f"], {row}]}}"))
    assert watched(command) == {"Q4AAA"}
    assert "as damaged: row 2" in json.loads(command.out)["notes"][0]


@pytest.mark.parametrize("mhz", ["1296830000", "1296830", "0.0000001"])
def test_a_frequency_that_no_beacon_has_is_reported_and_not_kept(command, kept, tmp_path, mhz):
    (listed := tmp_path / "list.csv").write_text(f"call,MHz,locator\nQ4AAA,28.21,EM73\nQ9BAD,{mhz},EM48\n")
    assert command("plan", "--beacons", listed, "--keep-beacons") == 0
    assert f"'{mhz}' reads as" in command.out + command.err
    assert [row[0] for row in json.loads(kept.read_text())["beacons"]] == ["Q4AAA"]


def test_the_plan_fits_a_terminal_and_leads_on_to_the_ionograms(command, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    (heard := tmp_path / "heard.csv").write_text("time,call,MHz\n2026-06-15 17:40,ER1SIX,50.0205\n")
    assert command("plan", "IO91wm", "--month", "6", "--heard", heard) == 0
    lines = command.out.splitlines()
    assert lines[0] == "6 m is in season in June."
    assert ["ER1SIX", "50.0205", "91", "2137", "KN47jg", "about", "20", "Pruhonice"] in [line.split() for line in lines]
    assert max(len(line) for line in lines if "https:" not in line) < 80
    assert "https://giro.uml.edu/ionoweb/" in command.out
    assert "geo-es path IO91wm KN47jg --freq 50.0205 --time 2026-06-15T17:40 --fetch" in command.out
