"""From letting go of the height slider until the rings are redrawn in the browser."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Page

from benchmarks.timing import Outcome
from tests.app.serving import chromium, served, streamlit_run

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


def measure(folder: Path) -> Iterator[Outcome]:
    # Away from the checkout, Streamlit has its stock settings, less telemetry and outside listening.
    bare = streamlit_run(Path(__file__).with_name("bare_page.py"))
    private = {"STREAMLIT_BROWSER_GATHER_USAGE_STATS": "false", "STREAMLIT_SERVER_ADDRESS": "localhost"}
    with served() as ours, served(bare, folder, **private) as stock, served(bare) as tuned, chromium() as browser:
        europe = f"{ours}/?a=IO91wm&b=KN47jg&foes=9&freq=50"
        urls = {"the case study": ours, "a path across Europe": europe, "stock": stock, "tuned": tuned}
        pages = {name: browser.new_page(viewport={"width": 1400, "height": 900}) for name in urls}
        fetched_again: list[str] = []
        for name, page in pages.items():
            page.goto(urls[name])
            page.frame_locator("iframe").locator(".leaflet-overlay-pane path").first.wait_for(state="attached")
            page.wait_for_timeout(2000)
            page.on("request", lambda request: fetched_again.append(request.url))
        # Each move reaches a new height, so that no cached message can stand in for a redrawing.
        moves = [{name: _move_ms(page, 12) for name, page in pages.items()} for _ in range(MOVES)]
    times_ms = {name: median(move[name] for move in moves) for name in urls}
    stock_ms, tuned_ms = times_ms.pop("stock"), times_ms.pop("tuned")
    for name, ours_ms in times_ms.items():
        work, said = f"height slider, {name}", f"{ours_ms:.0f} ms"
        yield Outcome(work, said, f"a bare page, {stock_ms:.0f} ms", ours_ms / stock_ms, "× its time", 2)
        yield Outcome(work, said, f"a bare page with our settings, {tuned_ms:.0f} ms", ours_ms / tuned_ms, "× its time")
    again = sum("/component/" in url for url in fetched_again)
    yield Outcome("height slider", "map files sent again", "", again, " files", 0)
