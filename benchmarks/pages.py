"""From opening a page, with a cold browser and a warm server, until its map is drawn."""

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser

from benchmarks.timing import Outcome
from tests.app.serving import chromium, served, streamlit_run

ROUNDS = 9
_LAND, _SYMBOLS, _CIRCLE = ".geo-es-land canvas", ".leaflet-marker-icon", ".leaflet-overlay-pane path"
# Each page's address, and what its map must hold to count as drawn. With no log, that map has only land.
PAGES = {
    "Path": ("", [_LAND, _SYMBOLS]),
    "Log": ("log", [_LAND]),
    "Beacons": ("plan", [_LAND, _SYMBOLS]),
    "Opening": ("opening", [_LAND, _SYMBOLS]),
    "Live": ("live?example=1", [_LAND, _SYMBOLS]),
}
# The clock stops after the first frame that shows all of it.
_WATCH = """
window.drawnMs = new Promise(function look(done) {
  const map = document.querySelector("iframe")?.contentDocument;
  if (wanted.every((part) => map?.querySelector(part))) setTimeout(() => done(performance.now()));
  else if (window === top) requestAnimationFrame(() => look(done));
});
"""


def _open_s(browser: Browser, url: str, wanted: list[str]) -> float:
    """A new context has an empty cache and a new session."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        context.add_init_script(f"const wanted = {json.dumps(wanted)};{_WATCH}")
        page = context.new_page()
        page.goto(url, wait_until="commit")
        drawn_ms = page.evaluate("Promise.race([window.drawnMs, new Promise((_, fail) => setTimeout(fail, 30000))])")
        page.wait_for_selector('[data-test-script-state="notRunning"]')  # so that the next has the server to itself
    return drawn_ms / 1000


def measure(folder: Path) -> Iterator[Outcome]:
    no_listener = str(folder / "journal.sqlite")
    bare_page = streamlit_run(Path(__file__).with_name("bare_page.py"))
    with served(GEO_ES_JOURNAL=no_listener) as ours, served(bare_page) as bare, chromium() as browser:
        urls = {name: (f"{ours}/{address}", wanted) for name, (address, wanted) in PAGES.items()}
        urls["bare"] = bare, [_CIRCLE]
        _warming, *rounds = [{name: _open_s(browser, *urls[name]) for name in urls} for _ in range(ROUNDS + 1)]
    times_s = {name: median(each[name] for each in rounds) for name in urls}
    bare_s = times_s.pop("bare")
    for name, ours_s in times_s.items():
        peer = f"a bare page with our settings, {bare_s:.2f} s"
        yield Outcome(f"opening {name}, to its drawn map", f"{ours_s:.2f} s", peer, ours_s / bare_s, "× its time", 1.6)
