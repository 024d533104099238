"""Ports on this computer."""

import socket

from geo_es.errors import InputError


def check_can_listen(address: str, port: int | None) -> None:
    try:
        socket.create_server((address, port or 0), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except OSError as fault:
        raise InputError(f"cannot listen on {address}, port {port or 'any'}: {fault.strerror}") from None
