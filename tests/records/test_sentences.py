"""Reports as people write them in a chat. The contacts are made up."""

import random
from datetime import UTC, datetime, timedelta

import pytest

from geo_es import InputError
from geo_es.readers.logs.spots.cluster import parse_spot
from geo_es.records.pasted import read_pasted

NOW = datetime(2024, 6, 16, 9, tzinfo=UTC)  # a Sunday
HOME = "JO01"


def read(text):
    return read_pasted(text, HOME, NOW.timestamp())


# A hears B. Where A has no locator, it is the writer at home.
ENDS = [
    "{A} ({a}) worked {B} in {b}",
    "{A} {a} hrd {B} {b}",
    "{B} {b} heard by {A} {a}",
    "{B} in {b} was heard in {a}",
    "{A} worked {B} {b} from {a}",
    "{A} in {a} <> {B} in {b}",
    "{A}/{a} - {B}/{b}",
    "{a} {A} wkd {b} {B}",
    "{B} {b} de {A} {a}",
    "QSO between {A} [{a}] and {B} [{b}]",
    "worked {B} {b} from {a}",
    "from {a} worked {B} ({b})",
    "I am in {a} and heard {B}, {b}",
    "{B} {a}<ES>{b}",
    "{a} to {b}",
    "worked {B} in {b}",
    "tnx {B} {b}",
    "{b} {B}",
    "hrd {B} {b} calling Q5CCC KO85",
]
DAYS = [
    "%Y-%m-%d",
    "%d.%m.%Y",
    "%d %B %Y",
    "%B %d, %Y",
    "%d %b",
    "on %b %d",
    "%d-%b-%y",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%Y%m%d",
]
CLOCKS = {
    "%H%Mz": 0,
    "at %H:%M": 0,
    "%H:%M UTC": 0,
    "%H%M utc": 0,
    "%H:%M CEST": 2,
    "%I:%M %p EDT": -4,
    "%Hh%M UTC+9": 9,
}
FREQUENCIES = {"50.313": 50.313, "on 144,300 MHz": 144.3, "70154 kHz": 70.154, "28074": 28.074, "on 6m": 50, "2 m": 144}
REPORTS = {"-12 dB": "-12", "+03": "+03", "559": "559", "rst 57": "57", "": ""}
CHATTER = ["", "", "GL73", "FT8", "wow", "RR73", "100W", "1650 km", "nice opening", "73"]


def made_up_locator(chance, fields):
    square = f"{chance.choice(fields)}{chance.randint(0, 99):02}"
    return square + chance.choice(["", "wm", "ab", "on"])


@pytest.mark.parametrize("seed", range(4))
def test_a_contact_comes_back_from_its_sentence_or_is_asked_for_and_is_never_another(seed):
    chance, whole = random.Random(seed), 0
    for _ in range(150):
        a, b = made_up_locator(chance, ["IO", "JP"]), made_up_locator(chance, ["IM", "KN", "JM"])
        call_a, call_b = chance.choice(["Q1AAA", "Q1A/P"]), chance.choice(["Q7AAA", "EA8/Q7AB", "Q7AAA/P"])
        moment = NOW - timedelta(minutes=chance.randint(2000, 400_000))
        ends, clock, freq, report = (chance.choice(list(each)) for each in (ENDS, CLOCKS, FREQUENCIES, REPORTS))
        shown = moment + timedelta(hours=CLOCKS[clock])
        parts = [ends.format(A=call_a, B=call_b, a=a, b=b), freq, report, chance.choice(CHATTER)]
        parts += [shown.strftime(chance.choice(DAYS)), shown.strftime(clock)]
        chance.shuffle(parts)
        text = chance.choice([" ", ", ", " - ", "; ", " | ", ". ", "\n", " / "]).join(filter(None, parts))
        text = chance.choice([str, str, str.upper, str.lower])(text + chance.choice(["", ".", "!"]))
        try:
            contact = read(text)
        except InputError:
            continue
        true_ends = (a if "{a}" in ends else HOME), b
        assert {contact.a, contact.b} <= {*true_ends, ""}, text
        stations = {(contact.call_a, contact.a), (contact.call_b, contact.b)}
        assert not stations & {(call_a, b), (call_b, true_ends[0])}, text
        assert contact.time == ("" if "time" in contact.unclear else f"{moment:%Y-%m-%d %H:%M}"), text
        assert contact.freq == ("" if "freq" in contact.unclear else f"{FREQUENCIES[freq]:g}"), text
        assert contact.report in (REPORTS[report], ""), text
        whole += not contact.unclear and not contact.missing
    assert whole > 110


@pytest.mark.parametrize(
    "words",
    [
        "am 14.06.2024 um 16:32 MESZ",
        "el 14 de junio de 2024 a las 14:32 UTC",
        "il 14 giugno alle 14.32 utc",
        "le 14 juin à 14h32",
        "14 июня 2024 17:32 MSK",
        "2024年6月14日 23:32 JST",
        "June 14th, 2024 10:32 am EDT",
        "2024-06-14T09:32:15-05:00",
        "14/6 14:32 -10",
        "14-Jun-24 1432",
        "last Friday 14:32-15:00z",
        "vorgestern 16:32 local (1432z)",
        "15 June 00:32 AEST",
        "2 days ago 16:32 CEST (14:32 UTC)",
    ],
)
def test_one_time_in_many_wordings(words):
    assert read(f"Q7AAA IM76 {words}").time == "2024-06-14 14:32"


@pytest.mark.parametrize(
    "words",
    [
        "06/07/2024 1432z",
        "16:32 local",
        "9:32 CST",
        "3:32 pm UK time",
        "last week 14:32",
        "14 kesäkuuta 14:32",
        "240614 1432z",
        "14:32 or 15:10",
        "last night 01:30",
        "31 June 14:32",
    ],
)
def test_a_time_with_two_readings_is_asked_for(words):
    contact = read(f"Q7AAA IM76 {words}")
    assert (contact.b, contact.time, list(contact.unclear)) == ("IM76", "", ["time"])


@pytest.mark.parametrize(
    "text",
    [
        "worked Q7AAA IM76 and Q5BBB JN45 on 6m",
        "Q7AAA IM76, Q5BBB JN45 both loud here",
        "6m open to IM76 and JN45",
        "Q7AAA IM76 59, band also open to JN45",
        "worked Q7AAA from IM76",
        "Q7AAA IM76 OM73",
        "IO91 IM76 JN45 50.313",
        "143215  Tx      1234 ~  Q7AAA Q1AAA IO91",
        "240615_143215    50.313 Tx FT8      0  0.0 1234 Q7AAA Q1AAA IO91",
    ],
)
def test_what_may_be_another_path_is_refused(text):
    with pytest.raises(InputError):
        read(text)


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("Q1AAA IO91 worked Spain on 6m", ("IO91", "")),
        ("Q1AAA worked IM76 on 6m", ("", "IM76")),
        ("worked Q7AAA IM76 from Berlin", ("", "IM76")),
        ("worked Q7AAA IM76 in Spain with my FT991A", (HOME, "IM76")),
        ("heard Q7AAA IM76 working Q5BBB in JN45", (HOME, "IM76")),
        ("hrd GB3MCB/B 559 in JN45", ("JN45", "GB3MCB")),
    ],
)
def test_the_home_stands_only_for_a_writer_who_is_not_said_to_be_elsewhere(text, ends):
    contact = read(text)
    assert (contact.a, contact.b) == ends


def test_the_terminal_marks_what_was_supplied_and_json_has_the_calls(command):
    text = "hrd GB3MCB/B 559 on 6m at 1432z 14 June"
    command("path", text, "--home", "JN45")
    said = " ".join(command.out.split())
    assert "JN45 (your home) to GB3MCB/B in IO70oj (listed site); 6 m (50 MHz assumed);" in said
    assert "-06-14 14:32 UTC (year assumed); report 559." in said
    path = command.json("path", text, "--home", "JN45")
    assert (path["call_a"], path["call_b"], path["report"]) == (None, "GB3MCB/B", "559")


def test_a_flag_answers_what_is_unclear(command):
    text = "IO91 to IM76 06/07/2024 1432z"
    assert "7 June 2024 or 6 July 2024. Give it with --time" in command.refusal("path", text)
    assert command.json("path", text, "--time", "2024-07-06 14:32")["time_utc"] == "2024-07-06T14:32:00Z"


@pytest.mark.parametrize(
    ("comment", "report"),
    [("FT8 -7 dB 1234 Hz", "-07"), ("CW 12 dB 55 WPM", "+12"), ("IO91<ES>IM76 5/9", "59"), ("up 5-10, 55 km 73", "")],
)
def test_a_spot_has_its_comment_s_report(comment, report):
    assert parse_spot(1, f"DX de Q1AAA: 50313.0 Q7AAA {comment} 1432Z").report == report


def test_a_spot_s_time_is_its_last_field_or_its_count_of_seconds():
    line = "DX de Q1AAA: 50313.0 Q7AAA JN45<>IM76 qrv 0900z daily 1432Z"
    assert read(line).time == read(f"2024-06-15 {line}").time == "2024-06-15 14:32"
    assert parse_spot(1, "X|1718877600|Q1AAA|50150.0|Q7AAA|JO62<ES>KM18|").time_s == 1718877600
