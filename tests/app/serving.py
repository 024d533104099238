"""Starts the page and a browser on this machine. The benchmarks use it too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from playwright.sync_api import Browser, BrowserContext, BrowserType, sync_playwright

ROOT = Path(__file__).parents[2]
GEO_ES = (sys.executable, "-m", "geo_es", "app", "--no-browser", "--port")
_OFFLINE = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-quic",
]
# A test is over before optimised JavaScript repays the cost of making it.
_NO_OPTIMISER = "--js-flags=--no-opt --no-maglev"


def streamlit_run(script: Path) -> tuple[str, ...]:
    return (sys.executable, "-m", "streamlit", "run", str(script), "--server.headless=true", "--server.port")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def closed_services() -> dict[str, str]:
    """Return settings that point every service at a loopback port where nothing listens."""
    return {f"GEO_ES_{name}_URL": f"http://127.0.0.1:{free_port()}" for name in ("GIRO", "NICT", "BOM")}


@contextmanager
def served(command: Sequence[str] = GEO_ES, folder: Path = ROOT, **settings: str) -> Iterator[str]:
    """Run a command that takes a port as its last word, and yield its address."""
    with server_process(command, folder, 0, **settings) as (url, _):
        yield url


@contextmanager
def server_process(
    command: Sequence[str] = GEO_ES, folder: Path = ROOT, port: int = 0, **settings: str
) -> Iterator[tuple[str, int]]:
    """Yield the server's address and its process id."""
    port = port or free_port()
    with subprocess.Popen(
        [*command, str(port)],
        cwd=folder,
        env=os.environ | closed_services() | settings,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
    ) as server:
        try:
            deadline_s = time.monotonic() + 60
            while not _is_listening(port):
                if server.poll() is not None or time.monotonic() > deadline_s:
                    raise RuntimeError("the page's server did not start")
                time.sleep(0.1)
            yield f"http://localhost:{port}", server.pid
        finally:
            server.kill()


class Restartable(ExitStack):
    """The page's server, which can be stopped and started again at the same address."""

    def __init__(self, **settings: str) -> None:
        super().__init__()
        self._port, self._settings = free_port(), settings
        self.start()

    def start(self) -> None:
        self.url, _ = self.enter_context(server_process(GEO_ES, ROOT, self._port, **self._settings))

    def stop(self) -> None:
        self.close()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def chromium_path(*, lean: bool = False) -> str | None:
    """Chromium's headless shell needs half the processor time of the whole browser, which is what users have."""
    names = ["chromium-headless-shell"] * lean + ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]
    return next(filter(None, map(shutil.which, [os.environ.get("GEO_ES_CHROMIUM", ""), *names])), None)


@contextmanager
def chromium(*, lean: bool = False) -> Iterator[Browser]:
    """Yield the system's Chromium, or else Playwright's own. It can resolve no name but localhost."""
    with sync_playwright() as playwright:
        flags = [*_OFFLINE, _NO_OPTIMISER] if lean else _OFFLINE
        browser = playwright.chromium.launch(executable_path=chromium_path(lean=lean), args=flags)
        try:
            yield browser
        finally:
            browser.close()


def with_profile(kind: BrowserType, folder: Path) -> BrowserContext:
    """Start a browser that keeps its storage in a folder, as a person's does. `kind` is a browser's `browser_type`."""
    return kind.launch_persistent_context(
        folder,
        executable_path=chromium_path(lean=True),
        args=[*_OFFLINE, _NO_OPTIMISER],
        reduced_motion="reduce",
        viewport={"width": 1440, "height": 900},
    )
