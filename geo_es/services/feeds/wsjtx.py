"""WSJT-X, JTDX and MSHV over UDP. Nothing is ever sent, since a datagram can make them transmit."""

import math
import socket
import time
from collections.abc import Collection, Sequence

from geo_es.errors import InputError
from geo_es.model.bands import VHF, Band
from geo_es.radio.spot import Spot
from geo_es.readers.logs.spots.datagram_spots import MSHV, DatagramSpots
from geo_es.readers.logs.spots.datagrams import parse_datagram
from geo_es.services.feeds import udp_port
from geo_es.services.feeds.feed import DOWN, POLL_S, SILENT, UP, WAITING, Feed, FeedLost, but_only
from geo_es.services.ports import Address

# Three heartbeats.
GONE_AFTER_S = 45.0
LOOK_FOR_NEIGHBOUR_EVERY_S = 5.0
_LARGEST_DATAGRAM_BYTES = 65_535
_WHEN_TAKEN = (
    "another program has that port, such as GridTracker. Close it, and start geo-es again. To use both, set the UDP "
    "server in your radio program and in that one to the multicast address 224.0.0.73, and give "
    "--wsjtx 224.0.0.73:{port}; or use --follow ALL.TXT"
)
_WHEN_WANTED = (
    "another program now listens on port {port}, so geo-es has left it the datagrams. "
    "Start geo-es again: with no flags, it then reads ALL.TXT"
)
_WHEN_NOT_THE_GROUP_S = (
    "{program} sends to port {port}, but not to {group}. On Windows geo-es could take those datagrams from another "
    "program, so it has left the port. Set the UDP server of {program} to {group}, and start geo-es again"
)


class PortTaken(InputError):
    pass


class WsjtxFeed(Feed):
    name = "wsjtx"

    def __init__(
        self,
        address: Address,
        bands: Sequence[Band] = (VHF,),
        interface: str | None = None,
        unicast_programs: Collection[str] = (),
    ) -> None:
        """With an `interface`, a group is heard from other computers too.

        `unicast_programs` are those whose settings send to this port by unicast.
        """
        super().__init__()
        self._address, self._bands, self._interface = address, bands, interface
        self._is_group = udp_port.is_group(address.host)
        self._not_ours = unicast_programs if self._is_group and udp_port.IS_WINDOWS else ()
        self._datagrams = DatagramSpots()
        try:
            self._socket: socket.socket | None = self._bind()
        except OSError as fault:
            if udp_port.is_taken(fault):
                raise PortTaken(f"cannot listen on {address}: {_WHEN_TAKEN.format(port=address.port)}") from None
            raise InputError(f"cannot listen on {address}: {fault.strerror}") from None

    @property
    def own_locator(self) -> str:
        return self._datagrams.own_locator()

    def _bind(self) -> socket.socket:
        listener = udp_port.open_port(self._address, self._interface)
        listener.settimeout(POLL_S)
        # Where our own socket looks like a neighbour, as under Wine, the system itself keeps a second program out.
        can_tell = udp_port.IS_WINDOWS and not self._is_group and not udp_port.has_neighbour(self._address)
        self._looked_s = time.monotonic() if can_tell else math.inf
        self._set_state(WAITING, f"not heard yet on {self._address}")
        return listener

    def _listen(self) -> None:
        listener, self._socket = self._socket or self._bind(), None
        with listener:
            while not self._stopping.is_set():
                try:
                    content, sent_from = listener.recvfrom(_LARGEST_DATAGRAM_BYTES)
                except TimeoutError:
                    pass
                else:
                    self._read(self._parse, content, *sent_from[:2])
                if self._state[0] != WAITING:
                    self._note_programs()
                self._give_way()

    def _give_way(self) -> None:
        """Windows lets a program that starts after us bind the port too, and then gives it nothing."""
        if time.monotonic() - self._looked_s > LOOK_FOR_NEIGHBOUR_EVERY_S:
            self._looked_s = time.monotonic()
            if udp_port.has_neighbour(self._address):
                raise FeedLost(_WHEN_WANTED.format(port=self._address.port), math.inf)

    def _parse(self, content: bytes, host: str, port: int) -> Spot | None:
        if self._is_group and not self._interface and not udp_port.is_this_computer(host):
            if self._state[0] == WAITING:
                self._set_state(
                    WAITING, f"another computer sends to {self._address}; --interface would let it be heard"
                )
            return None  # what another station hears is not heard here
        if self._not_ours and host.startswith("127."):
            self._check_is_for_the_group(parse_datagram(content)[0])
        spot = self._datagrams.parse(content, host, port, time.time())
        if self._state[0] == WAITING:
            self._note_programs()
        return spot

    def _check_is_for_the_group(self, program: str) -> None:
        """A socket on Windows gets the port's unicast too, and does not say which is which. The settings do."""
        if (MSHV if program.startswith(MSHV) else program) in self._not_ours:
            group, port = self._address
            raise FeedLost(_WHEN_NOT_THE_GROUP_S.format(program=program, group=group, port=port), math.inf)

    def _note_programs(self) -> None:
        dials_mhz = self._datagrams.dials_mhz(time.time() - GONE_AFTER_S)
        # Whole megahertz, so that tuning is not a change of state.
        programs = " and ".join(sorted({f"{name} on {int(mhz)} MHz" if mhz else name for name, mhz in dials_mhz}))
        if not dials_mhz:
            self._set_state(DOWN, f"the program has closed, or its heartbeat has stopped; listening on {self._address}")
        elif any(not mhz or band.holds(mhz) for _, mhz in dials_mhz for band in self._bands):
            self._set_state(UP, f"hearing {programs}")
        else:
            self._set_state(SILENT, f"hearing {programs}, {but_only(self._bands)}")
