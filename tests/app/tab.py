"""A browser tab that serves one test after another.

A tab that has shown the page keeps its files and its compiled scripts, and so loads it for half the work of a new one.
All that a page can read is wiped in between.
"""

import re

_OUTSIDE = re.compile(r"^https?://(?!localhost[:/]|127\.0\.0\.1[:/])")
# Streamlit slides a panel open whatever motion is asked for. Playwright would scroll to a button that the panel still
# hides, and the button would then move away between the press and the release.
_SKIP_ANIMATIONS = """{
    const animate = Element.prototype.animate;
    Element.prototype.animate = function (keyframes) { return animate.call(this, keyframes, 0); };
}"""


class Tab:
    """Each has storage of its own, as another person's browser would. `troubles` gathers what no page may do."""

    def __init__(self, browser=None, *, sharing=None):
        """With `sharing`, a browser context, this is one more tab of the same person."""
        self.page, self.troubles = sharing.new_page() if sharing else browser.new_page(reduced_motion="reduce"), []
        self.page.add_init_script(_SKIP_ANIMATIONS)
        self.page.set_default_timeout(45_000)
        self.page.on("pageerror", lambda error: self.troubles.append(str(error)))
        # The browser resolves no outside name, so each such request fails. To intercept them would turn off the cache.
        self.page.context.on("requestfailed", self._note_if_outside)
        self._devtools = self.page.context.new_cdp_session(self.page)

    def _note_if_outside(self, request):
        if _OUTSIDE.match(request.url):
            self.troubles.append(request.url)

    def open(self, url, width=1400, height=1000, dark=False, timezone_id=""):
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.emulate_media(media="null", color_scheme="dark" if dark else "light")
        self._devtools.send("Emulation.setTimezoneOverride", {"timezoneId": timezone_id})
        self.page.goto(url)

    def wipe(self):
        """Leave the page and forget it. Return its troubles."""
        context = self.page.context
        for popup in context.pages[1:]:
            popup.close()
        self.page.evaluate("sessionStorage.clear()")
        self.page.goto("about:blank")
        self.page.mouse.move(0, 0)
        self.page.mouse.up()
        context.clear_permissions()
        self._devtools.send("Storage.clearDataForOrigin", {"origin": "*", "storageTypes": "cookies,local_storage"})
        self._devtools.send("Page.resetNavigationHistory")
        troubles, self.troubles = self.troubles, []
        return troubles
