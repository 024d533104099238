"""A DX cluster, a skimmer or the Reverse Beacon Network, over telnet. The user's logger may be on the same node."""

import math
import os
import re
import socket
import time
from collections.abc import Sequence

from geo_es.errors import InputError, quote
from geo_es.radio.callsigns import is_call
from geo_es.radio.spot import Spot
from geo_es.services.feeds.feed import CONNECTING, POLL_S, UP, Feed, FeedLost
from geo_es.services.feeds.skimmers import SkimmerSpots
from geo_es.services.ports import Address

PASSWORD_VARIABLE = "GEO_ES_CLUSTER_PASSWORD"
# A node drops the older of two logins with one call. A call with a number is another, and people choose low ones.
OUR_NUMBER = 14
# An empty line draws a prompt, which tells a quiet node from a dead connection.
NUDGE_AFTER_S = 300.0
_CONNECT_WITHIN_S, _LOG_IN_WITHIN_S = 15.0, 60.0
# CC Cluster repeats its question, and then lets us in. So only a node that leaves it at that has refused.
REFUSED_AFTER_S = 5.0
_WAIT_WHEN_UNWELCOME_S = 3600.0
# A node that hangs up so often, so soon, may be dropping us for another login without saying so.
_MOST_SHORT_LOGINS, _SHORT_LOGIN_S = 3, 600.0
_LAST_WORDS_WITHIN_S, _LONGEST_WORDS = 10.0, 200
_HF_ONLY_AFTER_SPOTS, _TOP_OF_HF_MHZ = 100, 30.0
_LONGEST_LINE_BYTES = 1000
_TELNET_COMMAND = re.compile(rb"\xff(?:[\xfb-\xfe].|[\xf0-\xfa])", re.DOTALL)
_asks_for_call = re.compile(rb"(?:login|call(?:sign)?)\s*[:>]\s*\Z", re.IGNORECASE).search
_asks_again = re.compile(rb"(?:login|call(?:sign)?|password)\s*:\s*\Z", re.IGNORECASE).search
_asks_for_password = re.compile(rb"password\s*:\s*\Z", re.IGNORECASE).search
_shows_prompt = re.compile(rb">\s*\Z|>\r?\n").search
_is_skimmer = re.compile(rb"de SKIMMER|Skimmer ?>|Skimmer.* is operated by", re.IGNORECASE).search
_is_cc_cluster = re.compile(rb"CC[ -]?Cluster|\bCCC ?>", re.IGNORECASE).search
_tells_of_other_login = re.compile(r"Reconnected as|already (?:connected|logged)|duplicate (?:login|call)", re.I).search
_call_and_number = re.compile(r"(.*?)(?:-(\d\d?))?", re.DOTALL).fullmatch
_HF_ONLY = (
    "; it has sent no spot above 30 MHz. The bands may be quiet, or it may filter them out. To lift a filter, "
    'add --cluster-command "SET/FILTER DXBM/OFF" for CC Cluster, or "accept/spots all" for DXSpider, which heeds it '
    "from the next login"
)
_NO_FT8 = '; CC Cluster sends FT8 spots only if asked, as by --cluster-command "SET/FT8"'


class ClusterFeed(Feed):
    name = "cluster"
    _is_never_quiet = False  # a node that stops answering is given up

    def __init__(self, address: Address, call: str, commands: Sequence[str] = ()) -> None:
        """`commands` are the user's own, to send after each login."""
        super().__init__()
        self._address, self._commands = address, commands
        self._own_call, self._node_call = _logins(call)
        self._short_logins = 0
        self._begin()
        self._set_state(CONNECTING, f"calling {address}")

    def _begin(self) -> None:
        self._spots_read = SkimmerSpots(self._own_call)
        self._sent_call, self._has_sent_password, self._is_skimmer = "", False, False
        self._is_asked_again = self._is_cc_cluster = False
        self._logged_in_s: float | None = None
        self._words, self._words_s = "", -math.inf
        self._hf_spots, self._has_sent_vhf = 0, False

    def _listen(self) -> None:
        self._begin()
        with socket.create_connection(self._address, _CONNECT_WITHIN_S) as node:
            node.settimeout(POLL_S)
            unfinished = b""
            while received := self._receive(node):
                text = _TELNET_COMMAND.sub(b"", unfinished + received)
                *lines, unfinished = text.split(b"\n")
                unfinished = unfinished[:_LONGEST_LINE_BYTES]
                for line in lines:
                    self._read(self._parse, line[:_LONGEST_LINE_BYTES].decode("latin-1"))
                if self._logged_in_s is None and self._answer(node, text):
                    unfinished, self._words = b"", ""
        if not self._stopping.is_set():
            self._note_words(unfinished.decode("latin-1"))
            raise self._hung_up()

    def _receive(self, node: socket.socket) -> bytes:
        """Wait for the node's next words; nothing if it has hung up, or we are stopping."""
        began_s, has_nudged = time.monotonic(), False
        while not self._stopping.is_set():
            try:
                return node.recv(2**16)
            except ConnectionError:
                break
            except TimeoutError:
                waited_s = time.monotonic() - began_s
                if self._is_asked_again and waited_s > (REFUSED_AFTER_S if self._words else _LOG_IN_WITHIN_S):
                    raise self._refused() from None
                if waited_s > (2 * NUDGE_AFTER_S if self._sent_call else _LOG_IN_WITHIN_S):
                    raise FeedLost(f"{self._address} has stopped answering") from None
                if waited_s > NUDGE_AFTER_S and not has_nudged:
                    node.sendall(b"\r\n")
                    has_nudged = True
        return b""

    def _answer(self, node: socket.socket, text: bytes) -> bool:
        """Take the next step of logging in, and say whether a question was answered."""
        self._is_skimmer |= bool(_is_skimmer(text))
        self._is_cc_cluster |= bool(_is_cc_cluster(text))
        self._is_asked_again = False
        if not self._sent_call and _asks_for_call(text):
            self._sent_call = self._own_call if self._is_skimmer else self._node_call
            node.sendall(f"{self._sent_call}\r\n".encode())
            self._set_state(CONNECTING, f"logging in to {self._address} as {self._sent_call}")
            return True
        if self._sent_call and not self._has_sent_password and _asks_for_password(text):
            if not os.environ.get(PASSWORD_VARIABLE):
                raise FeedLost(f"{self._address} asks for a password; put it in {PASSWORD_VARIABLE}")
            node.sendall(os.fsencode(os.environ[PASSWORD_VARIABLE]) + b"\r\n")
            self._has_sent_password = True
            return True
        if b"DX de " in text or b"CC11^" in text or (self._sent_call and _shows_prompt(text)):
            # set/ve7cc adds both stations' squares, for this connection alone. A skimmer may steer its owner's radio.
            ours = [] if self._is_skimmer else ["set/ve7cc"]
            if self._sent_call:
                node.sendall("".join(f"{command}\r\n" for command in [*ours, *self._commands]).encode())
            self._logged_in_s = time.monotonic()
            if not _tells_of_other_login(self._words):
                self._words = ""  # the greeting is no reason for a later hang-up
            self._note_connected()
        else:
            self._is_asked_again = bool(self._sent_call and _asks_again(text))
        return False

    def _parse(self, line: str) -> Spot | None:
        spot = self._spots_read.parse(line, time.time())
        if spot is None:
            self._note_words(line)
        elif not self._has_sent_vhf:
            self._has_sent_vhf = spot.freq_mhz > _TOP_OF_HF_MHZ
            self._hf_spots += 1
            if self._logged_in_s is not None:
                self._note_connected()
        return spot

    def _note_connected(self) -> None:
        is_hf_only = self._hf_spots >= _HF_ONLY_AFTER_SPOTS and not self._has_sent_vhf and not self._is_skimmer
        login = f" as {self._sent_call}" if self._sent_call else ""
        lacks_ft8 = self._is_cc_cluster and not any("FT8" in command.upper() for command in self._commands)
        hints = (_NO_FT8 if lacks_ft8 else "") + (_HF_ONLY if is_hf_only else "")
        self._set_state(UP, f"connected to {self._address}{login}{hints}")

    def _note_words(self, line: str) -> None:
        """Keep the node's last sentence, which may say why it hangs up."""
        if password := os.environ.get(PASSWORD_VARIABLE):
            line = line.replace(os.fsencode(password).decode("latin-1"), "...")  # a node may echo it
        words = "".join(filter(str.isprintable, line)).strip()
        if words.upper() not in ("", self._sent_call) and not words.endswith((">", ":")):
            self._words, self._words_s = words[:_LONGEST_WORDS], time.monotonic()

    def _saying(self) -> str:
        is_fresh = self._words and time.monotonic() - self._words_s < _LAST_WORDS_WITHIN_S
        return f', saying "{self._words}"' if is_fresh else ""

    def _refused(self) -> FeedLost:
        return FeedLost(f"{self._address} refused {self._sent_call}{self._saying()}", _WAIT_WHEN_UNWELCOME_S)

    def _hung_up(self) -> FeedLost:
        closed = f"{self._address} closed the connection{self._saying()}"
        if _tells_of_other_login(self._saying()):
            advice = f"Start geo-es again with another number, as in --call {self._own_call}-{OUR_NUMBER - 1}"
            return FeedLost(f"{closed}. Another program uses that login, so it is left alone. {advice}", math.inf)
        if self._logged_in_s is None:
            is_refusal = self._sent_call and (self._saying() or self._is_asked_again)
            return self._refused() if is_refusal else FeedLost(closed)
        was_short = time.monotonic() - self._logged_in_s < _SHORT_LOGIN_S
        self._short_logins = self._short_logins + 1 if was_short else 0
        return FeedLost(closed, _WAIT_WHEN_UNWELCOME_S if self._short_logins >= _MOST_SHORT_LOGINS else 0.0)


def _logins(given: str) -> tuple[str, str]:
    """Return the user's call, and the login for a node: with the number given, or ours, or none for -0."""
    found = _call_and_number(given.strip().upper())
    if not (found and is_call(found[1])):
        raise InputError(f"{quote(given)} is not a callsign")
    home_call = max(filter(is_call, found[1].split("/")), key=len)  # a node refuses a call with /P
    number = OUR_NUMBER if found[2] is None else int(found[2])
    return found[1], f"{home_call}-{number}" if number else home_call
