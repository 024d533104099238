import gzip
from datetime import date, datetime, time

import pytest

from geo_es import InputError, check_log
from tests.made_up import HEARD, LOGS, file, workbook, zipped

SAVED_AS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: text.replace("\n", "\n\n"),
    "upper": lambda text: text.upper(),
    "lower": lambda text: text.lower(),
    "gzip": lambda text: gzip.compress(text[:99].encode()) + gzip.compress(text[99:].encode()),
    "zip": lambda text: zipped({"a/log": text, "__MACOSX/._log": "\0"}),
}


def heard(log):
    return [(c["time_utc"], c["call_b"].upper(), c["locator_b"]) for c in log.contacts()]


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("kind", LOGS)
def test_every_format_however_it_was_saved(kind, saved):
    log = check_log(file(SAVED_AS[saved](LOGS[kind])), home="QG62lp", band="6m")
    assert list(log.skipped) == []
    assert heard(log) == HEARD
    assert [contact["locator_a"] for contact in log.contacts()] == ["QG62lp"] * 2


@pytest.mark.parametrize("kind", LOGS)
def test_records_that_straddle_the_chunks_of_a_file(kind, monkeypatch):
    monkeypatch.setattr("geo_es.readers.decoding.source._CHUNK_BYTES", 7)
    assert heard(check_log(file(LOGS[kind].replace("\n", "\r\n")), home="QG62lp")) == HEARD


@pytest.mark.parametrize(
    "text",
    [
        "My season; made up\n\nDatum;Zeit;Call;Von;Nach;kHz\n02.01.2009;2304;Q7AAA;QG62lp;QE38eu;50057,0\n;;;;;\n"
        "25.01.2009;130;Q5BBB;QG62lp;PF95mk;50110,5\n",
        "sep=;\nwhen;time;call;from;to;freq\nx;1/2/2009 11:04 PM;Q7AAA;QG62lp;QE38eu;50,057\n"
        "x;1/25/2009 1:30 AM;Q5BBB;QG62lp;PF95mk;50.11 MHz\n",
        "tx_loc\ttx_sign\trx_loc\ttime\tband\nQE38eu\tQ7AAA\tQG62lp\t2009-01-03T09:04+10:00\t6m\n"
        "PF95mk\tQ5BBB\tQG62lp\t25 Jan 2009 01:30\t50\n",
        'date,call,grid1,grid2,note\n39815.961111,Q7AAA,QG62lp,QE38eu,"two\nlines"\n1232847000,Q5BBB,QG62lp,PF95mk,"open\n',
    ],
)
def test_tables_as_people_lay_them_out(text):
    log = check_log(file(text))
    assert (heard(log), list(log.skipped)) == (HEARD, [])
    assert all(contact["freq_mhz"] is None or 50 <= contact["freq_mhz"] < 50.2 for contact in log.contacts())


@pytest.mark.parametrize("time_s", ["1230937440.0", "1.23093744E+09", '"1,230,937,440"', "1 230 937 440"])
def test_an_archive_that_a_spreadsheet_has_saved(time_s):
    assert heard(check_log(file(LOGS["wspr_archive"].replace("1230937440", time_s)))) == HEARD


def test_a_stray_byte_and_full_width_digits():
    content = LOGS["table"].replace("Q7AAA", "Jörg").replace("38", "\uff13\uff18").encode().replace(b"two", b"tw\xf6")
    assert heard(check_log(file(content)))[0][1:] == ("JÖRG", "QE38eu")


def test_a_workbook_with_real_dates_on_two_sheets():
    header = ["Date", "Time", "Call", "My grid", "Grid"]
    first = [["Made up"], [], header, [date(2009, 1, 2), time(23, 4), "Q7AAA", "QG62lp", "QE38eu"]]
    second = [header, [datetime.fromisoformat("2009-01-25T01:30"), None, "Q5BBB", "QG62lp", "PF95mk"]]
    assert heard(check_log(file(workbook(first, second)))) == HEARD


@pytest.mark.parametrize("text", ["QG62lp QE38eu", "QG62lp,QE38eu\n", "QG62LP<ES>QE38EU", "a;b\nQG62lp;QE38eu\n"])
def test_a_bare_pair(text):
    (contact,) = check_log(file(text)).contacts()
    assert (contact["locator_a"], contact["locator_b"], contact["time_utc"]) == ("QG62lp", "QE38eu", None)


def test_an_ambiguous_date_order_is_asked_about():
    table = file("date,grid1,grid2\n03/04/2024,IO91,JN45\n05/05/2024,IO91,JN46\n")
    with pytest.raises(InputError, match=r"'03/04/2024'.*--date-order"):
        check_log(table)
    days = [next(check_log(table, date_order=order).contacts())["time_utc"] for order in ("dmy", "mdy")]
    assert days == ["2024-04-03", "2024-03-04"]


def test_the_user_corrects_the_guess():
    table = file("one,two,three,f\nIO91,JN45,JN58,70.2\n")
    (contact,) = check_log(table, columns={"locator_b": "Three", "freq": "4"}).contacts()
    assert (contact["locator_a"], contact["locator_b"], contact["freq_mhz"]) == ("IO91", "JN58", 70.2)
    with pytest.raises(InputError, match="no column 'nine'"):
        check_log(table, columns={"freq": "nine"})


def test_a_locator_carries_to_the_sender_s_other_decodes():
    messages = [
        "Q1X Q7AAA -05",
        "Q1X Q7AAA QE38",
        "Q1X Q7AAA RR73",
        "CQ Q7AAA QE37",
        "Q1X <Q7AAA> 73",
        "Q7AAA Q9NEW RR73",
    ]
    text = "".join(f"240615_1200{n}0    50.313 Rx FT8  -8  0.2 1200 {message}\n" for n, message in enumerate(messages))
    log = check_log(file(text), home="QG62lp")
    assert [contact["locator_b"] for contact in log.contacts()] == ["QE38"] * 3 + ["QE37"] * 2
    assert [(skip.record, skip.reason) for skip in log.skipped] == [(6, "the other station's locator is missing")]


def test_a_live_spot_puts_the_spotter_at_end_a():
    (contact,) = check_log(file("DX de Q4OWN:  50313.0  Q7AAA   QE38EU<ES>QG62LP tnx   2304Z QG62\n")).contacts()
    assert (contact["call_a"], contact["locator_a"], contact["freq_mhz"]) == ("Q4OWN", "QG62lp", 50.313)


def test_one_bad_xml_record_costs_only_itself():
    log = check_log(file(LOGS["adx"].replace("Q7AAA", "R&D")))
    assert (heard(log), [skip.record for skip in log.skipped]) == (HEARD[1:], [1])


def test_the_archive_s_quick_route_agrees_with_the_table_reader():
    frequencies = [
        "0.1375",
        "14.097",
        "24.926",
        "25.0",
        "49.99",
        "50.2944",
        "54.0",
        "54.5",
        "144.49",
        "300.5",
        "x",
        "5.02944E+01",
        "1.44 ghz",
        "50294.4",
        "",
        "0.0",
        "50",
    ]
    lines = [
        f"{n},1230937440,Q4OWN,QG62lp,-21,{mhz},Q7AAA,QE38eu,30,0,1648,24,50,2.6,1" for n, mhz in enumerate(frequencies)
    ]
    text = "\n".join(
        [*lines, "", "cut,short", '9,1230937440,"a,1",QG62lp,7.1,50.1,Q7AAA,QE38eu,30,0,1,2,50,2,1', *lines]
    )
    for band in ("vhf", "6m", "all"):
        quick, plain = (check_log(file(text.replace(",", mark)), band=band).to_dict() for mark in ",;")
        assert [c["record"] for c in quick["contacts"]] == [c["record"] for c in plain["contacts"]]
        assert quick["skipped"] == plain["skipped"]
        assert len(quick["contacts"]) + len(quick["skipped"]) == 36
