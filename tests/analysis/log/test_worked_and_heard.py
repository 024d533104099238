"""A contact counts once, and so does a station that was only heard in an opening. The logs are made up."""

import random
import re
from datetime import UTC, datetime, timedelta

import pytest

from geo_es import check_log, read_soundings, stream_log
from geo_es.analysis.log.result import counted_once, path_query
from geo_es.drawing.maps.log_scene import log_scene
from tests.made_up import SOUNDINGS, adif, file

START = datetime(2009, 1, 2, 23, tzinfo=UTC)
HOME = "QG62lp"


def decode(minutes, call="Q7AAA", snr=-10, square="QE38", dial="50.313"):
    return f"{START + timedelta(minutes=minutes):%y%m%d_%H%M%S}    {dial} Rx FT8 {snr:6}  0.1 1200 CQ {call} {square}\n"


def contact(minutes, lasts_min=1, **fields):
    start, end = (START + timedelta(minutes=each) for each in (minutes, minutes + lasts_min))
    times = {"qso_date": f"{start:%Y%m%d}", "time_on": f"{start:%H%M%S}", "time_off": f"{end:%H%M%S}"}
    return adif(**{"call": "Q7AAA", "mode": "FT8"} | times | fields)


def checked(*texts, **options):
    return check_log([file(text, f"file{at}") for at, text in enumerate(texts)], home=HOME, **options)


def worked_and_heard(log):
    summary = log.overview()["summary"]
    return summary["worked"], summary["heard"]


def table_of(log):
    records = counted_once(log).table.report
    return list(zip(*(each.tolist() for each in (records.call_b, records.receptions, records.report)), strict=True))


@pytest.mark.parametrize("lasts_min", [6, 70])
def test_a_contact_takes_its_decodes_from_start_to_end(lasts_min):
    decodes = "".join(decode(minute, snr=-20 + (minute == 5)) for minute in range(lasts_min + 1))
    decodes += "".join(decode(100 + minute, "Q5BBB", snr) for minute, snr in enumerate([-13, 4, -15]))
    log = checked(contact(0, lasts_min), decodes)
    assert [each["heard"] for each in log.contacts()] == [False, True, True, True]
    assert table_of(log) == [("Q7AAA", lasts_min + 1, "-19"), ("Q5BBB", 3, "+4")]
    assert "1 contact worked and 1 station heard" in log.verdict


def test_wsjtx_log_gives_the_end_of_a_contact_too():
    logged = "2009-01-02,23:00:00,2009-01-02,23:09:00,Q7AAA,QE38,50.314500,FT8,-07,-12,,,,\n"
    assert table_of(checked(logged, "".join(map(decode, range(10))))) == [("Q7AAA", 10, "-07")]


def test_a_station_that_was_worked_in_an_opening_was_not_only_heard():
    log = checked(contact(0), decode(0) + decode(20, snr=3) + decode(200))
    assert (len(log), worked_and_heard(log)) == (3, (1, 1))
    assert table_of(log) == [("Q7AAA", 2, "+3"), ("Q7AAA", 1, "-10")]


@pytest.mark.parametrize(
    ("second", "worked"),
    [
        (contact(0.5), 1),
        (contact(2), 2),
        (contact(0, freq="28.074"), 2),
        (contact(0, gridsquare="QE37"), 2),
        (contact(0, call="Q5BBB"), 2),
    ],
)
def test_a_contact_logged_twice_in_a_minute_counts_once(second, worked):
    log = checked(contact(0) + second)
    assert (len(log), worked_and_heard(log)) == (2, (worked, 0))


@pytest.mark.parametrize("seed", range(2))
def test_stations_heard_are_counted_as_by_hand_and_alike_when_streamed(seed, command, tmp_path, monkeypatch):
    monkeypatch.setattr("geo_es.readers.logs.decodes.reader._BLOCK_CHARS", 0)
    draw = random.Random(seed)
    heard = [(draw.randrange(60_000), draw.randrange(30), draw.choice(["50.313", "28.074"])) for _ in range(30_000)]
    last, expected = {}, 0
    for minute, *station in sorted(heard):
        expected += minute - last.get(tuple(station), -99) > 45
        last[tuple(station)] = minute
    squares = ["QE38", "PF95", "QG63"]
    path = tmp_path / "ALL.TXT"
    path.write_text("".join(decode(at, f"Q{n}AB", draw.randint(-24, 9), squares[n % 3], dial) for at, n, dial in heard))
    log = check_log(path, home=HOME)
    assert (len(log), worked_and_heard(log)) == (30_000, (0, expected))
    command("check", path, "--home", HOME, "--csv")
    assert sum(bool(len(batch)) for batch in stream_log(path, home=HOME)) > 1
    assert len(command.out.splitlines()) == 30_001
    assert log.verdict in command.err
    assert log.breakdown in command.err


@pytest.mark.parametrize(
    "text",
    [
        contact(0, swl="Y"),
        contact(0, call="Q7AAA/B"),
        contact(0, freq="98.5"),
        "time,receiver,sender,rx locator,tx locator,freq\n2009-01-02 23:00,Q4OWN,Q7AAA,QG62,QE38,50.3\n",
    ],
)
def test_a_listener_works_nobody(text):
    assert worked_and_heard(checked(text)) == (0, 1)


def test_the_flat_layer_gets_one_figure():
    text = contact(4) + contact(4, call="Q7BBB", mode="MSK144") + contact(4, call="Q7CCC", mode="MSK144")
    log = checked(text, soundings=read_soundings(file(SOUNDINGS["giro"])))
    assert [each["mode"] for each in log.contacts()] == ["plane"] * 3
    assert re.findall(r"flat Es layer (?:can carry|explains it:) (\d+)", log.verdict + log.breakdown) == ["1", "1"]
    assert "leaves out 2 more" in log.breakdown


def test_the_verdict_column_has_the_words_of_the_headline():
    others = [{}, {"gridsquare": "QG63"}, {"mode": "MSK144"}, {"freq": None}]
    log = checked("".join(contact(10 * at, **fields) for at, fields in enumerate(others)))
    assert log.verdict.startswith("1 contact in view.")
    assert log.columns()["verdict"].tolist() == ["In view", "Too short for Es", "Probably not Es", "In view, if Es"]


def test_the_map_has_one_line_for_a_station_and_its_link_keeps_the_calls():
    log = checked(decode(0) + decode(1, snr=-3) + decode(2))
    assert repr(vars(log_scene(log))).count("heard 3 times, best -3") == 1
    query = path_query(checked(contact(0, station_callsign="Q4OWN", rst_sent="559")), 0)
    assert (query["call_a"], query["call_b"], query["report"]) == ("Q4OWN", "Q7AAA", "559")


def test_a_real_log_has_the_same_contacts_with_its_decodes_as_without(samples):
    logged, decodes = (next(samples.rglob(name)) for name in ("jtdx_bi1niz.adi", "jtdx_202205_ALL.TXT"))

    def worked(log):
        return {(each["record"], each["call_b"], each["time_utc"]) for each in log.contacts() if not each["heard"]}

    alone, both = check_log(logged), check_log([logged, decodes])
    placed = worked(both) - worked(alone)
    unplaced = {skip.record for skip in alone.skipped if "locator" in skip.reason}
    assert worked(alone) <= worked(both)
    assert {record for record, *_ in placed} <= unplaced
    assert all(call in decodes.read_text(errors="replace") for _, call, _ in placed)
    assert 0 <= worked_and_heard(both)[0] - worked_and_heard(alone)[0] <= len(placed)
    assert "15 contacts probably in view" in alone.verdict
    assert "Probably in view: 15 contacts worked and " in both.verdict
