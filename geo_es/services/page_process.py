"""Runs the page beside a listener, in a process of its own, so that no visitor can slow the listening.

It also finds a page's port, and opens the browser on it.
"""

import os
import subprocess
import sys
import threading
import time
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from geo_es.services.feeds.cluster import PASSWORD_VARIABLE
from geo_es.services.journal.writer import PATH_VARIABLE
from geo_es.services.notifying import URLS_VARIABLE
from geo_es.services.ports import Address, check_can_listen, first_free_port, is_listening

ENDS_WITH_INPUT_VARIABLE = "GEO_ES_ENDS_WITH_INPUT"
_FIRST_PORT = 8501


def page_address(host: str, port: int | None) -> Address:
    """Return where a page can listen: at the port given, or Streamlit's own variable's, or else the first free one."""
    set_port = os.environ.get("STREAMLIT_SERVER_PORT", "")
    port = port or (int(set_port) if set_port.isdecimal() else None)
    check_can_listen(host, port)
    return Address(host, port or first_free_port(host, _FIRST_PORT))


@contextmanager
def page_process(journal: Path, port: int | None, open_browser: bool) -> Iterator[str]:
    """Yield the Live page's address."""
    address = page_address("localhost", port)
    settings = {name: value for name, value in os.environ.items() if name not in (URLS_VARIABLE, PASSWORD_VARIABLE)}
    settings |= {PATH_VARIABLE: str(journal.resolve()), ENDS_WITH_INPUT_VARIABLE: "1"}
    command = [sys.executable, "-m", "geo_es", "app", "--no-browser", "--port", str(address.port)]
    url = f"http://{address}/live"
    with subprocess.Popen(command, env=settings, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as page:
        try:
            if open_browser:
                open_when_ready(address, url, lambda: page.poll() is None)
            yield url
        finally:
            page.kill()  # it keeps nothing


def end_with_listener() -> None:
    """In a page that a listener started, end when its pipe closes, as that does even if the listener is killed."""
    if not os.environ.get(ENDS_WITH_INPUT_VARIABLE):
        return
    # On Windows, whatever touches a pipe waits for the read in progress, and numpy's libraries touch standard input
    # as they load (numpy issue 24290). So the pipe stops being standard input before it is read.
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def wait_and_end() -> None:
        os.read(pipe, 1)
        os._exit(0)

    threading.Thread(target=wait_and_end, daemon=True).start()


def open_when_ready(address: Address, url: str, is_coming: Callable[[], bool] = lambda: True) -> None:
    """Open the user's browser, in the background, once the page answers."""

    def wait_and_open() -> None:
        while is_coming():
            if is_listening(address):
                webbrowser.open(url)
                return
            time.sleep(0.2)

    # With no desktop, Python would start a text browser on top of our output.
    if sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))):
        threading.Thread(target=wait_and_open, daemon=True).start()
