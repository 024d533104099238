"""Addresses, and ports on this computer."""

import re
import socket
from typing import NamedTuple

from geo_es.errors import InputError, quote
from geo_es.messages import Note

_HIGHEST_PORT = 65_535
_host_and_port = re.compile(r"(?:\[([\da-fA-F:]+)\]|([\w.-]*))(?::(\d{1,5}))?", re.ASCII).fullmatch


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_address(text: str, default: Address | None = None) -> Address:
    """Read HOST:PORT. With a default, either may be left out."""
    text = text.strip()
    found = _host_and_port(f":{text}" if text.isdecimal() else text)
    host, port = default or ("", 0)
    if found:
        host, port = found[1] or found[2] or host, int(found[3] or port)
    if not (found and host and 0 < port <= _HIGHEST_PORT):
        raise InputError(f"{quote(text)} is not HOST:PORT, with a port from 1 to {_HIGHEST_PORT}")
    return Address(host, port)


def first_free_port(address: str, lowest: int) -> int:
    for port in range(lowest, lowest + 100):
        try:
            check_can_listen(address, port)
        except InputError:
            continue
        return port
    raise InputError(Note(f"no port from {lowest} to {port} is free; name one", "--port"))


def is_listening(address: Address) -> bool:
    try:
        socket.create_connection(address, timeout=1).close()
    except OSError:
        return False
    return True


def check_can_listen(address: str, port: int | None) -> None:
    try:
        socket.create_server((address, port or 0), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except (OSError, OverflowError) as fault:
        reason = getattr(fault, "strerror", fault)
        raise InputError(f"cannot listen on {address}, port {port or 'any'}: {reason}") from None
