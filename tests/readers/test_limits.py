"""Each stated limit, met by the real command under a cap on memory and processor time."""

import errno
import gzip
import html
import io
import itertools
import json
import lzma
import os
import random
import subprocess
import sys
import zipfile
import zlib

import pytest

from geo_es import InputError, check_log, fetch_soundings, read_beacons, read_soundings
from geo_es.app.parts.uploads import page_source
from geo_es.cli.output import print_csv
from geo_es.readers.tables.web_page import web_page_rows
from geo_es.readers.towns import NAMES_FILE, name_key, towns_called
from geo_es.records.beacons.kept import KeptBeacons
from tests.made_up import LOGS, SOUNDINGS, adif, file, workbook, zipped

resource = pytest.importorskip("resource")
ENTITIES = '<!ENTITY a "aaaaaaaaaa">' + "".join(
    f'<!ENTITY {b} "{f"&{a};" * 10}">' for a, b in zip("abcdefgh", "bcdefghi", strict=True)
)


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2**30,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def gzip_bomb(start, filler):
    """Return 8 GB, packed as many gzip members."""
    return gzip.compress(start) + gzip.compress(filler * 2**24) * 512


def zip_claiming(size_bytes):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("log", "x")
        archive.filelist[0].file_size = size_bytes
    return content.getvalue()


def zip_of_empty_files(count):
    return zipped(dict.fromkeys(map(str, range(count)), ""), zipfile.ZIP_STORED)


def workbook_with_entities():
    with zipfile.ZipFile(io.BytesIO(workbook([["from", "to"], ["IO91", "JN45"]]))) as book:
        members = {name: book.read(name) for name in book.namelist()}
    sheet = "xl/worksheets/sheet2.xml"
    return zipped(members | {sheet: f"<!DOCTYPE x [{ENTITIES}]>".encode() + members[sheet]})


def workbook_of(rows_xml, sheets=1, shared="x"):
    """Return a made-up workbook in which each sheet has a header, one contact, and these rows."""
    with zipfile.ZipFile(io.BytesIO(workbook(*[[["from", "to", "note"], ["IO91", "JN45", "x"]]] * sheets))) as book:
        members = {name: book.read(name).decode() for name in book.namelist()}
    for at in range(sheets):
        name = f"xl/worksheets/sheet{at + 2}.xml"
        members[name] = members[name].replace("</sheetData>", f"{rows_xml}</sheetData>")
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    members["[Content_Types].xml"] = members["[Content_Types].xml"].replace(
        "<Override", f'<Override PartName="/xl/strings.xml" ContentType="{kind}"/><Override', 1
    )
    strings = "".join(f"<si><t>{text}</t></si>" for text in ("IO91", "JN45", shared))
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return zipped(members | {"xl/strings.xml": f'<sst xmlns="{namespace}">{strings}</sst>'})


def run_capped(words, content, folder):
    (folder / "input").write_bytes(content)
    command = [sys.executable, "-m", "geo_es", *words.split(), str(folder / "input")]
    return subprocess.run(
        command, capture_output=True, text=True, preexec_fn=capped, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    )


SHARING_ROWS = "<row>{}</row>".format("".join(f'<c t="s"><v>{at}</v></c>' for at in range(3))) * 2000
PAGE = b"<html><table><tr><td>from<td>to<tr><td>IO91<td>JN45</table>"
CASES = {
    "shared string": ("check", lambda: workbook_of(SHARING_ROWS, shared="x " * 1_500_000), "32,767 characters"),
    "workbook rows": ("check", lambda: workbook_of("<row/>" * 600_000, 2), "1,048,576 rows"),
    "workbook width": ("check", lambda: workbook_of('<row><c r="XFD3"><v>1</v></c></row>'), "1,000 columns"),
    "endless row": ("check", lambda: workbook_of(f"<row>{'<c/>' * 5_000_000}</row>"), "1,000 columns"),
    "colspan in a row": ("check", lambda: PAGE + b"<td colspan=50>x" * 300_000, "1,000 columns"),
    "colspan in rows": ("check", lambda: PAGE + (b"<tr>" + b"<td colspan=50>x" * 15) * 20_000, "2,000,000 cells"),
    "rowspan": ("check", lambda: PAGE + b"<td rowspan=50>" + b"x" * 2**24 + b"<tr><td>" * 50, "characters"),
    "csv width": ("check", lambda: b"from,to" + b",a" * 20_000 + b"\nIO91,JN45\n", "1,000 columns"),
    "json width": ("check", lambda: json.dumps([{f"k{at}": 1} for at in range(50_000)]).encode(), "1,000 columns"),
    "json cells": ("check", lambda: json.dumps([{f"k{at % 999}": 1} for at in range(50_000)]).encode(), "cells"),
    "packing ratio": ("check", lambda: gzip_bomb(b"START-OF-LOG:", b"\n"), "500 times its packed size"),
    "unpacked size": ("check", lambda: zip_claiming(65 * 2**30), "64 GB"),
    "zip ratio": ("check", lambda: zip_claiming(2**30), "500 times"),
    "zip members": ("check", lambda: zip_of_empty_files(200_001), "200,000 files"),
    "nesting": ("check", lambda: gzip.compress(zipped({"a": zipped({"b": gzip.compress(b"x")})})), "nested deeper"),
    "line": ("check", lambda: b"START-OF-LOG:\n" + b"x" * 2**25, "longer than the limit"),
    "adif record": ("check", lambda: gzip_bomb(b"<eoh><call:999999999>", b"x"), "longer than the limit"),
    "xml record": ("check", lambda: b"<ADX><RECORD>" + b"<a>" * 2**22, "longer than the limit"),
    "entities": ("check", lambda: f"<!DOCTYPE ADX [{ENTITIES}]><ADX><RECORD>&i;</RECORD></ADX>".encode(), "entities"),
    "entities in xlsx": ("check", workbook_with_entities, "entities"),
    "entities in soundings": ("soundings", lambda: f"<!DOCTYPE SAORecordList [{ENTITIES}]>".encode(), "entities"),
    "sao record": ("soundings", lambda: SOUNDINGS["sao"].encode() + b"1 2 3\n" * 2**21, "longer than the limit"),
    "json size": ("soundings", lambda: b"[{" + b" " * 2**25, "longer than the limit"),
    "json depth": ("soundings", lambda: b'[{"a":' * 100_000, "damaged"),
    "beacons": ("plan IO91 --beacons", lambda: b"call,freq,locator\n" + b"Q1,x,IO91\n" * 50_001, "50,000 rows"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
@pytest.mark.parametrize("case", CASES)
def test_past_a_limit_it_refuses_clearly(case, tmp_path):
    words, make, cause = CASES[case]
    run = run_capped(words, make(), tmp_path)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1), run.stderr
    assert cause in run.stderr


ODD_BUT_READ = {
    "empty last rows": (lambda: workbook_of('<row r="1048576"/>', 20), 20),
    "long shared string": (lambda: workbook_of(SHARING_ROWS, shared="é " * 16_000), 2001),
    "empty columns": (lambda: b"from,to" + b"," * 16_382 + b"\nIO91,JN45" + b"," * 16_382, 1),
    "open tags": (lambda: PAGE + b"<a " * 20_000, 1),
    "open quotes": (lambda: PAGE + b'<a " b="' * 20_000, 1),
    "open comments": (lambda: PAGE + b"<!--" * 200_000, 1),
    "endless number": (lambda: PAGE + b"&#" + b"1" * 5000, 1),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
@pytest.mark.parametrize("case", ODD_BUT_READ)
def test_a_small_file_that_describes_a_vast_one_is_read_under_the_cap(case, tmp_path):
    make, contacts = ODD_BUT_READ[case]
    run = run_capped("check --json", make(), tmp_path)
    assert run.returncode == 0, run.stderr
    assert len(json.loads(run.stdout)["contacts"]) == contacts


@pytest.mark.parametrize("fault", [MemoryError(), OSError(errno.ENOMEM, "no memory"), zlib.error("Error -4 while")])
def test_running_out_of_memory_is_neither_damage_nor_success(fault, monkeypatch):
    content = workbook_of(SHARING_ROWS)
    calls = itertools.count()

    def cell_text(cell):
        if next(calls) > 1000:
            raise fault
        return cell.value

    monkeypatch.setattr("geo_es.readers.tables.workbook._cell_text", cell_text)
    with pytest.raises(MemoryError):
        check_log(io.BytesIO(content))


def test_markup_is_told_from_text_as_a_browser_would():
    noise = [
        "<!-- <td>no -->",
        "<script>a<b; '<td>'</SCRIPT >",
        "<a href='x>y' b = \"<td>\">",
        "</b>",
        "<?x?>",
        "<!-->",
    ]
    noise += ["<script src=x />", "<![if x]>", "<style>td>b{}</style>"]
    texts, choose = ["IO91", "a < b", "R&D", "1>0", "é"], random.Random(1).choice
    for _ in range(100):
        cells = [choose(texts) for _ in range(3)]
        page = "".join(f"<TD>{choose(noise)}{choose([text, html.escape(text)])}{choose(noise)}" for text in cells)
        assert list(web_page_rows(page_source("page", page.encode()))) == [(1, cells)]


def test_a_huge_call_is_skipped_in_a_list_and_cut_short_if_it_was_kept():
    listed = read_beacons(file(f"call,freq,locator\n{'Q' * 20_000},50.05,IO91\nQ1AA,50.06,JN45\n"))
    assert [beacon.callsign for beacon in listed.own] == ["Q1AA"]
    assert "limit of 64" in next(iter(listed.skipped)).reason
    row = ["Q" * 20_000, 50.05, "IO91", "x" * 20_000, "unknown", "", "", False]
    (kept,) = KeptBeacons.from_dict({"version": 1, "beacons": [row]}).beacons
    assert (len(kept.callsign), len(kept.place)) == (64, 300)


@pytest.mark.parametrize(("is_terminal", "shown"), [(True, "a ]0;b  c d\r\n"), (False, "a\x1b]0;b\x07\x9bc\rd\r\n")])
def test_only_a_terminal_is_spared_the_escape_codes_in_a_csv(is_terminal, shown, capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: is_terminal)
    print_csv("a\x1b]0;b\x07\x9bc\rd\r\n")
    assert capsys.readouterr().out == shown


def test_the_search_for_a_town_finds_what_a_scan_of_the_names_does():
    lines = [line.split("\t") for line in lzma.decompress(NAMES_FILE.read_bytes()).decode().strip().split("\n")]
    for key, rows in [lines[0], lines[-1], *random.Random(2).sample(lines, 500)]:
        if name_key(key) == key:
            assert len(towns_called(key)) == len(rows.split())
        assert towns_called(f"{key}qqq") == []
    assert towns_called("") == towns_called("\U0002a6d6") == []


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_piped_input_is_bounded():
    with open("/dev/zero", "rb") as endless:
        run = subprocess.run(
            [sys.executable, "-m", "geo_es", "check", "-"],
            stdin=endless,
            capture_output=True,
            text=True,
            preexec_fn=capped,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    assert (run.returncode, "500 MB" in run.stderr) == (2, True)


def test_the_page_unpacks_less():
    with pytest.raises(InputError, match="2 GB"):
        check_log(page_source("upload", zip_claiming(3 * 2**30)))


def test_limits_on_counts(monkeypatch):
    monkeypatch.setattr("geo_es.analysis.log.check.MAX_CONTACTS_IN_MEMORY", 1)
    monkeypatch.setattr("geo_es.analysis.soundings.loading.MAX_SOUNDINGS", 1)
    with pytest.raises(InputError, match="--csv"):
        check_log(file(LOGS["adi"]))
    with pytest.raises(InputError, match="shorter period"):
        read_soundings(file(SOUNDINGS["sao"] * 2))
    with pytest.raises(InputError, match="3,000"):
        fetch_soundings("CN53L", "2000-01-01", "2020-01-01")


def test_a_long_field_within_the_limit_is_read():
    assert len(check_log(file(adif(notes="x" * 3 * 2**20) + adif()))) == 2
