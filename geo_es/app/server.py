"""Starts the page's server."""

import socket

from streamlit.web.cli import main as streamlit

from geo_es.bundled import bundled_file
from geo_es.errors import InputError


def serve(host: str | None, port: int | None, open_browser: bool) -> None:
    address = host or "localhost"
    try:
        socket.create_server((address, port or 0), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except OSError as fault:
        raise InputError(f"cannot listen on {address}, port {port or 'any'}: {fault.strerror}") from None
    # Streamlit takes its other settings from .streamlit/config.toml beside the script.
    settings = {"address": host, "port": port, "headless": None if open_browser else "true"}
    flags = [f"--server.{name}={value}" for name, value in settings.items() if value]
    streamlit(["run", str(bundled_file("streamlit_app.py")), *flags], standalone_mode=False)
