import socket
import sys
import time
from contextlib import ExitStack, suppress

import pytest

from geo_es.analysis.live.headline import headline
from geo_es.errors import InputError
from geo_es.services.feeds.cluster import ClusterFeed
from geo_es.services.feeds.follow import FollowFeed
from geo_es.services.feeds.pskreporter import PskReporterFeed
from geo_es.services.feeds.wsjtx import WsjtxFeed
from geo_es.services.ports import Address, parse_address
from tests.app.serving import free_port
from tests.made_up_air import across, call, datagram, decode, mqtt_message, status
from tests.services.air import MOSQUITTO, PATIENCE_S, Radio, broker, eventually, publish

GROUP = "239.255.73.73"


@pytest.fixture
def started(monkeypatch):
    monkeypatch.setattr("geo_es.services.feeds.feed.FIRST_DELAY_S", 0.05)
    monkeypatch.setattr("geo_es.services.feeds.follow.POLL_S", 0.01)
    with ExitStack() as stack:

        def start(feed):
            feed.start()
            stack.callback(feed.stop)
            return feed

        yield start


def becomes(feed, state, words=""):
    def check():
        now = feed.status(time.time())
        return now if now["state"] == state and words in now["detail"] else None

    return eventually(check)


def senders(feed):
    return [spot.sender for spot in eventually(feed.take)]


def test_wsjtx_is_heard_never_answered_and_missed_when_it_goes(started, monkeypatch):
    radio = Radio()
    feed = started(WsjtxFeed(Address(*radio.address)))
    assert becomes(feed, "waiting")["last_spot_age_s"] is None
    radio.send(b"noise", status(), decode(time.time(), "CQ Q2BB JN61"))
    assert senders(feed) == ["Q2BB"]
    assert becomes(feed, "up", "WSJT-X on 50 MHz")["unreadable"] == 1
    assert feed.status(time.time() + 100)["last_spot_age_s"] in range(100, 100 + PATIENCE_S)
    radio.send(status(14_074_000))
    becomes(feed, "silent", "14 MHz, but geo-es watches only 25 to 300 MHz")
    radio.send(datagram(6))
    becomes(feed, "down", "has closed")
    radio.send(datagram(0))
    becomes(feed, "up")
    monkeypatch.setattr("geo_es.services.feeds.wsjtx.GONE_AFTER_S", 0)
    becomes(feed, "down", "heartbeat has stopped")
    radio.socket.setblocking(False)
    with pytest.raises(BlockingIOError):
        radio.socket.recv(100)


def other_program(address):
    other = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    other.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    other.settimeout(PATIENCE_S)
    other.bind(address)
    return other


def test_a_port_is_never_taken_from_another_program():
    radio = Radio()
    with other_program(radio.address), pytest.raises(InputError, match=r"another program has that port.*multicast"):
        WsjtxFeed(Address(*radio.address))


@pytest.mark.skipif(sys.platform != "linux", reason="multicast on the loopback interface is tried only on Linux")
def test_multicast_reaches_every_listener_and_leaves_unicast_alone(started, monkeypatch):
    monkeypatch.setattr("geo_es.services.feeds.udp_port.DEFAULT_INTERFACE", "127.0.0.1")  # join no real network
    radio = Radio(GROUP)
    with other_program(("127.0.0.1", radio.address[1])) as other:
        feeds = [started(WsjtxFeed(Address(*radio.address))) for _ in range(2)]
        radio.send(status(), decode(time.time(), "CQ Q2BB JN61"))
        assert [senders(feed) for feed in feeds] == [["Q2BB"]] * 2
        radio.socket.sendto(b"for the other", other.getsockname())
        assert other.recv(100) == b"for the other"


def append(path, text):
    with path.open("a") as file:
        file.write(text)


def erased(path):
    with suppress(PermissionError):  # on Windows, at the instant that it is read
        path.unlink()
    return not path.exists()


def wsjtx_line(sender, time_s=None):
    return f"{time.strftime('%y%m%d_%H%M%S', time.gmtime(time_s))}  50.313 Rx FT8  -7  0.1 1500 CQ {sender} JN61\n"


def test_all_txt_is_followed_as_it_grows_and_is_replaced(started, tmp_path, monkeypatch):
    path = tmp_path / "ALL.TXT"
    path.write_text(wsjtx_line("Q1OLD"))
    monkeypatch.setattr("geo_es.services.feeds.feed.FIRST_DELAY_S", 300)  # an erased file must bring no delay
    feed = started(FollowFeed(path))
    append(path, wsjtx_line("Q1WAV", 1e9) + wsjtx_line("Q1AA") + wsjtx_line("Q1BB")[:-8])
    assert senders(feed) == ["Q1AA"]
    append(path, wsjtx_line("Q1BB")[-8:])
    assert senders(feed) == ["Q1BB"]
    path.write_text(wsjtx_line("Q1CC"))
    assert senders(feed) == ["Q1CC"]
    eventually(lambda: erased(path))
    becomes(feed, "waiting", "there is no ALL.TXT now")
    path.write_text(wsjtx_line("Q1DD"))  # as long as the file before it
    assert senders(feed) == ["Q1DD"]
    becomes(feed, "up")
    append(path, wsjtx_line("Q1EE").replace("50.313", "14.074"))
    becomes(feed, "silent", "14 MHz")


def test_a_followed_log_keeps_the_snr_and_may_be_quiet(started, tmp_path):
    (path := tmp_path / "ALL.TXT").touch()
    feed = started(FollowFeed(path))
    append(path, wsjtx_line("Q1AA"))
    assert eventually(feed.take)[0].snr_db == -7
    later_s = time.time() + 1000
    snapshot = {"time_s": later_s, "clouds": [], "far": [], "heard": [], "alerts": []}
    verdict = headline(snapshot | {"sources": [feed.status(later_s)]})
    assert (verdict.words, "radio program is running" in verdict.next_step) == ("Quiet", True)


def test_jtdx_s_dial_is_found_in_the_past_and_kept_into_the_next_month(started, tmp_path):
    stamp = time.strftime("%Y%m%d_%H%M%S", time.gmtime())
    (tmp_path / "202405_ALL.TXT").write_text(f"{stamp}  50.313 MHz  FT8\n")
    feed = started(FollowFeed(tmp_path / "202405_ALL.TXT"))
    (tmp_path / "202406_ALL.TXT").write_text(f"{stamp} -7  0.1 1500 ~ CQ Q1AA JN61\n")
    (spot,) = eventually(feed.take)
    assert (spot.sender, spot.freq_mhz, spot.mode) == ("Q1AA", 50.313, "FT8")


@pytest.mark.skipif(not MOSQUITTO, reason="mosquitto is not installed")
def test_psk_reporter_through_a_restart_of_a_real_broker(started, tmp_path):
    port = free_port()
    feed = started(PskReporterFeed(Address("127.0.0.1", port), ["6m"]))
    becomes(feed, "down", "refused")
    for number in (1, 2):
        with broker(tmp_path, port):
            becomes(feed, "up", "subscribed to 6m")
            wanted, unwanted = mqtt_message(across(time.time(), number, 1)), mqtt_message(across(1, 9, 9), "20m")
            publish(port, [unwanted, (wanted[0], "not JSON"), wanted])
            assert senders(feed) == [call(number)]
        assert becomes(feed, "down")["unreadable"] == number


@pytest.fixture
def node():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE_S)
        yield server


def answer(line, question):
    line.settimeout(PATIENCE_S)
    line.sendall(question)
    return line.recv(100)


def test_a_cluster_is_logged_in_to_again_after_it_hangs_up(started, node, monkeypatch):
    monkeypatch.setenv("GEO_ES_CLUSTER_PASSWORD", "sesame")
    feed = started(ClusterFeed(Address(*node.getsockname()), "q9own-2"))
    for _ in range(2):
        with node.accept()[0] as line:
            assert answer(line, b"\xff\xfb\x01Welcome\r\nlogin: ") == b"Q9OWN-2\r\n"
            assert answer(line, b"password: ") == b"sesame\r\n"
            assert answer(line, b"Hello\r\nQ9OWN-2 de Q1NODE 1200Z >\r\n") == b"set/ve7cc\r\n"
            line.sendall(b"x" * 200_000 + b"\r\nDX de Q1AA: 50313.0 Q2")
            line.sendall(b"BB IO91<>JN61 1200Z\a\r\n")
            assert senders(feed) == ["Q2BB"]
            assert "sesame" not in str(becomes(feed, "up"))


def test_the_delay_grows_and_a_password_is_asked_for_by_name(started, node):
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    for _ in range(3):
        with node.accept()[0] as line:
            answer(line, b"Please enter your call: ")
            answer(line, b"password: ")
    becomes(feed, "down", "GEO_ES_CLUSTER_PASSWORD; trying again after 0.2 s")  # after 0.05 and 0.1


def test_a_cluster_that_falls_silent_is_nudged_and_then_given_up(started, node, monkeypatch):
    monkeypatch.setattr("geo_es.services.feeds.cluster.NUDGE_AFTER_S", 0.4)
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    with node.accept()[0] as line:
        answer(line, b"login: ")
        assert line.recv(100) == b"\r\n"
        becomes(feed, "down", "has stopped answering")


def test_addresses():
    usual = Address("127.0.0.1", 2237)
    assert [str(parse_address(text, usual)) for text in ("", "2238", GROUP, "[::1]:5")] == [
        "127.0.0.1:2237",
        "127.0.0.1:2238",
        f"{GROUP}:2237",
        "[::1]:5",
    ]
    for text in ("localhost", "localhost:0", "localhost:65536", "a b:1", ":7300"):
        with pytest.raises(InputError, match="not HOST:PORT"):
            parse_address(text)
