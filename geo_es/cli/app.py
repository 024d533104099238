"""geo-es app"""

import socket
from argparse import Namespace

from streamlit.web.cli import main as streamlit

from geo_es.bundled import bundled_file
from geo_es.errors import InputError


def run(options: Namespace) -> None:
    # Streamlit takes its other settings from .streamlit/config.toml beside the script.
    flags = ["--server.headless=true"] * options.no_browser
    if options.host:
        flags.append(f"--server.address={options.host}")
    if options.port:
        flags.append(f"--server.port={options.port}")
    host = options.host or "localhost"
    try:
        socket.create_server(
            (host, options.port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ).close()
    except OSError as fault:
        raise InputError(f"cannot listen on {host}, port {options.port or 'any'}: {fault.strerror}") from None
    streamlit(["run", str(bundled_file("streamlit_app.py")), *flags], standalone_mode=False)
