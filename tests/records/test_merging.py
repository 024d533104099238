"""One contact from its records in several files. The operators and their logs are made up."""

import random
from datetime import UTC, datetime, timedelta

import pytest

from geo_es import check_log
from tests.made_up import adif, file

OWN = {"station_callsign": "Q4OWN", "my_gridsquare": "IO91wm"}
USUAL = {"qso_date": "20240615", "time_on": "1200", "gridsquare": "IM76", "freq": "50.313", "mode": "FT8", **OWN}


def record(**fields):
    return adif(**USUAL | fields)


def decode(clock, message, way="Rx"):
    return f"240615_{clock}    50.313 {way} FT8    -10  0.1 1200 {message}\n"


def both_ways(*texts, names=("locator_a", "locator_b"), **options):
    """Return some figures of each contact, which must not depend on the order of the files."""
    found = []
    for ordered in (texts, texts[::-1]):
        log = check_log([file(text, f"file{at}") for at, text in enumerate(ordered)], **options)
        found.append([tuple(contact[name] for name in names) for contact in log.contacts()])
    assert found[0] == found[1]
    return found[0]


@pytest.mark.parametrize("home", [None, "London", "JO01"])
def test_the_home_is_no_sign_that_two_records_differ(home):
    plain_log = "2024-06-15,12:00:00,2024-06-15,12:00:00,Q7AAA,IM76,50.314500,FT8,-10,-12,,,,\n"
    assert both_ways(record(), plain_log, home=home) == [("IO91wm", "IM76")]


def test_each_field_comes_from_the_record_that_has_it():
    bare = record(my_gridsquare=None, freq=None, band="6m", gridsquare="IM76hu")
    rich = record(time_on="120015", gridsquare=None, station_callsign=None)
    names = ("locator_a", "locator_b", "freq_mhz", "time_utc", "call_a", "doubts")
    expected = [("IO91wm", "IM76hu", 50.313, "2024-06-15T12:00:15Z", "Q4OWN", [])]
    assert both_ways(bare, rich, names=names, home="JO01") == expected


@pytest.mark.parametrize(
    "on_the_air",
    [
        record(),
        decode("115930", "CQ Q7AAA IM76") + decode("120000", "Q4OWN Q7AAA -10") + decode("120030", "Q4OWN Q7AAA RR73"),
        "START-OF-LOG: 3.0\nQSO: 50 DG 2024-06-15 1200 Q4OWN IO91 Q7AAA IM76\n",
    ],
)
def test_a_square_sent_on_the_air_beats_a_call_book_s_and_the_difference_is_told(on_the_air):
    from_call_book = record(gridsquare="IN80do")
    assert both_ways(from_call_book, on_the_air) == [("IO91wm", "IM76")]
    notes = check_log([file(from_call_book), file(on_the_air)]).notes
    assert any("Q7AAA on 2024-06-15 is taken to be in IM76, not IN80do" in note for note in notes)


def test_neighbouring_squares_get_no_note():
    assert not any("disagree" in note for note in check_log([file(record()), file(record(gridsquare="IM77aa"))]).notes)


def test_most_files_win_where_none_was_sent_and_a_copy_has_no_vote():
    wrong, right = record(mode="CW", gridsquare="IN80do"), record(mode="CW", gridsquare="IM76hu")
    assert both_ways(wrong, wrong, wrong, right, right.replace("1200", "1201")) == [("IO91wm", "IM76hu")]


@pytest.mark.parametrize("slip", ["JJ00aa", "RR73", "IO91wm", "IM7"])
def test_a_placeholder_or_the_owner_s_locator_gives_way(slip):
    assert both_ways(record(mode="CW", gridsquare=slip), record(mode="CW", time_on="1201")) == [("IO91wm", "IM76")]


def test_a_propagation_mode_named_in_any_record_counts():
    assert both_ways(record(prop_mode="ES"), record(time_on="1201", prop_mode="MS"), record(time_on="1202")) == []


def test_a_twin_on_hf_gives_the_band():
    assert both_ways(record(freq=None), record(freq="14.074")) == []


@pytest.mark.parametrize(
    ("other", "contacts"),
    [
        ({"time_on": "1229"}, 1),
        ({"time_on": "1231"}, 2),
        ({"time_on": None}, 1),
        ({"time_on": None, "qso_date": "20240616"}, 2),
        ({"time_on": "1210", "mode": "SSB"}, 2),
        ({"time_on": "1210", "mode": "MFSK"}, 1),
        ({"freq": "70.154"}, 2),
        ({"station_callsign": "Q4OWN/P"}, 1),
        ({"station_callsign": None, "operator": "q4own"}, 1),
        ({"station_callsign": "Q5PAL"}, 2),
        ({"station_callsign": None, "my_gridsquare": "JO22"}, 2),
        ({"station_callsign": "Q7AAA", "my_gridsquare": "IM76hu", "call": "Q4OWN", "gridsquare": "IO91"}, 1),
    ],
)
def test_what_is_the_same_contact(other, contacts):
    assert len(both_ways(record(), record(**other))) == contacts


def test_each_record_pairs_with_only_the_nearest():
    twice = record(time_on="1200") + record(time_on="1210")
    found = both_ways(twice, record(time_on="1208", gridsquare="IM76hu"), names=("time_utc", "locator_b"))
    assert sorted(found) == [("2024-06-15T12:00:00Z", "IM76"), ("2024-06-15T12:08:00Z", "IM76hu")]


def test_a_rover_in_a_new_square_is_a_new_contact():
    first = record(call="Q7AAA/R")
    assert len(both_ways(first, record(call="Q7AAA/R", gridsquare="IM77", time_on="120130"))) == 2
    assert both_ways(first, record(call="Q7AAA/R", gridsquare="IN80do", time_on="120130")) == [("IO91wm", "IM76")]


def test_decodes_of_different_periods_are_not_one():
    found = both_ways(decode("120000", "CQ Q7AAA IM76"), decode("120030", "CQ Q7AAA IM76"), home="IO91")
    assert len(found) == 2


def test_a_network_s_spot_is_not_the_user_s_decode():
    spots = "".join(
        f"50313.0 Q7AAA 15-Jun-2024 1200Z {square}<>IM76 <Q{square[2]}SPT>\n" for square in ("JO22", "JO62")
    )
    assert len(both_ways(spots, decode("120000", "CQ Q7AAA IM76"), home="IO91")) == 3


def test_a_locator_that_the_owner_sent_beats_a_home_elsewhere():
    text = decode("115945", "CQ Q4OWN IO70", "Tx") + decode("120000", "Q4OWN Q7AAA IM76")
    assert [both_ways(text, home=home)[0][0] for home in ("IO91wm", "IO70jb")] == ["IO70", "IO70jb"]


def test_hf_and_unknown_bands_are_not_probably_es():
    text = record() + record(freq="14.074", time_on="0100") + record(freq=None, time_on="1300")
    log = check_log(file(text), band="all")
    summary = log.overview()["summary"]
    assert (summary["likely_es"], summary["unknown_band"], summary["doubts"]["hf"]) == (1, 1, 1)
    assert "1 contact has no known band" in log.verdict


def made_up_logs(seed):
    """Return true contacts, and what a program, a logger, a QSL service, a sheet and the decoder kept of them."""
    chance, start = random.Random(seed), datetime(2024, 6, 15, 6, tzinfo=UTC)
    calls = [f"Q{number}A{letter}" for number in range(6) for letter in "AB"]
    squares = {call: f"J{chance.choice('MN')}{chance.randrange(10, 70)}" for call in calls}
    turns = chance.sample([(call, turn) for call in squares for turn in range(6)], 40)
    truth = [(start + timedelta(hours=2 * turn, seconds=15 * chance.randrange(40)), call) for call, turn in turns]
    program, logger, service, sheet, decodes = [], [], [], ["Date,UTC,Call,Band\n"], []
    for time, call in truth:

        def logged(shift_s, clock_format, time=time, call=call, **fields):
            when = time + timedelta(seconds=shift_s)
            return record(call=call, qso_date=f"{when:%Y%m%d}", time_on=format(when, clock_format), **fields)

        square = squares[call]
        program.append(logged(0, "%H%M%S", gridsquare=square))
        from_call_book = chance.choice([square + "kk", "KP20aa", "JJ00aa", None])
        logger.append(logged(chance.randrange(300), "%H%M", gridsquare=from_call_book, my_gridsquare=None))
        service.append(logged(chance.randrange(1200), "%H%M", gridsquare=None, freq=None, band="6m"))
        sheet.append(f"{time:%Y-%m-%d,%H:%M},{call},6m\n")
        decodes.append(decode(f"{time:%H%M%S}", f"Q4OWN {call} {chance.choice([square, 'RR73'])}"))
    others = [
        rows[:1] + [row for row in rows[1:] if chance.random() < 0.7] for rows in (logger, service, sheet, decodes)
    ]
    expected = sorted((f"{time:%Y-%m-%dT%H:%M}", call, "IO91wm", squares[call]) for time, call in truth)
    return expected, [program, *others]


def results(logs, names=None, **options):
    log = check_log(
        [file("".join(rows), name) for rows, name in zip(logs, names or "abcdefgh", strict=False)], **options
    )
    return log, [contact | {"file": None} for contact in log.contacts()]


@pytest.mark.parametrize("seed", range(8))
def test_properties_of_contacts_that_several_loggers_wrote(seed):
    expected, logs = made_up_logs(seed)
    chance = random.Random(seed)
    log, contacts = results(logs)
    found = [(each["time_utc"][:16], each["call_b"], each["locator_a"], each["locator_b"][:4]) for each in contacts]
    assert sorted(found) == expected

    names = chance.sample(["ALL.TXT", "z.adi", "a.adi", "wsjtx.log", "log.csv"], 5)
    renamed, same = results(chance.sample(logs, 5), names)
    assert (same, renamed.overview()["summary"]) == (contacts, log.overview()["summary"])
    assert results(logs, home=chance.choice(["Beijing", "JO01", "IO91wm"]))[1] == contacts
    assert results([*logs, chance.choice(logs), chance.choice(logs)])[1] == contacts

    for name, rows, reading in zip("abcde", logs, log.files, strict=True):
        numbers = [each["record"] for each in log.contacts() if each["file"] == name]
        assert reading["contacts"] == len(numbers)
        numbers += [skip.record for skip in log.skipped if skip.file == name and skip.reason]
        has_header = rows[0].startswith("Date")
        assert sorted(numbers) == list(range(1 + has_header, len(rows) + 1))
        assert reading["records"] == len(numbers) == reading["contacts"] + reading["merged"]


def test_thousands_of_records_at_one_moment_are_paired_one_to_one():
    assert len(both_ways(record() * 3000, record(gridsquare="IM76hu") * 2000)) == 3000
