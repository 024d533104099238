"""From opening a page, with a cold browser and a warm server, until its map is drawn, or its list of cases."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, BrowserContext

from benchmarks.timing import Outcome
from tests.app.serving import chromium, served, streamlit_run
from tests.made_up_cases import casebook_text, varied_cases

ROUNDS, CASES = 9, 500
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
  const list = document.querySelector(".st-key-cases-list [data-testid=stBidiComponentIsolated]")?.shadowRoot;
  const shown = list ?? document.querySelector("iframe")?.contentDocument;
  if (wanted.every((part) => shown?.querySelector(part))) setTimeout(() => done(performance.now()));
  else if (window === top) requestAnimationFrame(() => look(done));
});
"""


def _new_context(browser: Browser) -> BrowserContext:
    return browser.new_context(viewport={"width": 1440, "height": 900})


def _open_s(context: BrowserContext, url: str, wanted: list[str]) -> float:
    """A new tab has a new session."""
    with context.new_page() as page:
        page.add_init_script(f"const wanted = {json.dumps(wanted)};{_WATCH}")
        page.goto(url, wait_until="commit")
        drawn_ms = page.evaluate("Promise.race([window.drawnMs, new Promise((_, fail) => setTimeout(fail, 30000))])")
        page.wait_for_selector('[data-test-script-state="notRunning"]')  # so that the next has the server to itself
    return drawn_ms / 1000


def _open_cold_s(browser: Browser, url: str, wanted: list[str]) -> float:
    with _new_context(browser) as context:
        return _open_s(context, url, wanted)


def _with_casebook(browser: Browser, url: str, folder: Path) -> BrowserContext:
    (casebook := folder / "casebook.json").write_text(casebook_text(varied_cases(CASES)), encoding="utf-8")
    context = _new_context(browser)
    with context.new_page() as page:
        page.goto(url)
        page.locator("input[type=file]").set_input_files(casebook)
        page.get_by_text(f"Kept {CASES} cases").and_(page.locator("[role=status] *")).wait_for(timeout=300_000)
    return context


def _open_cases_s(context: BrowserContext, url: str) -> float:
    """The context must last, for its casebook, so its cache is emptied."""
    with context.new_page() as page:
        context.new_cdp_session(page).send("Network.clearBrowserCache")
    return _open_s(context, url, [f"tbody tr:nth-child({CASES})"])


def measure(folder: Path) -> Iterator[Outcome]:
    no_listener = str(folder / "journal.sqlite")
    bare_page = streamlit_run(Path(__file__).with_name("bare_page.py"))
    with served(GEO_ES_JOURNAL=no_listener) as ours, served(bare_page) as bare, chromium() as browser:
        openers = {
            f"opening {name}, to its drawn map": partial(_open_cold_s, browser, f"{ours}/{address}", wanted)
            for name, (address, wanted) in PAGES.items()
        }
        keeper = _with_casebook(browser, f"{ours}/cases", folder)
        openers[f"opening Cases, to its list of {CASES}"] = partial(_open_cases_s, keeper, f"{ours}/cases")
        openers["bare"] = partial(_open_cold_s, browser, bare, [_CIRCLE])
        _warming, *rounds = [{work: open_s() for work, open_s in openers.items()} for _ in range(ROUNDS + 1)]
    times_s = {work: median(each[work] for each in rounds) for work in openers}
    bare_s = times_s.pop("bare")
    for work, ours_s in times_s.items():
        peer = f"a bare page with our settings, {bare_s:.2f} s"
        yield Outcome(work, f"{ours_s:.2f} s", peer, ours_s / bare_s, "× its time", 1.6)
