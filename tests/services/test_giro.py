import hashlib
import os
import threading
import time
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np
import pytest

from geo_es import InputError, fetch_soundings
from geo_es.analysis.log.fetching import MOST_NEARBY_REQUESTS
from tests.made_up import adif, giro
from tests.services.giro_server import NO_DATA

DAY = ("CN53L", "2009-01-02", "2009-01-02")


def cached(tmp_path):
    return sorted(path for path in (tmp_path / "cache").rglob("*") if path.is_file())


def test_a_day_tells_no_es_from_es_and_carries_the_credit(server):
    soundings = fetch_soundings(*DAY)
    rows = soundings.to_dict()["soundings"]
    assert len(rows) == 48
    assert [(row["foes_mhz"], row["height_km"], row["es_seen"]) for row in rows[:2]] == [
        (9.4, 92, True),
        (None, None, False),
    ]
    assert "CC BY-NC-SA 4.0" in soundings.notes[-1]
    assert len(fetch_soundings("CN53L", "2009-01-02 10:00", "2009-01-02 11:00")) == 3


def test_a_log_asks_only_for_what_it_needs(server, command, tmp_path):
    days = [("20090102", "2304"), ("20090103", "1200"), ("20090103", "2350"), ("20090120", "1200")]
    needless = adif(qso_date="20090301", gridsquare="PF95") + adif(qso_date="20090302", gridsquare="QG63")
    (log := tmp_path / "log.adi").write_text("".join(adif(qso_date=d, time_on=t) for d, t in days) + needless)
    command.json("check", log)
    assert server.requests == []
    result = command.json("check", log, "--fetch")
    assert [contact["mode"] for contact in result["contacts"]] == ["plane"] * 4 + ["no_data"] * 2
    assert [(r["ursiCode"], r["fromDate"], r["toDate"]) for r in server.requests] == [
        ("CN53L", "2008/12/27 00:00:00", "2009/01/26 23:59:59"),  # 2 to 20 January, and six spare days either side
        ("CB53N", "2008/12/27 00:00:00", "2009/01/26 23:59:59"),  # Canberra is nearby
    ]
    assert {contact["chance_source"] for contact in result["contacts"][:4]} == {"soundings"}
    assert command.json("check", log, "--fetch") == result
    assert (
        command.json("path", "VK7RAE", "VK4CZ", "--freq", 100, "--time", "2009-01-02T23:04", "--fetch")["mode"]
        == "chordal"
    )
    assert [request["ursiCode"] for request in server.requests] == ["CN53L", "CB53N"]  # Canberra is only nearby


def test_the_cache_has_no_address_and_mends_itself(server, tmp_path):
    first = fetch_soundings(*DAY).to_dict()
    (entry,) = cached(tmp_path)
    assert b"192.0.2.77" not in entry.read_bytes()
    assert (fetch_soundings(*DAY).to_dict(), len(server.requests)) == (first, 1)
    for count, damage in enumerate((b"", entry.read_bytes()[:-70], entry.read_bytes().replace(b"9.40", b"1.40")), 2):
        entry.write_bytes(damage)
        assert (fetch_soundings(*DAY).to_dict(), len(server.requests)) == (first, count)


def test_the_cache_is_bounded_and_leaves_out_days_that_have_not_settled(server, tmp_path, monkeypatch):
    today = str(datetime.now(UTC).date())
    assert (len(fetch_soundings("CN53L", today, today)), cached(tmp_path)) == (48, [])
    monkeypatch.setattr("geo_es.services.cache.MAX_CACHE_BYTES", 10_000)
    assert len(fetch_soundings("CN53L", "2009-01-01", "2009-02-09")) == 40 * 48
    assert 0 < sum(path.stat().st_size for path in cached(tmp_path)) <= 10_000


def test_after_a_refusal_it_waits_a_minute_and_stays_slow(server):
    server.troubles += [None, 429]
    shown = []
    assert (
        len(fetch_soundings("CN53L", "2009-01-01", "2009-04-30", progress=lambda *step: shown.append(step))) == 120 * 48
    )
    waits_s = [later["at_s"] - earlier["at_s"] for earlier, later in pairwise(server.requests)]
    assert waits_s == pytest.approx([1.5, 60, 25, 25])
    assert (1, 4, "requests to GIRO (waiting 60 s for its limit)") in shown


def five_summers():
    """Return a made-up log of 6 m contacts through four ionosondes, each on one day in five from May to August."""
    random = np.random.default_rng(1)
    paths = [("IO91wm", "KN47jg"), ("IO91wm", "JN47lh"), ("JN05", "JM95"), ("JO21", "KO07")]
    days = np.concatenate(
        [np.arange(f"{year}-05-01", f"{year}-09-01", dtype="datetime64[D]") for year in range(2019, 2024)]
    )
    rows = [f"{day} 12:00,{a},{b},50.3\n" for a, b in paths for day in days if random.random() < 0.2]
    return "time,from,to,freq\n" + "".join(rows)


def test_five_summers_are_fetched_whole_within_the_limit_and_then_from_the_cache(server, command, tmp_path, clock):
    (log := tmp_path / "log.csv").write_text(five_summers())
    first = command.json("check", log, "--fetch")
    requests, took_s = len(server.requests), clock.now_s - 1000
    assert (70 < requests <= 90 + MOST_NEARBY_REQUESTS, server.refusals) == (True, 0)
    assert f"This takes {requests} requests to GIRO, and about {round(took_s / 60)} minutes." in command.err
    assert {contact["mode"] == "no_data" for contact in first["contacts"]} == {False}
    assert (command.json("check", log, "--fetch"), len(server.requests), command.err) == (first, requests, "")


@pytest.mark.parametrize("per_minute", [3, 2, 1])
def test_it_gets_through_when_others_have_used_the_allowance(server, per_minute):
    server.allowance, server.per_minute, server.silent["CN53L"] = 2, per_minute, NO_DATA
    assert "no data" in fetch_soundings("CN53L", "2008-01-01", "2009-12-31").notes[0]
    assert (len(server.requests) - server.refusals, server.refusals <= 6) == (24, True)


def test_a_cancelled_fetch_resumes(server):
    def cancel(done, *_):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch_soundings("CN53L", "2009-01-01", "2009-04-30", progress=cancel)
    assert (len(fetch_soundings("CN53L", "2009-01-01", "2009-04-30")), len(server.requests)) == (120 * 48, 4)


def test_one_visitor_s_wait_does_not_hold_up_another(server):
    server.troubles.append(429)
    others = []

    def meanwhile(_done, _total, what):
        if "waiting 60" in what:
            visitor = threading.Thread(
                target=lambda: others.append(len(fetch_soundings("DB049", *DAY[1:]))), daemon=True
            )
            visitor.start()
            visitor.join(30)

    assert (len(fetch_soundings(*DAY, progress=meanwhile)), others) == (48, [48])


@pytest.mark.parametrize("reply", [NO_DATA, giro([]), giro([], columns="")])
def test_no_data_is_one_note_and_is_remembered_for_a_time(server, tmp_path, reply):
    server.silent["CN53L"] = reply
    period = ("CN53L", "2009-01-01", "2009-03-01")
    (note,) = fetch_soundings(*period).notes
    assert note.startswith("GIRO has no data from Camden (CN53L) for the 60 days needed.")
    assert "cdn5d" in note
    assert (fetch_soundings(*period).notes, len(server.requests)) == ([note], 2)
    del server.silent["CN53L"]
    for entry in cached(tmp_path):
        os.utime(entry, (time.time() - 15 * 86_400,) * 2)
    assert len(fetch_soundings(*period)) == 60 * 48


def test_an_odd_row_costs_only_itself(server):
    row = "2009-01-02T0{}:00:00.000Z 0 9.4 // 92 // --- __"
    server.troubles.append(giro([row.format(1), "2009-01-02T02:00:00.000Z 0 9.", "garbled", row.format(3)]))
    for _ in ("from GIRO", "from the cache"):
        soundings = fetch_soundings(*DAY)
        assert (len(soundings), len(soundings.skipped), len(server.requests)) == (2, 2, 1)


def test_a_reply_that_ends_in_mid_row_is_not_cached(server, tmp_path):
    server.troubles.append(giro(["2009-01-02T01:00:00.000Z 0 9.4 // 92 // --- __"]) + "2009-01-02T02:00:00.000Z 0 9.")
    soundings = fetch_soundings(*DAY)
    assert (len(soundings), "cut short" in soundings.notes[0], cached(tmp_path)) == (1, True, [])


def test_a_cache_from_the_first_release_is_used(server, tmp_path):
    """Its layout: a folder named by the service's address, and in each file a checksum line above the day's text."""
    text = b"# URSI-Code CN53L\n# Time CS foEs QD h`Es QD\n2009-01-02T23:03:00.000Z 0 9.40 // 92.0 //\n"
    folder = tmp_path / "cache/giro" / hashlib.sha256(f"{server.url}/fastchar/getbest".encode()).hexdigest()[:8]
    folder.mkdir(parents=True)
    (entry := folder / "CN53L_2009-01-02.txt").write_bytes(
        f"# geo-es cache, sha256 {hashlib.sha256(text).hexdigest()}\n".encode() + text
    )
    os.utime(entry, (0, 0))
    assert ([row["foes_mhz"] for row in fetch_soundings(*DAY).to_dict()["soundings"]], server.requests) == ([9.4], [])


@pytest.mark.parametrize(
    ("ends", "time_utc", "codes"),
    [
        (("QE38eu", "QG62lp"), "2024-01-02T12:00", ["CB53N", "CN53L"]),  # Camden is silent, and Canberra nearby
        (("QE38eu", "QG62lp"), "1975-01-02T12:00", ["CB53N"]),  # Camden is not yet built
        (("-37.7,138", "-37.9,152"), "2024-01-02T12:00", []),  # closed
        (("-30,114.1", "-14.3,114.1"), "2025-01-02T12:00", ["LM42B"]),  # its site's code on GIRO
    ],
)
def test_which_ionosondes_are_asked(server, command, ends, time_utc, codes):
    path = command.json("path", *ends, "--freq", 50, "--time", time_utc, "--fetch")
    assert [request["ursiCode"] for request in server.requests] == codes
    assert (path["mode"] != "no_data") == bool(set(codes) - {"CB53N"})
    assert len({witness["name"] for witness in path["reflections"][0]["ionosondes"]}) == len(
        path["reflections"][0]["ionosondes"]
    )


@pytest.mark.parametrize(
    ("troubles", "cause"),
    [
        ([giro([], columns="", status="ERROR (No known requested characteristic names)")], "No known requested"),
        ([giro([], columns="foF2 QD", status="WARNING (Unknown characteristic name: foEs)")], "no foEs column"),
        (["<html>Please log in</html>"], "web page"),
        ([500], "HTTP 500"),
        ([429] * 5, "HTTP 429"),
        (["stall"], "did not answer"),
        (["cut"], "cut short"),
        (["empty"], "empty reply"),
        (["refuse"], "could not reach"),
        ([504] * 3, "HTTP 504"),
    ],
)
def test_a_fault_is_named_and_never_cached(server, tmp_path, monkeypatch, troubles, cause):
    monkeypatch.setattr("geo_es.services.web.TIMEOUT_S", 0.3 if troubles == ["stall"] else 10)
    server.troubles += troubles
    with pytest.raises(InputError, match=cause):
        fetch_soundings(*DAY)
    assert cached(tmp_path) == []


def test_offline_it_says_so_and_the_rest_works(command, tmp_path):
    (log := tmp_path / "log.adi").write_text(adif())
    result = command.json("check", log, "--fetch")
    assert (result["contacts"][0]["view"], result["contacts"][0]["mode"]) == ("in", "no_data")
    assert any("offline" in note for note in result["notes"])
