"""NICT and BoM, the outcomes of a fetch, and `geo-es services`."""

import gzip
import os
import random
import shutil
import ssl
import subprocess
import time
from datetime import UTC, date, datetime, timedelta

import pytest

from geo_es import InputError, check_log, fetch_soundings
from geo_es.analysis.live.readings import Readings
from geo_es.analysis.log.fetching import fetch_for_logs
from geo_es.analysis.soundings.fetching import fetch_for_path
from geo_es.analysis.soundings.outcome import outcome_text
from geo_es.analysis.views.archives import ionogram_links, ionogram_local_time, no_recent_data_warning
from geo_es.analysis.views.network import catalogue
from tests.made_up import adif, file
from tests.services.archive_servers import NICT_HEADER, nict_row
from tests.services.giro_server import NO_DATA

YAMAGAWA, HOBART = ("YG431", "2025-06-15", "2025-06-15"), ("HO54K", "2010-01-02", "2010-01-02")


def states(soundings):
    return {(each.ionosonde, each.service): each.state for each in soundings.fetches}


def seconds(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()


def test_nict_s_year_is_downloaded_once_and_gives_whole_utc_days(nict):
    rng = random.Random(2)
    for day in [date(2025, 12, 31), *(date(2025, 1, 1) + timedelta(rng.randrange(365)) for _ in range(5))]:
        soundings = fetch_soundings("Yamagawa", str(day), str(day))
        assert soundings.columns.time_s.tolist() == [seconds(str(day)) + 1800 * step for step in range(48)]
    assert [request["path"][-19:] for request in nict.requests] == ["YG431-2025.sjis.txt", "YG431-2026.sjis.txt"]
    assert (soundings.soundings[0][2:4], "NICT" in soundings.notes[-1]) == ((9.4, 92), True)


def test_a_real_file_of_nict_s(nict, samples):
    nict.troubles.append((samples / "ionosondes/samples/nict/TO536_20240322.TXT").read_bytes())
    (noon_in_japan,) = fetch_soundings("TO536", "2024-03-22 03:00", "2024-03-22 03:00").soundings
    assert noon_in_japan[2:4] == (5.14, 98)


def test_blank_rows_are_no_data_and_the_manual_file_stands_in(nict):
    nict.always["auto"] = NICT_HEADER + nict_row("YG431", "20250615150000", fmin="")
    nothing = fetch_soundings(*YAMAGAWA)
    assert (states(nothing), len(nothing.skipped)) == ({("YG431", "NICT"): "no_data"}, 0)
    nict.always["manual"] = "#   fmin,foE,h'E,foEs,h'Es\nTO536,20250615150000: 15  ,     ,     , 88  ,105  \n"
    assert [each[2:4] for each in fetch_soundings("TO536", *YAMAGAWA[1:]).soundings] == [(8.8, 105)]


def test_a_file_that_is_still_growing_is_asked_for_again_after_an_hour(nict, tmp_path):
    today = ("YG431", *[str(datetime.now(UTC).date())] * 2)
    fetch_soundings(*today)
    asked = len(nict.requests)
    fetch_soundings(*today)
    assert len(nict.requests) == asked
    for entry in (tmp_path / "cache").rglob("v2_*"):
        os.utime(entry, (time.time() - 3700,) * 2)
    fetch_soundings(*today)
    assert len(nict.requests) == 2 * asked


def test_perth_before_2015_is_bom_s(server, bom, command):
    found = command.json("soundings", "--fetch", "Perth", "--from", "2012-01-02", "--to", "2012-01-02")
    assert [(row["foes_mhz"], row["height_km"]) for row in found["soundings"]] == [(9.4, 92)] * 24
    assert found["fetches"] == [{"ionosonde": "PE43K", "service": "BoM", "state": "ok", "cause": None}]
    assert (bom.requests[0]["path"], server.requests) == ("/wdc/iondata/au/perth/2962.30/296230.12.gz", [])
    assert states(fetch_soundings("Perth", "2016-01-02", "2016-01-02")) == {("PE43K", "GIRO"): "ok"}


def test_foes_is_kept_when_only_the_heights_fail(server, bom):
    server.silent["HO54K"], bom.always[".34/"] = NO_DATA, 500
    soundings = fetch_soundings(*HOBART)
    assert (len(soundings), states(soundings)) == (24, {("HO54K", "BoM"): "failed", ("HO54K", "GIRO"): "no_data"})


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        ("refuse", "could not reach"),
        ("hang", "did not answer"),
        ("empty", "empty"),
        ("cut", "cut short"),
        ("html", "web page"),
        ("Moved", "not a file of readings"),
        (403, "HTTP 403"),
        pytest.param(gzip.compress(b"3766" * 99, mtime=0)[:-9], "cut short", id="half a gzip"),
        pytest.param(NICT_HEADER + "YG431,2025", "cut short", id="half a row"),
    ],
)
def test_a_failure_is_named_and_never_cached(nict, bom, monkeypatch, trouble, cause):
    for service, period in ((nict, YAMAGAWA), (bom, ("PE43K", "2012-01-02", "2012-01-02"))):
        monkeypatch.setattr("geo_es.services.web.TIMEOUT_S", 0.2 if trouble == "hang" else 10)
        service.troubles.append(trouble)
        with pytest.raises(InputError, match=cause):
            fetch_soundings(*period)
        monkeypatch.setattr("geo_es.services.web.TIMEOUT_S", 10)
        assert len(fetch_soundings(*period)) >= 24


def test_a_gateway_s_timeout_is_tried_again(server):
    server.troubles += [504, 504]
    assert len(fetch_soundings("DB049", "2024-06-15", "2024-06-15")) == 48


@pytest.mark.skipif(not shutil.which("openssl"), reason="it needs openssl to make a certificate")
def test_a_bad_certificate_is_named(server, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    make = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=made-up"]
    subprocess.run([*make, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    monkeypatch.setenv("GEO_ES_GIRO_URL", server.url.replace("http", "https"))
    with pytest.raises(InputError, match="certificate is not valid"):
        fetch_soundings("DB049", "2024-06-15", "2024-06-15")


def test_a_path_asks_those_nearby_and_a_log_does_on_request(server, nict):
    assert states(fetch_for_path("PM95", "PL36", "2025-06-15 06:00", 105, 30, 1).run()) == {("YG431", "NICT"): "ok"}
    log = check_log(file(adif(my_gridsquare="PM95", gridsquare="PL36", qso_date="20250615", time_on="0600")))
    assert fetch_for_logs([log], 30).is_empty
    assert states(fetch_for_logs([log], 30, nearby=True).run()) == {("YG431", "NICT"): "ok"}


def test_okinawa_is_asked_of_both_and_the_outcomes_survive_adding(server, nict):
    server.silent["OK426"] = NO_DATA
    both = fetch_soundings("OK426", *YAMAGAWA[1:]) + fetch_soundings(*YAMAGAWA)
    assert states(both) == {("OK426", "NICT"): "ok", ("OK426", "GIRO"): "no_data", ("YG431", "NICT"): "ok"}
    assert outcome_text(both.fetches) == "Readings came from Okinawa (Ogimi) and Yamagawa."


@pytest.mark.parametrize(
    ("clock_time", "trouble", "sentence"),
    [
        ("06:00", None, "Readings came from Yamagawa."),
        ("06:30", None, "Yamagawa saw no Es."),
        ("06:15", None, "NICT has nothing from Yamagawa for that time."),
        ("06:00", 404, "NICT has nothing from Yamagawa for that time."),
        ("06:00", 500, "The fetch for Yamagawa failed (NICT answered with HTTP 500)."),
    ],
)
def test_the_four_outcomes(nict, clock_time, trouble, sentence):
    nict.troubles.append(trouble)
    assert outcome_text(fetch_for_path("PM95", "PL36", f"2025-06-15 {clock_time}", 105, 5, 1).run().fetches) == sentence


@pytest.mark.parametrize(
    ("code", "day", "services"),
    [
        ("CN53L", "2009-01-02", ["BoM", "GIRO"]),
        ("OK426", "2024-06-15", ["NICT", "GIRO"]),
        ("PE43K", "2014-06-15", ["BoM", "GIRO"]),
        ("PE43K", "2015-06-15", ["GIRO", "BoM"]),
        ("DB049", "2024-06-15", ["GIRO"]),
    ],
)
def test_links_come_likeliest_first(code, day, services):
    assert list(ionogram_links(catalogue().station(code), seconds(day))) == services


def test_only_nict_s_ionograms_keep_local_time():
    times = [ionogram_local_time(catalogue().station(code), seconds("2025-12-31T16:00")) for code in ("YG431", "DB049")]
    assert times == ["2026-01-01 01:00 JST", ""]


def test_running_is_not_publishing_but_it_is_still_asked(server):
    wallops, alpena, austin = map(catalogue().station, ("WP937", "AL945", "AU930"))
    assert [wallops.is_counted_on(seconds(day)) for day in ("2024-06-24T23:00", "2024-06-25")] == [True, False]
    assert "after 2024-06-24" in no_recent_data_warning(wallops)
    assert no_recent_data_warning(alpena) == no_recent_data_warning(austin) == ""
    assert states(fetch_for_path("FN42", "FM02", "2026-06-15 14:00", 105, 30, 1).run())["WP937", "GIRO"] == "ok"


def test_services_says_which_answer_and_never_takes_the_cache_s_word(server, nict, bom, command):
    assert [each["state"] for each in command.json("services")["services"]] == ["ok"] * 4
    server.always["ionoimage"], nict.always[""], bom.always[""] = "empty", 404, "html"
    assert [each["state"] for each in command.json("services")["services"]] == ["ok", "failed", "no_data", "failed"]
    assert command("services") == 0
    assert f"BoM readings ({bom.url}): failed: BoM sent a web page" in command.out


def test_the_listener_asks_only_giro_though_nict_has_the_station(server, nict):
    readings = Readings()
    readings.want(["OK426"], 1_750_000_000)
    readings._fetching.join()
    assert len(server.requests) == 1
    assert not nict.requests
