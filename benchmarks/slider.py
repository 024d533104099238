"""From letting go of the height slider until the rings are redrawn in the browser."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Page

from benchmarks.timing import Outcome
from tests.browser.serving import chromium, served, streamlit_run

MOVES = 15
# The clock starts in the page at the release, and stops at the first frame after the map's shapes change.
_WATCH = """() => {
  window.redrawn = new Promise((done) => {
    let start;
    window.addEventListener("pointerup", () => (start = performance.now()), { once: true, capture: true });
    const frame = document.querySelector("iframe").contentWindow;
    new MutationObserver((_, watcher) => {
      watcher.disconnect();
      frame.requestAnimationFrame(() => done(performance.now() - start));
    }).observe(frame.document.querySelector(".leaflet-overlay-pane"), { childList: true, subtree: true });
  });
}"""


def _move_ms(page: Page, step_px: int) -> float:
    page.bring_to_front()
    page.wait_for_selector('[data-test-script-state="notRunning"]')
    page.wait_for_timeout(1000)
    thumb = page.get_by_test_id("stSliderThumbValue").bounding_box()
    assert thumb
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] + 6
    page.evaluate(_WATCH)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + step_px, y)
    page.mouse.up()
    return page.evaluate("Promise.race([window.redrawn, new Promise((_, fail) => setTimeout(fail, 20000))])")


def measure(_: Path) -> Iterator[Outcome]:
    bare_page = streamlit_run(Path(__file__).with_name("bare_page.py"))
    with served() as ours_url, served(bare_page) as bare_url, chromium() as browser:
        urls = {
            "the opening page": ours_url,
            "a path across Europe": f"{ours_url}/?a=IO91wm&b=KN47jg&foes=9&freq=50",
            "bare": bare_url,
        }
        pages = {name: browser.new_page(viewport={"width": 1400, "height": 900}) for name in urls}
        fetched_again: list[str] = []
        for name, page in pages.items():
            page.goto(urls[name])
            page.frame_locator("iframe").locator(".leaflet-overlay-pane path").first.wait_for(state="attached")
            page.wait_for_timeout(2000)
            page.on("request", lambda request: fetched_again.append(request.url))
        moves = [
            {name: _move_ms(page, 25 if move % 2 else -25) for name, page in pages.items()} for move in range(MOVES)
        ]
    times_ms = {name: median(move[name] for move in moves) for name in urls}
    bare_ms = times_ms.pop("bare")
    for name, ours_ms in times_ms.items():
        yield Outcome(
            f"height slider, {name}",
            f"{ours_ms:.0f} ms",
            f"a bare page, {bare_ms:.0f} ms",
            ours_ms / bare_ms,
            "× its time",
            2,
        )
    yield Outcome(
        "height slider", "map files sent again", "", sum("/component/" in url for url in fetched_again), " files", 0
    )
