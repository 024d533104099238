import json
import signal
import socket
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

from geo_es import check_log, plan_beacons
from geo_es.analysis.live.listener import source_event
from geo_es.cli.live.report import Reporter
from geo_es.services.journal.writer import Journal
from geo_es.services.notifying import Notifier
from tests.app.serving import free_port
from tests.made_up_air import HOME, call, decode, decodes, mqtt_message, others_opening, own_opening, status
from tests.services.air import MOSQUITTO, Radio, answers, broker, eventually, live, publish

SECRET = "s3cr3t-t0k3n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs signals, resource limits or /proc")


class _Inbox(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.messages.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(200)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def inbox():
    with HTTPServer(("127.0.0.1", 0), _Inbox) as server:
        server.messages, server.url = [], f"json://127.0.0.1:{server.server_port}/{SECRET}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_from_datagram_to_alert_through_a_kill_and_a_restart(tmp_path, inbox, command, monkeypatch):
    radio, journal, port = Radio(), tmp_path / "kept" / "j.sqlite", free_port()
    spots = own_opening(time.time() - 600, minutes=8)
    monkeypatch.setenv("GEO_ES_NOTIFY", f"json://127.0.0.1:{free_port()}/{SECRET}")
    with live(radio.flag, "--journal", journal, "--notify", inbox.url, "--no-browser", "--port", port) as first:
        assert [(event["event"], event["page_url"]) for event in first.events] == [
            ("ready", f"http://localhost:{port}/live")
        ]
        radio.send(status(), *decodes(spots[:8]))
        alert = first.next("alert", band="6m", senders=4, receivers=1)
        first.next("source", source="notify", state="down")
        assert [message["message"] for message in eventually(lambda: inbox.messages)] == [alert["text"]]
        eventually(lambda: answers(port))
        if sys.platform == "linux":
            (page,) = Path(f"/proc/{first.process.pid}/task/{first.process.pid}/children").read_text().split()
            assert not any(SECRET in Path(f"/proc/{page}/{name}").read_text() for name in ("cmdline", "environ"))
        first.process.kill()
        first.end()
        eventually(lambda: not answers(port))
        assert [path for path in journal.parent.iterdir() if SECRET.encode() in path.read_bytes()] == []
        assert SECRET not in str(first.events) + first.process.stderr.read()
    assert len(check_log(journal)) == len(first.all("spot")) == 8

    with live(radio.flag, "--journal", journal, "--no-page") as second:
        radio.send(status(), *decodes(spots))
        second.next("spot")
        ended_with = second.end(signal.SIGTERM)
        assert (second.all("alert"), second.process.stderr.read()) == ([], "")
    if sys.platform != "win32":  # where SIGTERM is a kill
        assert (ended_with, [path.name for path in journal.parent.iterdir()]) == (0, ["j.sqlite"])
    assert len(command.json("replay", journal, "--home", HOME)["alerts"]) == 1


@on_linux
@pytest.mark.skipif(not MOSQUITTO, reason="mosquitto is not installed")
def test_others_spots_are_kept_only_behind_an_alert(tmp_path):
    port, spots = free_port(), others_opening(time.time() - 500)
    far_off = others_opening(time.time() - 800, cloud="EM12")
    with broker(tmp_path, port), live(f"--pskreporter=127.0.0.1:{port}", "--band=6m", "--no-page") as listener:
        publish(port, [mqtt_message(spot) for spot in far_off + spots[::-1]])
        alert = listener.next("alert", band="6m")
        assert listener.end(signal.SIGINT) == 0
    assert listener.events[0]["sources"] == ["pskreporter"]
    assert len(check_log(tmp_path / "data/journal.sqlite")) == alert["spots"] <= len(spots)


def test_a_neighbour_s_cluster_spot_of_a_watched_beacon_is_an_alert():
    beacon = plan_beacons(HOME).watch_list[0]
    clock = time.strftime("%H%MZ", time.gmtime())
    spot = f"DX de Q1AA:  {1000 * beacon.freq_mhz:.1f}  {beacon.callsign}/B  559  {clock}"
    with (
        socket.create_server(("127.0.0.1", 0)) as node,
        live(f"--cluster=127.0.0.1:{node.getsockname()[1]}", "--call=Q9OWN", "--no-page") as listener,
        node.accept()[0] as line,
    ):
        line.sendall(f"{spot} IO91\r\n".encode())
        listener.next("spot", sender=beacon.callsign, sender_locator=beacon.locator)
        assert listener.next("alert", kind="beacon")["bearing_deg"] == pytest.approx(beacon.bearing_deg, abs=0.1)


@on_linux
def test_when_the_disk_is_full_it_stops_with_all_that_it_reported_kept(tmp_path):
    import resource

    radio, journal = Radio(), tmp_path / "j"
    with live(radio.flag, "--journal", journal, "--no-page") as listener:
        resource.prlimit(listener.process.pid, resource.RLIMIT_FSIZE, (60_000, 60_000))
        radio.send(status(), decode(time.time(), "CQ Q2BB JN61"))
        listener.next("spot")
        for number in range(1500):
            radio.send(decode(time.time(), f"CQ {call(number)} JN61"))
            time.sleep(0.0003)
        assert listener.end() == 2
        assert listener.process.stderr.read().startswith("geo-es: cannot keep the journal")
    assert [row["call_b"] for row in check_log(journal).contacts()] == [spot["sender"] for spot in listener.all("spot")]


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("--cluster 127.0.0.1:7300", "--cluster and --call go together"),
        ("--cluster 127.0.0.1 --call Q9OWN", "not HOST:PORT"),
        ("--cluster 127.0.0.1:7300 --call bye", "not a callsign"),
        ("--follow missing.txt", "cannot follow missing.txt"),
        ("--band 7m", "unknown band"),
        ("--journal-limit 0", "journal limit must be"),
        (f"--notify nonsense://{SECRET}", "notify URL number 1"),
        (f"--notfy json://127.0.0.1/{SECRET}", "unrecognized arguments: --notfy"),
    ],
)
def test_refusals(command, words, reason):
    assert reason in command.refusal("live", "--home", HOME, "--no-page", *words.split())
    assert SECRET not in command.err


def test_notifying_without_apprise_says_what_to_install(command, monkeypatch, inbox):
    monkeypatch.setitem(sys.modules, "apprise", None)
    assert '".[notify]"' in command.refusal("live", "--home", HOME, "--notify", inbox.url)


def test_a_source_that_stays_down_is_notified_once_and_its_words_cannot_steer_the_terminal(inbox, capsys, monkeypatch):
    reporter = Reporter(False, Notifier([inbox.url]))
    down = source_event(0, "wsjtx", "down", "\x1b[2Jgone", spots=3, dropped=1, last_spot_age_s=600)
    reporter.report([down])
    monkeypatch.setattr("geo_es.cli.live.report.NOTIFY_DOWN_AFTER_S", 0)
    reporter.report([down, down])
    eventually(lambda: inbox.messages)
    reporter.finish()
    assert [message["title"] for message in inbox.messages] == ["geo-es: The radio program is down"]
    assert capsys.readouterr().out.splitlines()[0] == (
        "00:00:00  The radio program is down:  [2Jgone. 3 spots, the last 10 minutes ago. "
        "1 came too fast, and were dropped."
    )


@on_linux
def test_it_learns_calls_from_the_program_s_folder_and_its_home_from_the_program(tmp_path):
    radio, spots, folder = Radio(), own_opening(time.time() - 300), tmp_path / "programs" / "WSJT-X - rig"
    folder.mkdir(parents=True)
    (folder / "CALL3.TXT").write_text("".join(f"{spot.sender},{spot.sender_locator},,,\n" for spot in spots))
    has_begun = threading.Event()

    def keep_sending_status():
        while not has_begun.wait(0.1):
            radio.send(status())

    threading.Thread(target=keep_sending_status, daemon=True).start()
    with live(radio.flag, "--no-page", home=None) as listener:
        has_begun.set()
        radio.send(*(decode(spot.time_s, f"Q9OWN {spot.sender} -07") for spot in spots))
        assert listener.next("alert")["bearing_deg"] == pytest.approx(120, abs=0.5)
        assert listener.end(signal.SIGTERM) == 0
    ready = listener.events[0]
    assert (ready["home"]["locator"], ready["call_files"]) == (HOME, [str(folder / "CALL3.TXT")])
    assert "from your radio program" in ready["notes"][-1]
    assert [path.name for path in folder.iterdir()] == ["CALL3.TXT"]


def test_with_no_home_it_takes_the_followed_file_s_or_the_last_one_or_asks(tmp_path, command):
    log = tmp_path / "ALL.TXT"
    log.write_text("")
    assert "--home IO91wm" in command.refusal("live", "--follow", log, "--no-page")
    for home in ("JO02ab", "KP20", "JO02ab"):
        Journal(tmp_path / "data/journal.sqlite", home, 1).close()
    for sent, home in (("", "JO02ab"), ("JO02", "JO02ab"), ("JN58", "JN58")):
        log.write_text(f"240615_120000    50.313 Tx FT8      0  0.0 1500 CQ Q9OWN {sent}\n")
        with live("--follow", log, "--no-page", home=None) as listener:
            assert listener.events[0]["home"]["locator"] == home
