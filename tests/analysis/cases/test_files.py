import csv
import io
import json
import random
from dataclasses import replace

import pytest

from geo_es import InputError, read_cases
from geo_es.analysis.cases.case import make_case
from geo_es.analysis.cases.stored import case_as_html
from geo_es.cli.main import main
from tests.made_up_cases import ARTICLE, casebook_text, varied_cases, whole_case


def write_up(case):
    return f"<!doctype html>\n<h1>Made up</h1>\n<script>alert(1)</script>\n{case_as_html(case)}\n"


def read(text, encoding="utf-8"):
    return read_cases(io.BytesIO(text.encode(encoding)))


def reasons(cases):
    return [(each.record, each.reason) for each in cases.skipped]


@pytest.fixture(scope="module")
def three():
    return list(varied_cases(3))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("tag", ['id="geo-es-case" hidden=""', "hidden class='x' id='geo-es-case'", "ID=geo-es-case"])
def test_a_write_up_is_read_after_another_program_has_saved_it(encoding, tag):
    case = whole_case('Grüße 73 </pre> &amp; "x"\r\n\ufeff📡')
    text = write_up(case).replace('id="geo-es-case" hidden', tag).replace('"notes"', "&quot;no\ntes&quot;")
    assert read(text.replace("\n", "\r\n"), encoding) == [case]


@pytest.mark.parametrize("layout", [None, {}, {"sort_keys": True}, {"indent": 2}, {"indent": "\t"}])
def test_a_casebook_is_read_however_it_is_laid_out(three, layout):
    text = casebook_text(three)
    cases = read((text if layout is None else json.dumps(json.loads(text), **layout)).replace("\n", "\r\n"))
    assert (cases, reasons(cases)) == (three, [])


def test_a_damaged_or_newer_case_costs_only_itself(three):
    start, first, second, third, end = casebook_text(three).splitlines()
    newer = first.replace('"version": 1', '"version": 7', 1)
    cases = read("\n".join([start, first[:300], first[9:], second, "[" * 9000, newer, third, end]))
    assert cases == three[1:]
    assert [number for number, _ in reasons(cases)] == [1, 2, 4, 5]
    assert reasons(cases)[-1][1] == "the case has format '7', which needs a newer geo-es"


def test_a_casebook_that_is_cut_anywhere_gives_its_whole_cases_and_says_so(three):
    text, chance = casebook_text(three), random.Random(1)
    ends = [at for at, each in enumerate(text) if each == "\n"][1:4]
    for length in [*ends, *(chance.randrange(ends[0], ends[2]) for _ in range(6))]:
        cases = read(text[:length])
        assert cases == three[: sum(end <= length for end in ends)]
        assert any("the casebook was cut short" in reason for _, reason in reasons(cases))


@pytest.mark.parametrize("damage", [("iVBOR", "*VBOR"), ("iVBOR", "AAAAA"), ('"clicks"', '"klicks"')])
def test_a_damaged_picture_costs_only_itself(damage):
    cases = read(write_up(whole_case()).replace(*damage))
    assert cases == [replace(whole_case(), ionogram=None)]
    assert "only the ionogram was left out" in reasons(cases)[0][1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"format": "geo-es casebook", "version": 2, "pages": []}', "format '2', which needs a newer geo-es"),
        ('<pre id="geo-es-case">{"version": 3}</pre>', "format '3', which needs a newer geo-es"),
        ('<pre id="geo-es-case">{"version": 1, ', "damaged, or was cut short"),
        ("<pre " * 100_000, "holds no case"),
        ("", "is empty"),
    ],
    ids=range(5),
)
def test_a_file_with_no_case_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_the_command_lists_a_folder_and_guards_its_csv(tmp_path, capsys):
    article = replace(make_case(**ARTICLE, height_km=92, foes_mhz=9.4), notes="=1+1")
    (tmp_path / "a.html").write_text(write_up(article))
    (tmp_path / "b.json").write_text(casebook_text([replace(whole_case(), heard=False)]))
    (tmp_path / "c.txt").write_text("Not a case.")
    assert main(["cases", str(tmp_path), "--json"]) == 0
    listed = json.loads(capsys.readouterr().out)
    first, second = listed["cases"]
    assert (first["call_a"], first["call_b"], first["time_utc"]) == ("VK7RAE", "VK4CZ", "2009-01-02T23:04:00Z")
    assert (first["mode"], first["foes_mhz"], first["notes"]) == ("plane", 9.4, "=1+1")
    assert first["required_foes_mhz"] == pytest.approx(50.057 * 9.4 / 54.0, abs=0.02)
    assert (second["ionosonde"], second["heard"], second["conclusion"]) == (
        "WP937",
        False,
        "Not heard, though a flat Es layer could have carried it",
    )
    assert [each["file"][-5:] for each in listed["skipped"]] == ["c.txt"]
    main(["cases", str(tmp_path), "--csv"])
    assert next(csv.DictReader(io.StringIO(capsys.readouterr().out)))["notes"] == "'=1+1"
    main(["cases", str(tmp_path)])
    words = " ".join(capsys.readouterr().out.split())
    assert all(each in words for each in ("for 1 of 1 contact.", "Not heard", "prove no rate", "1 skipped"))
