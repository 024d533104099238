from datetime import UTC, datetime
from itertools import pairwise

import pytest

from geo_es import InputError, fetch_soundings
from tests.made_up import adif, giro
from tests.services.giro_server import giro_server

DAY = ("CN53L", "2009-01-02", "2009-01-02")


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr("geo_es.services.giro_client.WAIT_S", 0.03)
    with giro_server() as running:
        monkeypatch.setenv("GEO_ES_GIRO_URL", running.url)
        yield running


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
        ("CN53L", "2009/01/02 00:00:00", "2009/01/04 23:59:59"),
        ("CN53L", "2009/01/20 00:00:00", "2009/01/20 23:59:59"),
    ]
    assert server.requests[1]["at_s"] - server.requests[0]["at_s"] >= 0.03
    assert (
        command.json("path", "VK7RAE", "VK4CZ", "--freq", 100, "--time", "2009-01-02T23:04", "--fetch")["mode"]
        == "chordal"
    )
    assert len(server.requests) == 2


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
    monkeypatch.setattr("geo_es.services.giro_cache.MAX_CACHE_BYTES", 10_000)
    assert len(fetch_soundings("CN53L", "2009-01-01", "2009-02-09")) == 40 * 48
    assert 0 < sum(path.stat().st_size for path in cached(tmp_path)) <= 10_000


def test_it_backs_off_on_429(server):
    server.troubles += [429, 429]
    assert len(fetch_soundings(*DAY)) == 48
    first, second = (later["at_s"] - earlier["at_s"] for earlier, later in pairwise(server.requests))
    assert first >= 0.06
    assert second >= 0.12


@pytest.mark.parametrize(
    ("troubles", "cause"),
    [
        ([giro([], columns="", status="ERROR (No measurement data)")], "No measurement data"),
        ([giro([], columns="foF2 QD", status="WARNING (Unknown characteristic name: foEs)")], "no foEs column"),
        ([giro(["2009-01-02T00:00:00.000Z 0 9."])], "cut short"),
        (["<html>Please log in</html>"], "no foEs column"),
        ([500], "HTTP 500"),
        ([429] * 4, "HTTP 429"),
        (["stall"], "did not answer"),
        (["cut"], "could not reach"),
    ],
)
def test_a_fault_is_named_and_never_cached(server, tmp_path, monkeypatch, troubles, cause):
    monkeypatch.setattr("geo_es.services.giro_client.TIMEOUT_S", 0.3 if troubles == ["stall"] else 10)
    server.troubles += troubles
    with pytest.raises(InputError, match=cause):
        fetch_soundings(*DAY)
    assert cached(tmp_path) == []


def test_offline_it_says_so_and_the_rest_works(command, tmp_path):
    (log := tmp_path / "log.adi").write_text(adif())
    result = command.json("check", log, "--fetch")
    assert (result["contacts"][0]["view"], result["contacts"][0]["mode"]) == ("in", "no_data")
    assert any("offline" in note for note in result["notes"])
