"""`geo-es live` with no flags, beside made-up settings of the radio programs."""

import errno
import os
import socket
import subprocess
import sys
import time

import pytest

from geo_es.cli.arguments import parse_arguments
from geo_es.cli.live.sources import Sources
from geo_es.readers.logs.spots.datagram_spots import DatagramSpots
from geo_es.services.ports import Address
from geo_es.services.radio_programs import folders as radio_folders
from geo_es.services.radio_programs.settings import find_radio_settings
from tests.app.serving import ROOT
from tests.made_up_air import decode, status
from tests.services.air import Radio, live
from tests.services.test_feeds import append, other_program, wsjtx_line


@pytest.fixture
def programs(tmp_path):
    return tmp_path / "programs"


def set_up(programs, address, name="WSJT-X", call="Q9OWN", locator="JO02ab", saved_s=1e9):
    folder = programs / name
    folder.mkdir(parents=True)
    (folder / f"{name}.ini").write_bytes(
        "[Common]\r\nMyGrid=AB12\r\n\r\n[Configuration]\r\nFont=@Variant(\\0\\x7f%=\xff)\r\n"
        f"MyCall={call}\r\nMyGrid={locator}\r\nUDPServer={address[0]}\r\nUDPServerPort={address[1]}\r\n\r\n"
        "[MultiSettings]\r\nHoliday\\Configuration\\MyGrid=IM67\r\n".encode("latin-1")
    )
    os.utime(folder / f"{name}.ini", (saved_s, saved_s))
    return folder


def files(folder):
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()}


def test_with_no_flags_it_goes_by_the_program_used_last_and_changes_nothing(programs):
    radio = Radio()
    folder = set_up(programs, radio.address, "JTDX", saved_s=1.1e9)
    (folder / "CALL3.TXT").write_text("Q2BB,JN61,,,\n")
    set_up(programs, ("127.0.0.1", 9), "WSJT-X - old rig", locator="KP20")
    set_up(programs, ("127.0.0.1", 8), call="", locator="", saved_s=1.2e9)
    before = files(programs)
    with live("--no-page", home=None) as listener:
        radio.send(status(), decode(time.time(), "CQ Q2BB JN61"))
        listener.next("spot", sender="Q2BB")
    ready = listener.events[0]
    assert (ready["home"]["locator"], ready["call_files"]) == ("JO02ab", [str(folder / "CALL3.TXT")])
    said = " ".join(ready["notes"])
    assert f"JTDX in {folder}: call Q9OWN, locator JO02ab, UDP server 127.0.0.1:{radio.address[1]}" in said
    assert "WSJT-X - old rig sends to 127.0.0.1:9, which is not listened to" in said
    assert files(programs) == before


def test_a_flag_wins_and_the_cluster_gets_the_call(programs):
    radio = Radio()
    set_up(programs, ("127.0.0.1", 9), call="Q9OWN/P")
    with socket.create_server(("127.0.0.1", 0)) as node:
        for flags, login in (([], b"Q9OWN-14\r\n"), (["--call=Q8NEW-3"], b"Q8NEW-3\r\n")):
            cluster = f"--cluster=127.0.0.1:{node.getsockname()[1]}"
            with live(radio.flag, cluster, *flags, "--no-page", home="KP20") as listener, node.accept()[0] as line:
                line.sendall(b"login: ")
                assert line.recv(100) == login
                radio.send(status())
                listener.next("source", source="wsjtx", state="up")
            assert listener.events[0]["home"]["locator"] == "KP20"
            assert any("unset/dxgrid" in note for note in listener.events[0]["notes"])


def test_a_second_start_is_refused_until_the_first_has_ended_however_it_ends(programs, command):
    set_up(programs, Radio().address)
    with live("--no-page", home=None) as first:
        assert "already listening" in command.refusal("live", "--no-page")
        with live(Radio().flag, "--no-page") as second_radio:
            assert second_radio.events[0]["journal"] == first.events[0]["journal"]
    with live("--no-page", home=None) as after_a_kill:
        assert after_a_kill.events[0]["sources"] == ["wsjtx"]
        assert "Your home, JO02ab, is from your radio program" in after_a_kill.events[0]["notes"][-1]


def test_a_port_that_another_program_has_is_left_to_it_and_the_log_is_read(programs):
    radio = Radio()
    folder = set_up(programs, radio.address)
    with other_program(radio.address) as other, live("--no-page", home=None) as listener:
        radio.send(b"for the other")
        assert other.recv(100) == b"for the other"
        append(folder / "2026-12-ALL.TXT", wsjtx_line("Q1AA"))
        listener.next("spot", sender="Q1AA", source="follow")
    assert any("such as GridTracker" in note for note in listener.events[0]["notes"])


@pytest.mark.parametrize("host", ["192.0.2.7", "shack-pc", "0.0.0.0", "", "not an address"])
def test_an_address_that_is_not_this_computer_s_is_not_bound(programs, monkeypatch, host):
    def refuse(_):
        raise OSError(errno.EADDRNOTAVAIL, "as the system answers a bind to another computer's address")

    # Any address could be a real neighbour's, so no real socket is tried. A test in a network of its own does that.
    monkeypatch.setattr("geo_es.services.feeds.udp_port._socket_for", refuse)
    monkeypatch.setattr("geo_es.services.feeds.udp_port.open_port", lambda *_: pytest.fail("it was bound"))
    set_up(programs, (host, 9))
    sources = Sources(parse_arguments(["live"]))
    assert [feed.name for feed in sources.feeds] == ["follow"]
    assert sources.notes[-1].endswith(("which is not this computer.", "has no UDP server set."))


def test_mshv_s_settings_lie_beside_it(programs):
    folder = programs / "MSHV_276" / "settings"
    folder.mkdir(parents=True)
    (folder / "ms_macros").write_text("[ms_macros]\nmacr_my_call=Q9OWN\nmacr_my_loc=KN23AA\n")
    (folder / "ms_stinfonet").write_text(
        "udp_server=reports.example\nudp_port=4739\nudp_broad_server=239.255.0.1\nudp_broad_port=2240\n"
    )
    (programs / "MSHV.zip").write_bytes(b"")
    (found,) = find_radio_settings()
    assert (found.program, found.call, found.locator) == ("MSHV", "Q9OWN", "KN23AA")
    assert (found.address, found.log_folder) == (Address("239.255.0.1", 2240), folder.parent / "AllTxtMonthly")


@pytest.mark.parametrize(
    ("call", "locator", "taken"),
    [
        ("LZ2HV", "KN23SF", ("", "")),
        ("Q9OWN", "KN23sf", ("Q9OWN", "")),
        ("LZ2HV", "JO02ab", ("", "JO02ab")),
        ("LZ0QQQ", "KN23SF", ("LZ0QQQ", "KN23SF")),
    ],
)
def test_what_mshv_is_shipped_with_is_not_the_user_s(programs, call, locator, taken):
    folder = programs / "MSHV" / "settings"
    folder.mkdir(parents=True)
    (folder / "ms_macros").write_text(f"macr_my_call={call}\nmacr_my_loc={locator}\n")
    (found,) = find_radio_settings()
    assert (found.call, found.locator) == taken
    heard, now_s = DatagramSpots(), time.time()
    sent = status(locator=locator, program="MSHV").replace(b"\5Q9OWN", bytes([len(call)]) + call.encode())
    heard.parse(sent, "127.0.0.1", 1, now_s)
    spot = heard.parse(decode(now_s, "CQ Q2BB JN61", program="MSHV"), "127.0.0.1", 1, now_s)
    assert (spot.receiver, spot.receiver_locator, heard.own_locator()) == (*taken, taken[1])


@pytest.mark.parametrize("name", ["WS", "WS - IC7300"])
def test_wsjt_x_improved_is_found_by_its_new_name_and_no_namesake_is(programs, name):
    set_up(programs, ("", 9))
    folder = set_up(programs, ("", 9), name, saved_s=1.1e9)
    for other in ("WSL", "WSMAP"):
        set_up(programs, ("", 9), other, saved_s=1.2e9)
    assert [found.program for found in find_radio_settings()] == [name, "WSJT-X"]
    assert f"Its log in {folder} is read" in Sources(parse_arguments(["live"])).notes[-1]


@pytest.mark.parametrize("settings", ["data/WSJT-X/WSJT-X.ini", "config/WSJT-X.ini"])
def test_the_usual_places_of_windows_and_of_linux(tmp_path, monkeypatch, settings):
    monkeypatch.setattr(radio_folders, "user_data_path", lambda: tmp_path / "data")
    monkeypatch.setattr(radio_folders, "user_config_path", lambda: tmp_path / "config")
    monkeypatch.setattr(radio_folders, "sys", type("Linux", (), {"platform": "linux"}))
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    monkeypatch.delenv(radio_folders.FOLDERS_VARIABLE)
    (tmp_path / "data/WSJT-X").mkdir(parents=True)
    (tmp_path / "config").mkdir()
    (tmp_path / settings).write_text("[Configuration]\nMyCall=q9own\nUDPServer=localhost\n")
    (found,) = find_radio_settings()
    assert (found.call, str(found.address), found.log_folder) == ("Q9OWN", "127.0.0.1:2237", tmp_path / "data/WSJT-X")


def test_with_nothing_found_it_says_what_to_do_and_goes_on_when_that_is_done():
    radio = Radio()
    command = [sys.executable, "-m", "geo_es", "live", radio.flag, "--no-page"]
    with subprocess.Popen(command, cwd=ROOT, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert "were found on this computer. Start your radio program" in process.stderr.readline()
            radio.send(status())
            assert process.stdout.readline().startswith("Watching")
        finally:
            process.kill()
