"""From letting go of the height slider until the whole page has settled in the browser."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Page

from benchmarks.timing import Outcome
from tests.app.serving import chromium, served, streamlit_run

MOVES = 15
# The clock starts in the page at the release. It stops at the first frame after the last change to the page or the map,
# once the server's answer has come, its script has ended, and nothing has changed for a while.
_WATCH = """() => {
  const QUIET_MS = 700;
  const map = document.querySelector("iframe").contentDocument;
  window.settled = new Promise((done) => {
    const time = (event) => {
      let [lastFrame, isAnswered] = [event.timeStamp, false];
      const watcher = new MutationObserver((changes) => {
        isAnswered ||= changes.some((change) => change.addedNodes.length && !change.target.closest(".stSlider"));
        requestAnimationFrame(() => (lastFrame = performance.now()));
      });
      for (const part of [document, map]) {
        watcher.observe(part.body, { attributes: true, characterData: true, childList: true, subtree: true });
      }
      const poll = setInterval(() => {
        const hasEnded = document.querySelector('[data-test-script-state="notRunning"]');
        if (!isAnswered || !hasEnded || performance.now() - lastFrame < QUIET_MS) return;
        clearInterval(poll);
        watcher.disconnect();
        done(lastFrame - event.timeStamp);
      }, 100);
    };
    window.addEventListener("pointerup", time, { once: true, capture: true });
  });
}"""


def _move_ms(page: Page, step_px: int) -> float:
    page.bring_to_front()
    page.wait_for_selector('[data-test-script-state="notRunning"]')
    thumb = page.get_by_test_id("stSliderThumbValue").bounding_box()
    assert thumb
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] + 6
    page.evaluate(_WATCH)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + step_px, y)
    page.wait_for_timeout(300)  # so that the drag's own redrawing is over
    page.mouse.up()
    return page.evaluate("Promise.race([window.settled, new Promise((_, fail) => setTimeout(fail, 20000))])")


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
        yield Outcome(work, said, f"a bare page, {stock_ms:.0f} ms", ours_ms / stock_ms, "× its time")
        peer = f"a bare page with our settings, {tuned_ms:.0f} ms"
        yield Outcome(work, said, peer, ours_ms / tuned_ms, "× its time", 2)
    again = sum("/component/" in url for url in fetched_again)
    yield Outcome("height slider", "map files sent again", "", again, " files", 0)
