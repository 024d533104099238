from pathlib import Path
from statistics import median

import pytest

import geo_es
from geo_es.analysis.live.replay import replay_log
from geo_es.radio.times import iso_utc
from scripts.score_alerts import AUGUST_OPENINGS, LATVIAN_HOMES, between, score_may
from tests.made_up_air import HOME, own_opening

EXAMPLE = Path(geo_es.__file__).parent / "examples/made_up_opening.csv"


@pytest.fixture
def alerts(command, samples):
    def replay(name, home):
        return command.json("replay", samples / "live/samples/replay" / name, "--home", home)["alerts"]

    return replay


@pytest.mark.parametrize(
    ("name", "home"),
    [
        *(("pskr_2m_no_es_2025-08-20.csv", home) for home in ("IO91wm", "JO02od", "JO62", "JO91", "JN97")),
        *(("contest_2m_no_es_2016-05-07.csv", home) for home in ("KN12qp", "JN95ki", "JN58")),
    ],
)
def test_a_real_2_m_band_with_no_es_raises_nothing(alerts, name, home):
    assert alerts(name, home) == []


def test_a_real_6_m_day_from_one_receiver(alerts):
    clocks = [alert["time_utc"][11:16] for alert in alerts("jtdx_6m_es_2022-05-22_ALL.TXT", "OM89fv")]
    assert clocks[0] <= "00:50"
    assert any("08:15" <= clock <= "08:45" for clock in clocks)
    assert len(clocks) <= 12


def test_a_real_10_m_evening(alerts):
    first = alerts("pskr_10m_es_2025-08-24.csv", "IO91wm")[0]
    assert first["band"] == "10m"
    assert first["time_utc"] <= "2025-08-24T20:30:00Z"


def test_the_made_up_example(command):
    replay = command.json("replay", EXAMPLE, "--home", HOME)
    on_2_m = [alert["time_utc"] for alert in replay["alerts"] if alert["band"] == "2m"]
    assert len(on_2_m) == 1
    assert "2024-06-15T16:15" < on_2_m[0] < "2024-06-15T16:20"  # its cloud reaches 2 m at 16:15
    assert len(replay["clouds"]) == 3
    assert {alert["band"] for alert in command.json("replay", EXAMPLE, "--home", HOME, "--band", "2m")["alerts"]} == {
        "2m"
    }


def all_txt(spots, with_locators=True):
    lines = []
    for spot in spots:
        stamp = iso_utc(spot.time_s)[2:-1].replace("-", "").replace(":", "").replace("T", "_")
        ending = spot.sender_locator[:4] if with_locators else "-07"
        lines.append(f"{stamp}    50.313 Rx FT8     -7  0.1 1500 Q9ZZZ {spot.sender} {ending}\n")
    return "".join(lines)


def test_replay_does_not_use_a_locator_before_it_was_sent(command, tmp_path):
    spots = own_opening(minutes=20)
    (tmp_path / "ALL.TXT").write_text(all_txt(spots[:20], with_locators=False) + all_txt(spots[20:]))
    (alert,) = command.json("replay", tmp_path / "ALL.TXT", "--home", HOME)["alerts"]
    assert alert["time_utc"] > "2024-06-15T12:10"


def test_one_receiver_is_believed_only_at_home(command, tmp_path):
    rows = (f"{iso_utc(spot.time_s)},50.313,{spot.sender},{spot.sender_locator},Q9OWN,IO91\n" for spot in own_opening())
    (tmp_path / "log.csv").write_text("time,freq_mhz,tx_call,tx_locator,rx_call,rx_locator\n" + "".join(rows))
    assert len(command.json("replay", tmp_path / "log.csv", "--home", HOME)["alerts"]) == 1
    elsewhere = command.json("replay", tmp_path / "log.csv", "--home", "JO02")
    assert elsewhere["alerts"] == []
    assert "one receiver" in elsewhere["notes"][-1]


def test_a_log_with_no_times_says_so(command, tmp_path):
    (tmp_path / "log.csv").write_text("from,to\nIO91,JN61\n")
    assert command("replay", tmp_path / "log.csv", "--home", HOME) == 0
    assert "1 skipped: it has no date and time of day" in command.out


def test_spots_with_no_locator_count_from_when_their_senders_give_one(command, tmp_path):
    spots = own_opening(minutes=20)
    (tmp_path / "ALL.TXT").write_text(all_txt(spots[:20], with_locators=False) + all_txt(spots[20:22]))
    (alert,) = command.json("replay", tmp_path / "ALL.TXT", "--home", HOME)["alerts"]
    assert (alert["time_utc"], alert["spots"]) == ("2024-06-15T12:10:30Z", 12)


def test_a_list_places_calls_by_the_flag_or_among_the_files(command, tmp_path):
    log, listed = tmp_path / "ALL.TXT", tmp_path / "CALL3.TXT"
    log.write_text(all_txt(own_opening(), with_locators=False))
    listed.write_text("".join(f"{spot.sender},{spot.sender_locator},,,\n" for spot in own_opening()))
    ways = ([], ["--calls", listed], [listed])
    assert [len(command.json("replay", log, *words, "--home", HOME)["alerts"]) for words in ways] == [0, 1, 1]
    assert "missing" in command.refusal("replay", log, "--home", HOME, "--calls", tmp_path / "missing")


def test_sixteen_real_days_of_may(samples):
    may = score_may(samples / "live/samples/replay", with_list=True)
    assert len(may.alerts) >= 10
    assert median(may.delays_min) <= 7
    assert max(may.alerts) <= 2
    assert may.stray_alerts == 0
    far = [(alert["time_utc"][:10], round(alert["bearing_deg"], -1), alert["doubts"]) for alert in may.far]
    assert far == [("2022-05-15", 160, ["tep"]), ("2022-05-17", 290, [])]


@pytest.mark.parametrize("home", LATVIAN_HOMES)
def test_a_real_2_m_opening_is_told_to_each_station_that_was_in_it(alerts, home):
    (alert,) = alerts("contest_2m_es_2025-06-03.csv", home)
    assert (alert["band"], alert["time_utc"][11:16]) == ("2m", "19:06")


def test_real_6_m_scatter_raises_nothing(alerts):
    assert alerts("contest_6m_no_es_2024-09-12.csv", "KO26bw") == []


def test_real_winter_10_m_is_always_doubted_and_summer_10_m_is_not(alerts):
    january = alerts("wsjtx_10m_f2_2025-01_ALL.TXT.gz", "EM48")
    assert 3 <= len(january) <= 6
    assert all("f2" in alert["doubts"] and "F2" in alert["text"] for alert in january)
    as_es = [alert for alert in alerts("pskr_10m_es_2025-08-19_to_21.csv.gz", HOME) if not alert["doubts"]]
    assert all(between(as_es, *span) for span in AUGUST_OPENINGS)


def test_a_replay_keeps_each_decode_s_snr(tmp_path):
    (path := tmp_path / "ALL.TXT").write_text("240615_120000  50.313 Rx FT8  -7  0.1 1500 CQ Q1AA JN61\n")
    replay = replay_log([path], HOME)
    assert [station["snr_db"] for station in replay.snapshot_at(replay.moments_s[-1])["heard"]] == [-7]
