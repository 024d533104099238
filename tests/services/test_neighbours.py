"""The feeds beside other programs: a logger on the same node, a listener on the same port, and a log that changes."""

import errno
import os
import shutil
import socket
import subprocess
import sys
import time

import pytest

from geo_es.readers.logs.spots.network import parse_cluster_line
from geo_es.services.feeds import udp_port
from geo_es.services.feeds.cluster import ClusterFeed
from geo_es.services.feeds.follow import FollowFeed
from geo_es.services.feeds.wsjtx import PortTaken, WsjtxFeed
from geo_es.services.ports import Address
from tests.app.serving import ROOT
from tests.made_up_air import decode, status
from tests.services.air import Radio, eventually
from tests.services.test_feeds import GROUP, answer, append, becomes, node, senders, started, wsjtx_line

__all__ = ["node", "started"]  # fixtures

PROMPT = b"Hello\r\nQ9OWN-14 de Q1NODE 1200Z >\r\n"


def logged_in(node):
    line = node.accept()[0]
    answer(line, b"login: ")
    answer(line, PROMPT)
    return line


def is_left_alone(node):
    node.settimeout(0.5)  # ten times the first delay
    with pytest.raises(TimeoutError):
        node.accept()
    return True


@pytest.mark.parametrize(
    ("call", "login"),
    [("Q9OWN", "Q9OWN-14"), ("q9own-2", "Q9OWN-2"), ("Q9OWN-0", "Q9OWN"), ("EA8/Q9OWN/P", "Q9OWN-14")],
)
def test_the_login_is_not_the_logger_s_and_only_what_was_asked_for_can_last(started, node, call, login):
    feed = started(ClusterFeed(Address(*node.getsockname()), call, ["set/skimmer"]))
    with node.accept()[0] as line:
        assert answer(line, b"login: ") == f"{login}\r\n".encode()
        assert answer(line, PROMPT) == b"set/ve7cc\r\nset/skimmer\r\n"
        feed.stop()
        assert line.recv(100) == b""


def test_spots_in_the_form_that_set_ve7cc_brings(started, node):
    def spot(comment, spotter):
        stamp = time.strftime("%d-%b-%Y^%H%MZ", time.gmtime(now_s))
        return f"CC11^50313.0^Q2BB^{stamp}^{comment}^{spotter}^1^2^Q1NODE^28^15^27^14^^^I^G^JN61^IO91\r\n".encode()

    feed, now_s, spots = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN")), time.time() - 600, []
    with logged_in(node) as line:
        line.sendall(spot("FT8 loud", "Q1AA") + spot("CW 12 dB 18 WPM", "Q9OWN-#"))
        eventually(lambda: spots.extend(feed.take()) or len(spots) == 2)
    typed, skimmed = spots
    assert typed[:7] == (now_s // 60 * 60, "Q2BB", "JN61", "Q1AA", "IO91", 50.313, "FT8")
    assert (typed.is_own, skimmed.is_own, skimmed.snr_db) == (False, True, 12)


def test_dropped_for_another_login_it_shows_the_words_and_never_calls_back(started, node):
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    with logged_in(node) as line:
        line.sendall(b"Reconnected as Q9OWN-14 at 127.0.0.1, this one is closed\r\nQ9OWN-14 de Q1NODE >\r\n")
    detail = becomes(feed, "down", '"Reconnected as Q9OWN-14 at 127.0.0.1, this one is closed"')["detail"]
    assert "trying again" not in detail
    assert is_left_alone(node)


@pytest.mark.parametrize("ending", [b"", b"\r\n", b"\r\nlogin: "])
def test_refused_it_shows_the_words_but_no_password_and_waits_an_hour(started, node, monkeypatch, ending):
    monkeypatch.setenv("GEO_ES_CLUSTER_PASSWORD", "sesame")
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    with node.accept()[0] as line:
        answer(line, b"Welcome\r\nlogin: ")
        answer(line, b"password: ")
        line.sendall(b"Sorry, sesame is wrong\a" + ending)
    becomes(feed, "down", 'refused Q9OWN-14, saying "Sorry, ... is wrong"; trying again after 60 minutes')
    assert is_left_alone(node)


@pytest.mark.parametrize("commands", [[], ["set/ft8"]])
@pytest.mark.parametrize("again", [b"login: ", b"Q9OWN-14\r\nlogin: ", b"Welcome\r\nPlease enter your call: "])
def test_cc_cluster_s_repeated_question_is_no_refusal_and_ft8_must_be_asked_for(started, node, again, commands):
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN", commands))
    with node.accept()[0] as line:
        answer(line, b"Running CC Cluster software version 3\r\nlogin: ")
        line.sendall(again)
        eventually(lambda: feed._is_asked_again)  # so that it has come in a packet of its own
        sent = answer(line, b"Hello\r\nQ9OWN-14 de Q1NODE 1200Z CCC >\r\n")
        assert sent.decode().split() == ["set/ve7cc", *commands]
        assert ("SET/FT8" in becomes(feed, "up")["detail"]) == (not commands)


def test_a_node_that_objects_and_then_waits_for_another_call_has_refused(started, node, monkeypatch):
    monkeypatch.setattr("geo_es.services.feeds.cluster.REFUSED_AFTER_S", 0)
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    with node.accept()[0] as line:
        answer(line, b"login: ")
        line.sendall(b"Not a valid call\r\nlogin: ")
        becomes(feed, "down", 'refused Q9OWN-14, saying "Not a valid call"; trying again after 60 minutes')


def test_a_node_that_rejects_set_ve7cc_is_read_as_it_is(started, node):
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    with logged_in(node) as line:
        line.sendall(b"Unknown command\r\nQ9OWN-14 de Q1NODE arc6>\r\nDX de Q1AA: 50313.0 Q2BB IO91<ES>JN61 1200Z\r\n")
        assert eventually(feed.take)[0][1:5] == ("Q2BB", "JN61", "Q1AA", "IO91")
        assert feed.status(time.time() + 1000)["state"] == "up"


@pytest.mark.parametrize("comment", ["^", "tnx ^^", "up^2^3", "^_^ 73", "via^Q3CC", "^" * 14, "loud^JO01"])
@pytest.mark.parametrize("ending", ["", "^192.0.2.1", "^^^^^"])
def test_carets_in_a_comment_move_neither_the_spotter_nor_the_squares(comment, ending):
    line = f"CC11^50313.0^Q2BB^15-Jun-2024^1200Z^{comment}^Q1AA^1^2^Q1NODE^28^15^27^14^^^I^G^JN61^IO91{ending}"
    plain = line.replace(f"Z^{comment}^", f"Z^{comment.replace('^', ' ')}^")
    spot = parse_cluster_line(line, 0)
    assert (spot.sender, spot.receiver, spot.receiver_locator) == ("Q2BB", "Q1AA", "IO91")
    assert spot == parse_cluster_line(plain, 0)


def test_dropped_three_times_without_a_word_it_waits_an_hour(started, node):
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    for _ in range(3):
        logged_in(node).close()
    becomes(feed, "down", "closed the connection; trying again after 60 minutes")
    assert is_left_alone(node)


def test_a_node_that_sends_only_hf_is_told_of_until_it_sends_more(started, node):
    feed = started(ClusterFeed(Address(*node.getsockname()), "Q9OWN"))
    with logged_in(node) as line:
        line.sendall(b"DX de Q1AA: 28074.0 Q2BB 1200Z\r\n" * 100)
        detail = becomes(feed, "up", '--cluster-command "SET/FILTER DXBM/OFF"')["detail"]
        assert '"accept/spots all" for DXSpider, which heeds it from the next login' in detail
        line.sendall(b"DX de Q1AA: 50313.0 Q2BB 1200Z\r\n")
        eventually(lambda: feed.status(time.time())["detail"].endswith("as Q9OWN-14"))


# A second bind by the same user, from Microsoft's table: ok, in Use, or Access denied. Columns are in the rows' order.
MICROSOFT_S_TABLE = {
    ("default", "all"): "U.A.U.",
    ("default", "one"): ".U.AUU",
    ("reuse", "all"): "U...U.",
    ("reuse", "one"): ".U..UU",
    ("exclusive", "all"): "UAAAUA",
    ("exclusive", "one"): ".U.AUU",
}


@pytest.fixture
def windows_port(monkeypatch):
    """Stand in for Windows' sockets. Yields how the one port is held; no real port is bound."""
    holders = []

    class WindowsSocket:
        option, held = "default", None

        def setsockopt(self, level, name, _):
            if level == socket.SOL_SOCKET:
                self.option = {socket.SO_REUSEADDR: "reuse", -5: "exclusive"}.get(name, self.option)

        def bind(self, address):
            wanted = self.option, "one" if address[0] else "all"
            for holder in holders:
                outcome = MICROSOFT_S_TABLE[holder][list(MICROSOFT_S_TABLE).index(wanted)]
                if outcome != ".":
                    raise OSError(errno.EADDRINUSE if outcome == "U" else 10013, "refused")
            self.held = wanted
            holders.append(wanted)

        def recvfrom(self, _):
            time.sleep(0.01)
            raise TimeoutError

        def close(self, *_):
            if self.held:
                holders.remove(self.held)

        def settimeout(self, _):
            return self

        def __enter__(self):
            return self

        __exit__ = close

    monkeypatch.setattr(udp_port, "IS_WINDOWS", True)
    monkeypatch.setattr(udp_port, "_socket_for", lambda _: WindowsSocket())
    return holders


@pytest.mark.parametrize("holder", MICROSOFT_S_TABLE)
def test_by_microsoft_s_table_no_held_port_is_taken(windows_port, holder):
    windows_port.append(holder)
    with pytest.raises(PortTaken):
        WsjtxFeed(Address("127.0.0.1", 9))
    assert windows_port == [holder]


def test_by_microsoft_s_table_the_port_is_left_to_a_program_that_comes_later(windows_port, started, monkeypatch):
    monkeypatch.setattr("geo_es.services.feeds.wsjtx.LOOK_FOR_NEIGHBOUR_EVERY_S", 0)
    feed = started(WsjtxFeed(Address("127.0.0.1", 9)))
    time.sleep(0.1)
    becomes(feed, "waiting")
    windows_port.append(("reuse", "all"))
    becomes(feed, "down", "has left it the datagrams")
    assert windows_port == [("reuse", "all")]


def test_by_microsoft_s_table_a_group_is_shared_only_with_those_who_share(windows_port):
    windows_port.append(("reuse", "all"))
    WsjtxFeed(Address(GROUP, 9))
    for option in ("default", "exclusive"):
        windows_port[:] = [(option, "all")]
        with pytest.raises(PortTaken):
            WsjtxFeed(Address(GROUP, 9))


def test_on_windows_a_group_s_port_is_left_when_unicast_comes_to_it(started, monkeypatch):
    radio = Radio()
    monkeypatch.setattr(udp_port, "IS_WINDOWS", True)
    monkeypatch.setattr(udp_port, "DEFAULT_INTERFACE", "127.0.0.1")
    feed = started(WsjtxFeed(Address(GROUP, radio.address[1]), unicast_programs=["WSJT-X"]))
    radio.send(status())
    becomes(feed, "down", f"Set the UDP server of WSJT-X to {GROUP}")
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other:
        other.bind(radio.address)


_A_NETWORK_OF_OUR_OWN = (
    "ip link set lo up && ip link add lan type veth peer name far && ip addr add 192.0.2.1/24 dev lan && "
    "ip link set lan up && ip link set far up && ip route add default dev lan"
)


def hear_a_sender_that_chooses_no_interface():
    feed, sender = WsjtxFeed(Address(GROUP, 2237)), socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    feed.start()
    for content in (status(), decode(time.time(), "CQ Q2BB JN61")):
        sender.sendto(content, (GROUP, 2237))
    assert senders(feed) == ["Q2BB"]
    assert [udp_port.is_this_computer(f"192.0.2.{last}") for last in (1, 2, 255)] == [True, False, False]


def test_the_multicast_of_jtdx_and_mshv_is_heard():
    """In a network namespace, so that nothing leaves this test."""
    apart = ["unshare", "-rn", "sh", "-c"]
    if not shutil.which("unshare") or subprocess.run([*apart, _A_NETWORK_OF_OUR_OWN], check=False).returncode:
        pytest.skip("it needs unshare and ip")
    code = f"import {__name__} as tests; tests.hear_a_sender_that_chooses_no_interface()"
    subprocess.run([*apart, f'{_A_NETWORK_OF_OUR_OWN} && "$0" -c "$1"', sys.executable, code], cwd=ROOT, check=True)


@pytest.mark.skipif(sys.platform != "linux", reason="multicast on the loopback interface is tried only on Linux")
def test_another_computer_s_multicast_is_heard_only_if_asked_for(started, monkeypatch):
    radio = Radio(GROUP)
    monkeypatch.setattr(udp_port, "DEFAULT_INTERFACE", "127.0.0.1")
    monkeypatch.setattr(udp_port, "is_this_computer", lambda _: False)
    unasked, asked = (started(WsjtxFeed(Address(*radio.address), interface=each)) for each in (None, "127.0.0.1"))
    radio.send(status(), decode(time.time(), "CQ Q2BB JN61"))
    assert senders(asked) == ["Q2BB"]
    assert becomes(unasked, "waiting", "--interface")["spots"] == 0


def test_all_txt_is_followed_into_split_files_and_back(started, tmp_path):
    whole, month, year = (tmp_path / f"{date}ALL.TXT" for date in ("", "2026-12-", "2026-"))
    for age_s, path in ((200, whole), (100, month)):
        path.write_text(wsjtx_line("Q1OLD"))
        os.utime(path, (time.time() - age_s,) * 2)
    (tmp_path / "ALL_WSPR.TXT").write_text("")
    feed = started(FollowFeed(whole))
    becomes(feed, "up", "reading 2026-12-ALL.TXT")
    for path, sender in ((month, "Q1AA"), (year, "Q1BB"), (whole, "Q1CC"), (month, "Q1DD")):
        time.sleep(0.05)  # a tick of the file system's clock
        append(path, wsjtx_line(sender))
        assert senders(feed) == [sender]


def test_jtdx_s_low_confidence_decodes_are_no_spots(started, tmp_path):
    stamp, path = time.strftime("%Y%m%d_%H%M%S", time.gmtime()), tmp_path / "202612_ALL.TXT"
    path.write_text(f"{stamp}  50.313 MHz  FT8\n")
    feed = started(FollowFeed(path))
    texts = ("CQ Q1AA JN61      ^", "CQ Q1BB JN61      *", "CQ Q1CC JN61       ")
    append(path, "".join(f"{stamp} -21  0.1 1500 ~ {text}\n" for text in texts))
    assert senders(feed) == ["Q1CC"]
