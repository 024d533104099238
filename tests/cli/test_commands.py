import csv
import io
import os
import shlex
import socket
import subprocess
import sys

import pytest

from geo_es.cli.arguments import build_parser, parse_arguments
from tests.made_up import LOGS, SOUNDINGS, adif

GEO_ES = [sys.executable, "-m", "geo_es"]


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.adi").write_text(LOGS["adi"] + adif(freq="14.074"), encoding="utf-8")
    (tmp_path / "readings.csv").write_text(SOUNDINGS["table"])
    return tmp_path


def test_negative_coordinates_need_no_separator(command, files):
    path = command.json("path", "-41.15,146.375", "-27.35,152.96", "--height", "92,5")
    assert (path["midpoint"]["locator"], path["height_km"], path["muf_mhz"]) == ("QF45xq", 92.5, None)
    assert command.json("opening", "QE38", "QG62", "--freq", 50, "--home", "-35,149")["home"]["lat_deg"] == -35


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("hop --distance 1648.7 --height 92 --foes 9.4", "54.02 MHz"),
        ("path VK7RAE VK4CZ --all", "Canberra (CB53N)  Not in view"),
        ("check log.adi --soundings readings.csv", "a flat Es layer can carry 1 of 1"),
        ("check *.adi", "1 skipped: outside the band"),
        ("soundings readings.csv", "2009-01-02T23:03:00Z"),
        ("plan IO91wm --month 6", "Start with ER1SIX"),
        ("opening IO91sv JN05 --freq 144.3 --height 110 --home JO02pb", "beam 191° for IN95rh"),
    ],
)
def test_tables_for_people(command, files, words, expected):
    assert command(*words.split()) == 0
    assert expected in command.out


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("path IO9 JN45", "'IO9'"),
        ("path IO91 IO91", "same place"),
        ("path 0,0 0,180", "antipodal"),
        ("path IO91 JN45 --height nan", "'nan'"),
        ("path IO91 JN45 --height -5", "'-5'"),
        ("path IO91 JN45 --freq -inf", "'-inf'"),
        ("path IO91 JN45 --freq six", "'six'"),
        ("path IO91 JN45 --foes 9 --ftes 9", "--foes"),
        ("path IO91 JN45 --soundings readings.csv", "--time"),
        ("path IO91 JN45 --time soon", "'soon'"),
        ("path IO91 JN45 --map nowhere/map.html", "nowhere/map.html"),
        ("path IO91 JN45 --map map.png", "'.png'"),
        ("path IO91", "PLACE"),
        ("hop", "--distance"),
        ("hop --distance 2400", "2388.9 km"),
        ("hop --distance 100 --chord 200", "chord 200"),
        ("check log.adi --skipped ./log.adi", "overwritten"),
        ("check absent.adi", "absent.adi"),
        ("check log.adi --band 7m", "'7m'"),
        ("check log.adi --home ZZ99", "home: 'ZZ99'"),
        ("check readings.csv --csv", "no locator column"),
        ("soundings --fetch CN53L", "--from"),
        ("soundings --fetch CN53L --from 2009-01-03 --to 2009-01-02", "before the start"),
        ("soundings --fetch CN53L --from 2009-01-02 --to 2009-01-02", "offline"),
        ("plan IO91 --beacons log.adi", "not a beacon list"),
        ("opening IO91 JN45", "--freq"),
        ("--port 0", "'0'"),
        ("fly", "'fly'"),
    ],
)
def test_bad_input_is_one_line_and_status_2(command, files, words, named):
    assert named in command.refusal(*words.split())


def test_a_port_in_use(command):
    with socket.create_server(("localhost", 0)) as taken:
        assert "cannot listen" in command.refusal("app", "--port", taken.getsockname()[1])


@pytest.mark.parametrize("more", [[], ["--map", "map.html"]])
def test_csv_goes_to_standard_output_and_the_rest_elsewhere(command, files, more):
    assert command("check", "log.adi", "--csv", "--skipped", "skipped.csv", *more) == 0
    assert [row["call_b"] for row in csv.DictReader(io.StringIO(command.out))] == ["Q7AAA", "Q5BBB"]
    assert "1 skipped" in command.err
    assert (files / "skipped.csv").read_text().splitlines()[1].startswith("log.adi,3,")
    (files / "again.csv").write_text(command.out, newline="")
    assert [c["locator_b"] for c in command.json("check", "again.csv")["contacts"]] == ["QE38eu", "PF95mk"]


def test_a_file_s_text_cannot_steer_the_terminal(command, files):
    (files / "log.adi").write_text(adif(call="A\x1b[2JB"))
    assert command("check", "log.adi") == 0
    assert "A [2JB" in command.out


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_an_interrupted_or_failed_export_leaves_the_file_whole(command, files, monkeypatch, failure):
    def fail(_):
        raise failure

    (files / "map.html").write_text("the old map")
    before = set(files.iterdir())
    monkeypatch.setattr(os, "fsync", fail)
    assert command("path", "IO91", "JN45", "--map", "map.html") in (2, 130)
    assert ((files / "map.html").read_text(), set(files.iterdir())) == ("the old map", before)


@pytest.mark.parametrize("style", [["--csv"], ["--json"], ["--csv", "--skipped", "skipped.csv"]])
def test_a_closed_pipe_is_quiet(files, style):
    (files / "log.adi").write_text(adif() * 5000)
    with subprocess.Popen([*GEO_ES, "check", "log.adi", *style], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.readline()
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 0)


@pytest.mark.parametrize("code_page", ["cp437", "cp1252", "ascii"])
def test_output_on_a_windows_code_page(code_page):
    settings = os.environ | {"PYTHONIOENCODING": code_page}
    for words, expected in (
        (["check", "-"], b"Q7??"),
        (["check", "-", "--csv"], "Q7日本".encode()),
        (["path", "IO91", "JN45"], b"Elevation"),
    ):
        run = subprocess.run(
            [*GEO_ES, *words], input=adif(call="Q7日本").encode(), capture_output=True, env=settings, check=True
        )
        assert expected in run.stdout


def test_a_plain_path_loads_nothing_heavy():
    code = (
        "import sys; from geo_es.cli.main import main; main(['path', 'VK7RAE', 'VK4CZ', '--json']); print(*sys.modules)"
    )
    loaded = set(
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    )
    assert "numpy" in loaded
    assert not loaded & {"streamlit", "folium", "altair", "pandas", "pyproj", "requests"}


def test_csv_files_are_marked_for_excel_but_a_pipe_is_not(command, tmp_path):
    (tmp_path / "log.csv").write_text("call,from,to\nQé,QG62,QE38\nQ2,QG62,é\n", encoding="utf-8")
    assert command("check", tmp_path / "log.csv", "--csv", "--skipped", tmp_path / "skipped.csv") == 0
    assert command.out.startswith("time_utc,") and "Qé" in command.out.replace("É", "é")
    assert command("plan", "IO91wm", "--watch-csv", tmp_path / "watch.csv", "--chirp", tmp_path / "chirp.csv") == 0
    assert "can transmit" in command.out + command.err
    starts = [(tmp_path / f"{name}.csv").read_bytes()[:3] for name in ("skipped", "watch", "chirp")]
    assert starts == [b"\xef\xbb\xbf", b"\xef\xbb\xbf", b"Loc"]


def test_a_zone_for_tables_does_not_move_a_typed_time_and_says_so(command):
    path = command.json("path", "IO91", "IM77", "--time", "2012-01-14 08:30", "--zone", "+09:00")
    assert path["time_utc"] == "2012-01-14T08:30:00Z"
    assert "--time is UTC" in command.err


@pytest.mark.parametrize("columns", [60, 80, 120])
@pytest.mark.parametrize(
    "words",
    [
        "hop --distance 900",
        "path VK7RAE VK4CZ --all",
        "check log.adi --all --soundings readings.csv",
        "plan IO91 --all",
    ],
)
def test_output_fits_the_terminal_and_loses_nothing(command, files, monkeypatch, columns, words):
    command(*words.split())
    wide = command.out
    monkeypatch.setenv("COLUMNS", str(columns))
    command(*words.split())
    assert [line for line in command.out.splitlines() if len(line) >= columns and not line.startswith("http")] == []
    assert set(command.out.split()) == set(wide.split())


def test_check_leads_with_its_verdict_and_keeps_the_long_table_for_all(command, files):
    far = [adif(call=f"Q{number}FAR", gridsquare="PF95mk") for number in range(30)]
    (files / "log.adi").write_text("".join([*far, adif(), adif(call="Q2ZZ", qso_date="20090105")]))
    assert command("check", "log.adi") == 0
    lines = command.out.splitlines()
    assert lines[0] == "2 contacts in view."
    assert "the readings of 2 days, from Camden." in lines[2]
    rows = [line for line in lines if line.startswith("  2009")]
    assert ["In view" in row for row in rows] == [True] * 2 + [False] * 8
    command("check", "log.adi", "--all")
    assert command.out.partition("was read as")[0].count("FAR") == 30


def test_each_help_ends_with_an_example_that_parses(capsys):
    for name in build_parser()._subparsers._group_actions[0].choices:
        with pytest.raises(SystemExit):
            parse_arguments([name, "--help"])
        program, *words = shlex.split(capsys.readouterr().out.splitlines()[-1])
        assert (program, parse_arguments(words).command) == ("geo-es", name)


def test_a_whole_record_stands_for_two_places_and_a_flag_wins(command):
    path = command.json("path", adif(), "--freq", 70)
    assert (path["a"]["locator"], path["b"]["locator"]) == ("QG62lp", "QE38eu")
    assert (path["time_utc"], path["freq_mhz"]) == ("2009-01-02T23:04:00Z", 70)
    decode = "240615_143000 50.313 Rx FT8 -10 0.2 1234 CQ Q4XXX FM02"
    assert "no locator for your own station. Give it with --home" in command.refusal("path", decode)
    for no_home_helps in (
        decode.replace(" FM02", "").replace("CQ", "Q1XXX") + " -05",
        "DX de Q4XXX: 50313.0 VK7RAE/B 2304Z",
    ):
        assert "--home" not in command.refusal("path", no_home_helps)
    assert command.json("path", decode, "--home", "FN42")["freq_mhz"] == 50.313
    assert command.json("path", "EM12", "--hops", 2, "FN31")["hops"] == 2
