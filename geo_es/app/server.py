"""Starts the page's server."""

import os
import threading

from streamlit.web.cli import main as streamlit

from geo_es.bundled import bundled_file
from geo_es.services.page_process import ENDS_WITH_INPUT_VARIABLE
from geo_es.services.ports import check_can_listen


def serve(host: str | None, port: int | None, open_browser: bool) -> None:
    check_can_listen(host or "localhost", port)
    if os.environ.get(ENDS_WITH_INPUT_VARIABLE):
        threading.Thread(target=_end_with_input, daemon=True).start()
    # Streamlit takes its other settings from .streamlit/config.toml beside the script.
    settings = {"address": host, "port": port, "headless": None if open_browser else "true"}
    flags = [f"--server.{name}={value}" for name, value in settings.items() if value]
    streamlit(["run", str(bundled_file("streamlit_app.py")), *flags], standalone_mode=False)


def _end_with_input() -> None:
    """The pipe from a listener closes even if that is killed, so its page is never left behind."""
    os.read(0, 1)
    os._exit(0)
