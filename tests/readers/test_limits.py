"""Each stated limit, met by the real command under a cap on memory and processor time."""

import gzip
import io
import os
import subprocess
import sys
import zipfile

import pytest

from geo_es import InputError, check_log, fetch_soundings, read_soundings
from geo_es.app.parts.uploads import page_source
from tests.made_up import LOGS, SOUNDINGS, adif, file, workbook, zipped

resource = pytest.importorskip("resource")
ENTITIES = '<!ENTITY a "aaaaaaaaaa">' + "".join(
    f'<!ENTITY {b} "{f"&{a};" * 10}">' for a, b in zip("abcdefgh", "bcdefghi", strict=True)
)


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 2**30,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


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


CASES = {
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
    (tmp_path / "input").write_bytes(make())
    command = [sys.executable, "-m", "geo_es", *words.split(), str(tmp_path / "input")]
    run = subprocess.run(
        command, capture_output=True, text=True, preexec_fn=capped, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    )
    assert (run.returncode, run.stderr.count("\n")) == (2, 1), run.stderr
    assert cause in run.stderr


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
